using System.Runtime.InteropServices;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Normalises sums, tightens bounds with them, and turns the smallest into conditions, clauses and views.</summary>
internal sealed class LinearRules(Variables variables)
{
    private readonly List<Term> terms = [];

    /// <summary>Adds up the terms of each variable, which leaves them in the order of their variables.</summary>
    public static void Merge(List<Term> terms)
    {
        var all = CollectionsMarshal.AsSpan(terms);
        all.Sort(static (a, b) => a.Variable - b.Variable);
        int count = 0;
        foreach (var term in all)
        {
            bool repeats = count > 0 && all[count - 1].Variable == term.Variable;
            var sum = repeats ? term with { Coefficient = all[--count].Coefficient + term.Coefficient } : term;
            if (sum.Coefficient != 0) all[count++] = sum;
        }
        CollectionsMarshal.SetCount(terms, count);
    }

    /// <summary>The same constraint over distinct variables that are no views.</summary>
    public Linear Resolve(Linear linear)
    {
        var constant = linear.Constant;
        terms.Clear();
        foreach (var (variable, coefficient) in linear.Terms)
        {
            var x = variables.Resolve(Affine.Of(variable));
            if (x.Offset != 0) constant -= Math.BigMul(coefficient, x.Offset);
            if (!x.IsConstant) terms.Add(new Term(x.Variable, coefficient * x.Scale));
        }
        Merge(terms);
        var guard = variables.Resolve(linear.Guard);
        bool sameTerms = CollectionsMarshal.AsSpan(terms).SequenceEqual(linear.Terms);
        if (sameTerms && constant == linear.Constant && guard == linear.Guard) return linear;
        return linear with { Terms = sameTerms ? linear.Terms : [.. terms], Constant = constant, Guard = guard };
    }

    public Constraint? Simplify(Linear linear)
    {
        linear = Resolve(linear);
        if (linear.Guard == Condition.False && !linear.IsEquivalence) return null;
        if (linear.Guard.Variable == 0 && linear.IsEquivalence)
            linear = (linear.IsUnconditional ? linear : linear.Negate()) with { Guard = Condition.True, IsEquivalence = false };
        if (linear.IsEquivalence && linear.Relation == Relation.NotEqual) linear = linear.Negate() with { Guard = !linear.Guard };

        if (DivideByCommonFactor(linear) is not { } reduced)
            return LogicRules.WithBody(linear, Condition.Of(linear.Relation == Relation.NotEqual));
        linear = reduced;
        var (least, most) = (Extreme(linear.Terms, -1), Extreme(linear.Terms, +1));
        if (AsCondition(linear, least, most) is { } condition) return LogicRules.WithBody(linear, condition);
        if (AsLogic(linear, least, most) is { } logic) return logic with { Guard = linear.Guard, IsEquivalence = linear.IsEquivalence };
        if (linear is { Relation: Relation.AtMost, IsEquivalence: false } && most.Unbounded == 0
            && Strengthen(linear, most.Sum - linear.Constant) is { } stronger)
            return Simplify(stronger);
        if (!linear.IsUnconditional || linear.Relation == Relation.NotEqual) return linear;
        if (linear is { Relation: Relation.Equal, Terms: [var x, var y] }
            && (TryEquate(y, x, linear.Constant) || TryEquate(x, y, linear.Constant)))
            return null;

        Tighten(linear, -1, least);
        if (linear.Relation == Relation.Equal) Tighten(linear, +1, most);
        return linear;
    }

    /// <summary>Null if the factor does not divide the constant of an equation. The first coefficient of one ends positive.</summary>
    private static Linear? DivideByCommonFactor(Linear linear)
    {
        long factor = 0;
        for (int i = 0; i < linear.Terms.Length && factor != 1; i++) factor = IntMath.Gcd(linear.Terms[i].Coefficient, factor);
        if (factor == 0) return linear;
        if (linear.Relation != Relation.AtMost && linear.Terms[0].Coefficient < 0) factor = -factor;
        if (factor == 1) return linear;
        if (linear.Relation != Relation.AtMost && linear.Constant % factor != 0) return null;
        return linear with
        {
            Terms = Array.ConvertAll(linear.Terms, term => term with { Coefficient = term.Coefficient / factor }),
            Constant = IntMath.FloorDiv(linear.Constant, factor),
        };
    }

    private static Condition? AsCondition(Linear linear, Activity least, Activity most)
    {
        bool alwaysAbove = least.Unbounded == 0 && least.Sum > linear.Constant;
        bool neverAbove = most.Unbounded == 0 && most.Sum <= linear.Constant;
        if (linear.Relation == Relation.AtMost && (alwaysAbove || neverAbove)) return Condition.Of(neverAbove);
        if (alwaysAbove || (neverAbove && most.Sum < linear.Constant)) return Condition.Of(linear.Relation == Relation.NotEqual);
        if (linear.Terms.Length == 0) return Condition.Of(linear.Relation == Relation.Equal);
        if (linear.Terms is not [var (variable, sign)] || !Limits.Fits(linear.Constant)) return null;
        var comparison = linear.Relation switch
        {
            Relation.AtMost => Comparison.AtMost,
            Relation.Equal => Comparison.Equal,
            _ => Comparison.NotEqual,
        };
        return new Affine(variable, (int)sign, 0).Compare(comparison, (long)linear.Constant);
    }

