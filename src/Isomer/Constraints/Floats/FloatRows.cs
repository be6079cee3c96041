using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The rows of a sum of floats.</summary>
internal static class FloatRows
{
    // A solution keeps well clear of the edge of a strict row, whose margin in the kernel depends on the values.
    private const double MarginsOfClearance = 100;

    public static void Add(FloatSum sum, RelaxationBuilder lp)
    {
        if (sum is { Relation: FloatRelation.Equal, IsUnconditional: true })
        {
            lp.Equal(Terms(1), sum.Constant);
            return;
        }
        double lightest = Math.Min(1, sum.Terms.Min(term => Math.Abs(term.Coefficient)));
        double margin = sum.Relation == FloatRelation.Less
            ? Tolerances.Margin * (Math.Abs(sum.Constant) + lightest)
            : 0;
        lp.Implies(sum.Guard, Terms(1), sum.Constant - margin, MarginsOfClearance * margin);
        if (sum.Relation == FloatRelation.Equal) lp.Implies(sum.Guard, Terms(-1), -sum.Constant);

        Expression Terms(double sign) =>
            sum.Terms.Aggregate(lp.Sum().Inexact(), (total, term) => total.Plus(term.Operand, sign * term.Coefficient));
    }
}
