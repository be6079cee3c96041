using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>What is left of a model once most variables have their values from a solution.</summary>
/// <param name="Model">The smaller model. It shows the freed decisions.</param>
/// <param name="Originals">The number that each of its variables has in the whole model.</param>
/// <param name="Base">The solution of the whole model that it was cut from.</param>
internal sealed record SubModel(Model Model, int[] Originals, long[] Base)
{
    /// <summary>The value of one of its variables in the base.</summary>
    public long BaseValueOf(int variable) => Base[Originals[variable]];

    /// <summary>The solution of the whole model for one of this.</summary>
    public long[] Extend(long[] values)
    {
        long[] whole = [.. Base];
        for (int variable = 1; variable < Originals.Length; variable++) whole[Originals[variable]] = values[variable];
        return whole;
    }
}
