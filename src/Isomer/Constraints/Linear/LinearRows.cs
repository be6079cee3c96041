using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The rows of a sum.</summary>
internal static class LinearRows
{
    public static void Add(Linear linear, RelaxationBuilder lp)
    {
        if (Int128.Abs(linear.Constant) >= (long)Column.ExactLimit / 2) return;
        double constant = (double)linear.Constant;
        switch (linear.Relation)
        {
            case Relation.AtMost:
                lp.Implies(linear.Guard, Sum(1), constant);
                if (linear.IsEquivalence) lp.Implies(!linear.Guard, Sum(-1), -constant - 1);
                break;
            case Relation.Equal when linear.IsUnconditional:
                lp.Equal(Sum(1), constant);
                break;
            case Relation.Equal:
                AddEquation(linear.Guard);
                break;
            case Relation.NotEqual when linear.IsEquivalence:
                AddEquation(!linear.Guard);
                break;
        }

        void AddEquation(Condition guard)
        {
            lp.Implies(guard, Sum(1), constant);
            lp.Implies(guard, Sum(-1), -constant);
        }

        Expression Sum(double sign)
        {
            var sum = lp.Sum();
            foreach (var (variable, coefficient) in linear.Terms) sum.Plus(Affine.Of(variable), sign * coefficient);
            return sum;
        }
    }
}
