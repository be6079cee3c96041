using System.Runtime.CompilerServices;

namespace Isomer;

/// <summary>Carries public enumerations over to the solver's own, whose numbers may change between releases.</summary>
internal static class Enums
{
    public static T Defined<T>(T value, [CallerArgumentExpression(nameof(value))] string parameter = "")
        where T : struct, Enum
    {
        if (Enum.IsDefined(value)) return value;
        throw new ArgumentOutOfRangeException(parameter, value, "there is no such choice");
    }

    public static TTo Namesake<TFrom, TTo>(TFrom value, [CallerArgumentExpression(nameof(value))] string parameter = "")
        where TFrom : struct, Enum
        where TTo : struct, Enum => Enum.Parse<TTo>(Defined(value, parameter).ToString());
}
