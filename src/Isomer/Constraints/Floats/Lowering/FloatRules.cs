using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// States each float constraint that defines nothing on integers if it can, and else in a form that the kernel takes.
/// </summary>
internal sealed class FloatRules(FloatWorkspace workspace)
{
    private readonly ExactDefinitions exact = new(workspace);

    public void Lower(FloatFunction function)
    {
        var (operation, x, y, result) = function;
        Add(new FloatFunction(operation, workspace.Resolve(x), workspace.Resolve(y), workspace.Resolve(result)));
    }

    public void Lower(FloatMaximum maximum)
    {
        var (operands, result) = maximum;
        var compared = OnOneScale([.. operands, result]);
        Add(new Maximum(compared[..^1], compared[^1]));
        // The linear relaxation sees only sums.
        foreach (var operand in operands) Lower(FloatSum.Compare(operand, FloatRelation.AtMost, result));
    }

    public void Lower(FloatElement element)
    {
        var listed = OnOneScale([.. element.Entries, element.Result]);
        Add(new Element(element.Index, listed[..^1], listed[^1]));
    }

    private void Add(Constraint constraint) => workspace.Constraints.Add(constraint);

    /// <summary>Integers that are ordered as the operands are.</summary>
    private Affine[] OnOneScale(Real[] operands) =>
        exact.Align(operands)?.Operands ?? Array.ConvertAll(operands, x => AsOrdinal(x, isResult: x == operands[^1]));

    private Affine AsOrdinal(Real operand, bool isResult)
    {
        var x = workspace.Resolve(operand);
        if (FloatWorkspace.IsContinuous(x)) return x.Operand;
        // A constant result gets a variable too, since only an equation has a tolerance.
        if (x.IsConstant && !isResult) return Real.Constant(x.Value).Operand;
        var twin = workspace.NewVariable(Ordinals.All);
        workspace.NewFloats.Add(twin.Variable);
        Lower(FloatSum.Compare(new Real(twin), FloatRelation.Equal, x));
        return twin;
    }

    public void Lower(FloatMembership membership)
    {
        var x = workspace.Resolve(membership.Operand);
        var values = FloatWorkspace.ValuesWithin(x, membership.Ordinals, Tolerances.Slack, floor: 0);
        var inside = new Membership(x.Operand, values);
        Add(inside with { Guard = membership.Guard, IsEquivalence = membership.IsEquivalence && !x.IsOrdinal });
        if (!membership.IsEquivalence || !x.IsOrdinal) return;
        // Lying outside is a strict comparison.
        var near = FloatWorkspace.ValuesWithin(x, membership.Ordinals, Tolerances.Margin, floor: 1);
        Add(new Membership(x.Operand, Ordinals.All.Except(near)) { Guard = !membership.Guard });
    }

    public void Lower(FloatSum sum)
    {
        sum = workspace.Resolve(sum);
        if (workspace.MakeWhole(sum.Terms) is { } whole)
        {
            Add(InIntegers(whole, sum) with { Guard = sum.Guard, IsEquivalence = sum.IsEquivalence, Line = sum.Line });
            return;
        }
        LowerImplication(sum with { IsEquivalence = false });
        if (sum.IsEquivalence) LowerImplication(sum.Negate() with { Guard = !sum.Guard, IsEquivalence = false });
    }

    private static Reifiable InIntegers(WholeSum whole, FloatSum sum)
    {
        const double OutOfReach = 2 * FloatWorkspace.LargestWhole;
        double limit = Math.Clamp(sum.Constant * whole.Divisor, -OutOfReach, OutOfReach);
        double nearest = Math.Round(limit);
        bool isWhole = Math.Abs(limit - nearest) <= Tolerances.Slack * (Math.Abs(limit) + 1);
        long floor = (long)(isWhole ? nearest : Math.Floor(limit));
        return sum.Relation switch
        {
            FloatRelation.AtMost => Compare(Relation.AtMost, floor),
            FloatRelation.Less => Compare(Relation.AtMost, isWhole ? floor - 1 : floor),
            FloatRelation.Equal => isWhole ? Compare(Relation.Equal, floor) : new Clause(),
            FloatRelation.NotEqual => isWhole ? Compare(Relation.NotEqual, floor) : new Conjunction(),
        };

        Linear Compare(Relation relation, long constant) =>
            Linear.Of(whole.Weights, whole.Operands, relation, constant);
    }

    private void LowerImplication(FloatSum sum)
    {
        if (sum.Guard == Condition.False) return;
        if (sum.Relation == FloatRelation.NotEqual)
        {
            var below = workspace.NewVariable(IntSet.Boolean).IsTrue;
            var above = workspace.NewVariable(IntSet.Boolean).IsTrue;
            Add(new Clause(!sum.Guard, below, above));
            LowerImplication(sum with { Relation = FloatRelation.Less, Guard = below });
            LowerImplication(sum.Mirror() with { Relation = FloatRelation.Less, Guard = above });
        }
        else if (sum.Terms is [{ Operand.IsOrdinal: true }])
        {
            Add(new Clause(!sum.Guard, AsBound(sum)));
            if (sum.Relation == FloatRelation.Equal) Add(new Clause(!sum.Guard, AsBound(sum.Mirror())));
        }
        else if (sum is { Relation: FloatRelation.Equal, IsUnconditional: true, Constant: 0, Terms: [var x, var y] }
            && x.Operand.IsOrdinal && y.Operand.IsOrdinal && x.Coefficient == -y.Coefficient)
        {
            Add(Linear.Difference(x.Operand.Operand, y.Operand.Operand, Relation.Equal));
        }
        else
        {
            Add(sum);
        }
    }

    private static Condition AsBound(FloatSum sum)
    {
        var (x, coefficient) = sum.Terms[0];
        double bound = Math.Clamp(sum.Constant / Math.Abs(coefficient), double.MinValue, double.MaxValue);
        if (sum.Relation == FloatRelation.Less) bound -= Tolerances.Of(Tolerances.Margin, bound);
        else bound += Tolerances.Slack / 2 * Math.Abs(bound);
        if (double.IsInfinity(bound)) return Condition.Of(bound > 0);
        return (coefficient > 0 ? x.Operand : -x.Operand).AtMost(Ordinals.Of(bound));
    }
}
