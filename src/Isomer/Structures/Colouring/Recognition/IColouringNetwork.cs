using Isomer.Modeling;

namespace Isomer.Structures.Colouring;

/// <summary>A colouring problem that each solution of a model solves too, and the way back from a colouring.</summary>
internal interface IColouringNetwork
{
    ListColouring Problem { get; }

    /// <summary>The value of each colour, in ascending order.</summary>
    long[] Palette { get; }

    /// <summary>The variables that a colouring fixes.</summary>
    int[] Variables { get; }

    /// <summary>The constraints that a colouring may leave unsatisfied.</summary>
    Constraint[] Others { get; }

    /// <summary>The values of the variables.</summary>
    long[] ValuesOf(int[] colouring);
}
