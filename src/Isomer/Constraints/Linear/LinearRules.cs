using System.Diagnostics;
using System.Runtime.InteropServices;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Normalises sums, tightens bounds with them, and turns the smallest into clauses and views.</summary>
internal sealed class LinearRules(Variables variables)
{
    private const int Down = -1;
    private const int Up = 1;

    private readonly List<Term> terms = [];

    /// <summary>Adds up the terms of each variable, which leaves them in the order of their variables.</summary>
    public static void Merge(List<Term> terms)
    {
        var all = CollectionsMarshal.AsSpan(terms);
        all.Sort(static (a, b) => a.Variable - b.Variable);
        int count = 0;
        long coefficient = 0;
        for (int i = 0; i < all.Length; i++)
        {
            int variable = all[i].Variable;
            coefficient += all[i].Coefficient;
            if (i + 1 < all.Length && all[i + 1].Variable == variable) continue;
            if (coefficient != 0) all[count++] = new Term(variable, coefficient);
            coefficient = 0;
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
        bool hasSameTerms = CollectionsMarshal.AsSpan(terms).SequenceEqual(linear.Terms);
        if (hasSameTerms && constant == linear.Constant && guard == linear.Guard) return linear;
        return linear with { Terms = hasSameTerms ? linear.Terms : [.. terms], Constant = constant, Guard = guard };
    }

    public Constraint? Simplify(Linear linear)
    {
        linear = Resolve(linear);
        if (linear.Guard == Condition.False && !linear.IsEquivalence) return null;
        linear = NormaliseReification(linear);
        if (DivideByCommonFactor(linear) is not { } reduced)
            return LogicRules.WithBody(linear, Condition.Of(linear.Relation == Relation.NotEqual));
        linear = reduced;

        var least = ActivityOf(linear.Terms, Down);
        var most = ActivityOf(linear.Terms, Up);
        if (AsCondition(linear, least, most) is { } condition) return LogicRules.WithBody(linear, condition);
        if (AsLogic(linear, least, most) is { } logic)
            return logic with { Guard = linear.Guard, IsEquivalence = linear.IsEquivalence };
        if (TightenCoefficients(linear, most) is { } tighter) return Simplify(tighter);
        if (!linear.IsUnconditional || linear.Relation == Relation.NotEqual) return linear;
        if (TryMakeView(linear)) return null;

        TightenBounds(linear, Down, least);
        // The first pass may have moved the bounds that the greatest activity was added up from.
        if (linear.Relation == Relation.Equal && most.Unbounded <= 1)
            TightenBounds(linear, Up, ActivityOf(linear.Terms, Up));
        return linear;
    }

    /// <summary>Leaves no equivalence whose guard is constant, or whose body is a disequality.</summary>
    private static Linear NormaliseReification(Linear linear)
    {
        if (!linear.IsEquivalence) return linear;
        if (linear.Guard.Variable == 0)
        {
            var body = linear.IsUnconditional ? linear : linear.Negate();
            return body with { Guard = Condition.True, IsEquivalence = false };
        }
        return linear.Relation == Relation.NotEqual ? linear.Negate() with { Guard = !linear.Guard } : linear;
    }

    /// <summary>Null if the factor does not divide an equation's constant. Its first term ends positive.</summary>
    private static Linear? DivideByCommonFactor(Linear linear)
    {
        long factor = 0;
        for (int i = 0; i < linear.Terms.Length && factor != 1; i++)
            factor = IntMath.Gcd(linear.Terms[i].Coefficient, factor);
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
        bool isAlwaysAbove = least.Unbounded == 0 && least.Sum > linear.Constant;
        bool isNeverAbove = most.Unbounded == 0 && most.Sum <= linear.Constant;
        bool isAlwaysBelow = isNeverAbove && most.Sum < linear.Constant;
        if (linear.Relation == Relation.AtMost && (isAlwaysAbove || isNeverAbove)) return Condition.Of(isNeverAbove);
        if (isAlwaysAbove || isAlwaysBelow) return Condition.Of(linear.Relation == Relation.NotEqual);
        if (linear.Terms.Length == 0) return Condition.Of(linear.Relation == Relation.Equal);
        if (linear.Terms is not [var (variable, sign)] || !Limits.Fits(linear.Constant)) return null;
        Debug.Assert(Math.Abs(sign) == 1, "the common factor has been divided out");
        var comparison = linear.Relation switch
        {
            Relation.AtMost => Comparison.AtMost,
            Relation.Equal => Comparison.Equal,
            Relation.NotEqual => Comparison.NotEqual,
        };
        return new Affine(variable, (int)sign, 0).Compare(comparison, (long)linear.Constant);
    }

    /// <summary>For each term on a Boolean, the condition that it takes its lower value.</summary>
    private static Condition[] AtTheirLeast(Term[] booleans) => Array.ConvertAll(booleans, term =>
    {
        var isTrue = Affine.Of(term.Variable).IsTrue;
        return term.Coefficient > 0 ? !isTrue : isTrue;
    });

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
            if (most.Sum - lightest <= linear.Constant) return new Clause(AtTheirLeast(linear.Terms));
            return least.Sum + lightest > linear.Constant ? new Conjunction(AtTheirLeast(linear.Terms)) : null;
        }
        if (linear.Terms.Length != 2 || most.Sum - least.Sum != 2 || linear.Constant != least.Sum + 1) return null;
        var pair = AtTheirLeast(linear.Terms);
        return new Parity(pair[0], linear.Relation == Relation.Equal ? pair[1] : !pair[1]);
    }

    /// <summary>
    /// Coefficient tightening: a Boolean that satisfies an inequality by itself needs no more weight than the greatest
    /// excess. Null if none has more.
    /// </summary>
    private Linear? TightenCoefficients(Linear linear, Activity most)
    {
        if (linear.Relation != Relation.AtMost || linear.IsEquivalence || most.Unbounded > 0) return null;
        var excess = most.Sum - linear.Constant;
        var constant = linear.Constant;
        Term[]? lighter = null;
        for (int i = 0; i < linear.Terms.Length; i++)
        {
            var (variable, coefficient) = linear.Terms[i];
            if (Math.Abs(coefficient) <= excess || !variables.Domain(variable).IsBoolean) continue;
            lighter ??= [.. linear.Terms];
            lighter[i] = new Term(variable, Math.Sign(coefficient) * (long)excess);
            if (coefficient > 0) constant -= coefficient - excess;
        }
        return lighter is null ? null : linear with { Terms = lighter, Constant = constant };
    }

    private bool TryMakeView(Linear linear) =>
        linear is { Relation: Relation.Equal, Terms: [var x, var y] }
        && (TryEliminate(y, x, linear.Constant) || TryEliminate(x, y, linear.Constant));

    private bool TryEliminate(Term eliminated, Term other, Int128 constant)
    {
        if (Math.Abs(eliminated.Coefficient) != 1) return false;
        if (Math.Abs(other.Coefficient) > int.MaxValue || !Limits.Fits(constant)) return false;
        var view = new Affine(other.Variable, (int)-other.Coefficient, (long)constant);
        return variables.TryEquate(eliminated.Variable, eliminated.Coefficient > 0 ? view : -view);
    }

    /// <summary>The value of a term's variable that takes the term furthest in a direction.</summary>
    private Bound EndOf(Term term, int direction)
    {
        var domain = variables.Domain(term.Variable);
        return Math.Sign(term.Coefficient) == direction ? domain.Max : domain.Min;
    }

    private Activity ActivityOf(Term[] sum, int direction)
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
    private void TightenBounds(Linear linear, int direction, Activity extreme)
    {
        if (extreme.Unbounded > 1) return;
        var slack = linear.Constant - extreme.Sum;
        foreach (var term in linear.Terms)
        {
            var end = EndOf(term, direction);
            if (end.Fits && extreme.Unbounded > 0) continue;
            var room = end.Fits ? slack + Math.BigMul(term.Coefficient, end.Value) : slack;
            var farEnd = EndOf(term, -direction);
            if (farEnd.Fits)
            {
                var furthest = Math.BigMul(term.Coefficient, farEnd.Value);
                if (direction == Down ? furthest <= room : furthest >= room) continue;
            }
            var x = Affine.Of(term.Variable);
            if (Math.Sign(term.Coefficient) == direction)
                variables.Restrict(x, IntMath.Saturate(IntMath.CeilDiv(room, term.Coefficient)), Bound.PlusInfinity);
            else
                variables.Restrict(x, Bound.MinusInfinity, IntMath.Saturate(IntMath.FloorDiv(room, term.Coefficient)));
        }
    }

    /// <summary>The least or greatest value of a sum: its finite part, and how many terms have no such bound.</summary>
    private record struct Activity(Int128 Sum, int Unbounded);
}
