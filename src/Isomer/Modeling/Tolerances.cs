namespace Isomer.Modeling;

/// <summary>How exactly float constraints are solved. Each figure is relative to the numbers concerned.</summary>
internal static class Tolerances
{
    /// <summary>What users are promised, and what the checker allows.</summary>
    public const double Feasibility = 1e-10;

    /// <summary>
    /// What propagation gives away on each term and operand. Being thousands of rounding errors, it rounds outward.
    /// </summary>
    public const double Slack = 2e-12;

    /// <summary>
    /// By how much propagation wants a strict comparison to hold. It outweighs the slack of a chain of other ones.
    /// </summary>
    public const double Margin = 5e-11;

    /// <summary>
    /// How far the constants of a model may be from those that were meant, having been written with 15 digits.
    /// </summary>
    public const double Data = 1e-14;

    /// <summary>The reduced cost of a variable without a bound counts as zero if its parts cancel to this.</summary>
    public const double ReducedCost = 1e-9;

    /// <summary>By how much a solution must beat the best one, if the objective is continuous.</summary>
    public const double Gap = 5e-7;

    /// <summary>Floats that are no further apart do not tell solutions apart.</summary>
    public const double Resolution = 1e-6;

    /// <summary>A share of a number's magnitude, or of 1 if that is more.</summary>
    public static double Of(double share, double value) => share * Math.Max(1, Math.Abs(value));
}
