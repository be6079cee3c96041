using Isomer.Modeling;

namespace Isomer.FlatZinc;

internal enum BaseType : byte
{
    Int,
    Bool,
    Float,
}

/// <summary>The type in a declaration.</summary>
internal struct DeclaredType
{
    public BaseType Base;
    public bool IsVariable;
    public bool IsSet;

    /// <summary>The values of an integer, the ordinals of a float, or the universe of a set.</summary>
    public IntSet? Domain;

    /// <summary>Zero unless it is an array.</summary>
    public int Dimensions;

    /// <summary>The last index set of an array; null if it is 'int'.</summary>
    public IntSet? IndexSet;
}