    /// <summary>The clause, conjunction or parity that a sum of Booleans amounts to, if any.</summary>
    private Reifiable? AsLogic(Linear linear, Activity least, Activity most)
    {
        long lightest = long.MaxValue;
        foreach (var (variable, coefficient) in linear.Terms)
        {
            if (!variables.Domain(variable).IsBoolean) return null;
            lightest = Math.Min(lightest, Math.Abs(coefficient));
        }
        if (linear.Relation == Relation.AtMost)
        {
            if (most.Sum - lightest <= linear.Constant) return new Clause(AtTheirLeast());
            return least.Sum + lightest > linear.Constant ? new Conjunction(AtTheirLeast()) : null;
        }
        if (linear.Terms.Length != 2 || most.Sum - least.Sum != 2 || linear.Constant != least.Sum + 1) return null;
        var pair = AtTheirLeast();
        return new Parity(pair[0], linear.Relation == Relation.Equal ? pair[1] : !pair[1]);

        Condition[] AtTheirLeast() =>
            Array.ConvertAll(linear.Terms, term => term.Coefficient > 0
                ? !Affine.Of(term.Variable).IsTrue
                : Affine.Of(term.Variable).IsTrue);
    }

    /// <summary>A Boolean that satisfies an inequality by itself needs no more weight than the excess; null if none has more.</summary>
    private Linear? Strengthen(Linear linear, Int128 excess)
    {
        bool IsTooHeavy(Term term) => Math.Abs(term.Coefficient) > excess && variables.Domain(term.Variable).IsBoolean;
        if (!Array.Exists(linear.Terms, IsTooHeavy)) return null;
        var constant = linear.Terms.Where(term => term.Coefficient > 0 && IsTooHeavy(term))
            .Aggregate(linear.Constant, (sum, term) => sum - (term.Coefficient - excess));
        var lighter = Array.ConvertAll(linear.Terms, term => IsTooHeavy(term)
            ? term with { Coefficient = Math.Sign(term.Coefficient) * (long)excess }
            : term);
        return linear with { Terms = lighter, Constant = constant };
    }

    private bool TryEquate(Term eliminated, Term other, Int128 constant)
    {
        if (Math.Abs(eliminated.Coefficient) != 1 || Math.Abs(other.Coefficient) > int.MaxValue || !Limits.Fits(constant)) return false;
        var view = new Affine(other.Variable, (int)-other.Coefficient, (long)constant);
        return variables.TryEquate(eliminated.Variable, eliminated.Coefficient > 0 ? view : -view);
    }

    /// <summary>The value of a term's variable that takes the term furthest in a direction.</summary>
    private Bound EndOf(Term term, int direction) =>
        term.Coefficient > 0 == direction > 0 ? variables.Domain(term.Variable).Max : variables.Domain(term.Variable).Min;

    private Activity Extreme(Term[] sum, int direction)
    {
        Activity activity = default;
        foreach (var term in sum)
        {
            var end = EndOf(term, direction);
            if (end.Fits) activity.Sum += Math.BigMul(term.Coefficient, end.Value);
            else activity.Unbounded++;
        }
        return activity;
    }

    /// <summary>Bounds each term by what the others leave when they are all at their extreme in a direction.</summary>
    private void Tighten(Linear linear, int direction, Activity extreme)
    {
        if (extreme.Unbounded > 1) return;
        // Each term needs the bounds that the extreme was added up from, and an earlier pass may have moved them.
        if (direction > 0) extreme = Extreme(linear.Terms, direction);
        var slack = linear.Constant - extreme.Sum;
        foreach (var term in linear.Terms)
        {
            var end = EndOf(term, direction);
            var farEnd = EndOf(term, -direction);
            if (end.Fits && extreme.Unbounded > 0) continue;
            var room = end.Fits ? slack + Math.BigMul(term.Coefficient, end.Value) : slack;
            if (farEnd.Fits
                && (direction < 0 ? Math.BigMul(term.Coefficient, farEnd.Value) <= room : Math.BigMul(term.Coefficient, farEnd.Value) >= room))
                continue;
            var x = Affine.Of(term.Variable);
            if (term.Coefficient > 0 == direction < 0)
                variables.Restrict(x, Bound.MinusInfinity, IntMath.Saturate(IntMath.FloorDiv(room, term.Coefficient)));
            else variables.Restrict(x, IntMath.Saturate(IntMath.CeilDiv(room, term.Coefficient)), Bound.PlusInfinity);
        }
    }

    /// <summary>The least or greatest value of a sum: its finite part, and how many terms have no bound that way.</summary>
    private record struct Activity(Int128 Sum, int Unbounded);
}
