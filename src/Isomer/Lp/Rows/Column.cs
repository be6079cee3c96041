using Isomer.Modeling;

namespace Isomer.Lp;

internal enum ColumnKind : byte
{
    Integer,
    Continuous,

    /// <summary>1 if a condition holds, and else 0.</summary>
    Indicator,

    /// <summary>
    /// 0 or 1 in some extension of each solution, such as the choice of a table's row. The kernel lacks it.
    /// </summary>
    Auxiliary,
}

/// <summary>A variable of the relaxation.</summary>
/// <param name="Kind">What it stands for.</param>
/// <param name="Meaning">Its condition, or any on its variable.</param>
/// <param name="Lower">Its least value in the model, or minus infinity.</param>
/// <param name="Upper">Its greatest, or infinity.</param>
internal readonly record struct Column(ColumnKind Kind, Condition Meaning, double Lower, double Upper)
{
    /// <summary>Doubles hold every integer below this, so sums and products that stay below it are exact.</summary>
    public const double ExactLimit = 1L << 53;

    /// <summary>A float's bound beyond this counts as none, which keeps the simplex method's numbers finite.</summary>
    public const double FloatLimit = 1e30;

    public int Variable => Meaning.Variable;

    public bool IsWhole => Kind != ColumnKind.Continuous;

    /// <summary>A lower bound as the relaxation takes it: one that is too large to compute with is weakened.</summary>
    public static double LowerBound(double value, bool isWhole)
    {
        double limit = isWhole ? ExactLimit / 2 : FloatLimit;
        return value < -limit ? double.NegativeInfinity : Math.Min(value, limit);
    }

    /// <summary>Its value in an assignment of the model's variables; not for an auxiliary column.</summary>
    public double ValueIn(ReadOnlySpan<long> values) => Kind switch
    {
        ColumnKind.Indicator => Meaning.HoldsIn(values) ? 1 : 0,
        ColumnKind.Continuous => Ordinals.ValueOf(values[Variable]),
        _ => values[Variable],
    };
}
