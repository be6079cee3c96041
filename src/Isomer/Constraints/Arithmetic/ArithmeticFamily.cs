using System.Diagnostics;
using Isomer.Evaluation;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Products, divisions and powers. Presolve bounds the results and leaves only products and powers.</summary>
internal sealed class ArithmeticFamily : Family<Arithmetic>
{
    // Holes gain little in a narrower factor, and would hide the symmetry of a chain of products.
    private const int NarrowestFactor = 32;

    // A larger constant factor could overflow as the coefficient of a scaled view.
    private const long LargestCoefficient = 1L << 31;

    protected override Constraint? Simplify(Arithmetic arithmetic, Workspace workspace)
    {
        var variables = workspace.Variables;
        var x = variables.Resolve(arithmetic.Left);
        var y = variables.Resolve(arithmetic.Right);
        var z = variables.Resolve(arithmetic.Result);
        var operation = arithmetic.Operation;
        if (operation == Operation.Times) return SimplifyProduct(variables, x, y, z);

        bool isPower = operation == Operation.Power;
        long pairs = IntMath.SaturatingProduct(variables.Size(x), variables.Size(y));
        int mostPairs = isPower ? workspace.Tuning.MostTabulatedPowers : workspace.Tuning.MostTabulatedDivisions;
        if (pairs <= mostPairs && Tabulate(variables, operation, x, y, z) is { } table) return table;
        if (isPower) return SimplifyPower(variables, x, y, z);

        var (quotient, remainder) = Divide(workspace, x, y);
        return Linear.Difference(z, operation == Operation.Divide ? quotient : remainder, Relation.Equal);
    }

    protected override void Evaluate(Arithmetic arithmetic, EvaluatorBuilder gates) =>
        ArithmeticGates.Add(arithmetic, gates);

    protected override void Relax(Arithmetic arithmetic, RelaxationBuilder lp) => ArithmeticRows.Add(arithmetic, lp);

    protected override void Post(Arithmetic arithmetic, Poster poster)
    {
        Debug.Assert(arithmetic.Operation is Operation.Times or Operation.Power);
        var x = poster.Encoding.View(arithmetic.Left);
        var y = poster.Encoding.View(arithmetic.Right);
        var z = poster.Encoding.View(arithmetic.Result);
        var steps = new TinySteps(poster.Kernel, poster.Tuning.MostTinySteps);
        poster.Kernel.Add(arithmetic switch
        {
            { Operation: Operation.Times } when x == y => new FixedPower(x, 2, z, steps),
            { Operation: Operation.Times } => new Product(x, y, z, steps),
            { Right: { IsConstant: true, Offset: >= 2 } exponent } => new FixedPower(x, exponent.Offset, z, steps),
            _ => new Power(x, y, z),
        });
    }

    protected override int? HashBody(Arithmetic arithmetic) => HashCode.Combine(arithmetic.Left, arithmetic.Right);

    protected override bool HaveSameBody(Arithmetic first, Arithmetic second) =>
        first.Operation == second.Operation && first.Left == second.Left && first.Right == second.Right;

    protected override Affine? ResultOf(Arithmetic arithmetic) => arithmetic.Result;

    private static Constraint SimplifyProduct(Variables variables, Affine x, Affine y, Affine z)
    {
        if (y.IsConstant || (!x.IsConstant && y.Variable < x.Variable)) (x, y) = (y, x);
        if (x.IsConstant && Math.Abs(x.Offset) <= LargestCoefficient)
            return Linear.Of([x.Offset, -1], [y, z], Relation.Equal, 0);

        // A product with an absent end is zero or saturates, and Restrict passes a saturated bound over.
        long least = long.MaxValue;
        long greatest = long.MinValue;
        foreach (var xEnd in (ReadOnlySpan<Bound>)[variables.Min(x), variables.Max(x)])
        {
            foreach (var yEnd in (ReadOnlySpan<Bound>)[variables.Min(y), variables.Max(y)])
            {
                long corner = IntMath.SaturatingProduct(xEnd.Saturated, yEnd.Saturated);
                least = Math.Min(least, corner);
                greatest = Math.Max(greatest, corner);
            }
        }
        variables.Restrict(z, x == y ? Math.Max(0, least) : least, greatest);
        if (!variables.Contains(z, 0) || !variables.Contains(y, 0)) LimitMagnitude(variables, x, z);
        if (!variables.Contains(z, 0) || !variables.Contains(x, 0)) LimitMagnitude(variables, y, z);
        if (x != y) KeepDivisors(variables, x, y, z);
        else LimitFixedPoints(variables, x, z);
        if (variables.IsBoolean(x) && variables.IsBoolean(y))
            return new Conjunction(x.IsTrue, y.IsTrue) { Guard = z.IsTrue, IsEquivalence = true };
        return new Arithmetic(Operation.Times, x, y, z);
    }

    private static Constraint SimplifyPower(Variables variables, Affine x, Affine y, Affine z)
    {
        if (y is { IsConstant: true, Offset: 0 }) return new Clause(z.EqualTo(1));
        if (y is { IsConstant: true, Offset: 1 }) return Linear.Difference(x, z, Relation.Equal);
        if (y is { IsConstant: true, Offset: 2 }) return SimplifyProduct(variables, x, x, z);
        long exponent = Math.Max(0, variables.Max(y).Saturated);
        long largest = Math.Max(1, IntMath.SaturatingPower(variables.Magnitude(x).Saturated, exponent) ?? 0);
        bool isEven = y.IsConstant && long.IsEvenInteger(y.Offset);
        variables.Restrict(z, variables.Min(x) >= 0 || isEven ? 0 : -largest, largest);
        if (variables.Min(y) >= 1) LimitMagnitude(variables, x, z);
        if (variables.Min(y) >= 2) LimitFixedPoints(variables, x, z);
        return new Arithmetic(Operation.Power, x, y, z);
    }

    /// <summary>A factor that has holes is taken to have had its turn.</summary>
    private static void KeepDivisors(Variables variables, Affine x, Affine y, Affine z)
    {
        if (!z.IsConstant && variables.Domain(z.Variable).IsRange) return;
        Affine[] factors = Array.FindAll([x, y], IsWideRange);
        if (factors.Length == 0 || Divisors.Of(variables, z) is not { } divisors) return;
        foreach (var factor in factors) variables.Restrict(factor, divisors);

        bool IsWideRange(Affine factor) =>
            !factor.IsConstant && variables.Domain(factor.Variable) is { IsRange: true, Count: >= NarrowestFactor };
    }

    private static void LimitFixedPoints(Variables variables, Affine x, Affine power)
    {
        if (power == x || power == -x) variables.Restrict(x, -1, 1);
    }

    private static void LimitMagnitude(Variables variables, Affine factor, Affine result)
    {
        var magnitude = variables.Magnitude(result);
        variables.Restrict(factor, -magnitude, magnitude);
    }

    /// <summary>Null if some result that the domain allows lies beyond the solver's range.</summary>
    private static Table? Tabulate(Variables variables, Operation operation, Affine x, Affine y, Affine z)
    {
        List<long> cells = [];
        foreach (long left in variables.Values(x))
        {
            foreach (long right in variables.Values(y))
            {
                if (Evaluate(operation, left, right) is not { } value || !variables.Contains(z, value)) continue;
                if (!Limits.Fits(value)) return null;
                cells.AddRange(left, right, value);
            }
        }
        return new Table([x, y, z], [.. cells]);
    }

    private static long? Evaluate(Operation operation, long left, long right)
    {
        if (operation == Operation.Power) return IntMath.SaturatingPower(left, right);
        if (right == 0) return null;
        return operation == Operation.Divide ? left / right : left % right;
    }

    /// <summary>States x = quotient · y + remainder, with a remainder of x's sign and a magnitude below y's.</summary>
    private static (Affine Quotient, Affine Remainder) Divide(Workspace workspace, Affine x, Affine y)
    {
        if (workspace.Divisions.TryGetValue((x, y), out var known)) return known;
        var variables = workspace.Variables;
        var towardZero = IntSet.Range(Bound.Min(0, variables.Min(x)), Bound.Max(0, variables.Max(x)));
        var eitherSign = IntSet.Range(-variables.Magnitude(x), variables.Magnitude(x));
        bool isDivisorPositive = variables.Min(y) >= 0;
        var multiple = variables.New(towardZero);
        var remainder = variables.New(towardZero);
        var quotient = variables.New(isDivisorPositive ? towardZero : eitherSign);
        var divisorSize = isDivisorPositive ? y : variables.New(IntSet.Range(1, variables.Magnitude(y)));
        if (divisorSize != y) workspace.Add(new Maximum([y, -y], divisorSize));
        workspace.Add(new Clause(!y.EqualTo(0)));
        workspace.Add(new Arithmetic(Operation.Times, quotient, y, multiple));
        workspace.Add(Linear.Of([1, -1, -1], [x, multiple, remainder], Relation.Equal, 0));
        foreach (var (dividend, rest) in new[] { (x, remainder), (-x, -remainder) })
        {
            workspace.Add(Linear.Difference(rest, divisorSize, Relation.AtMost, -1));
            workspace.Add(new Clause(dividend.AtMost(-1), rest.AtLeast(0)));
        }
        workspace.Divisions[(x, y)] = (quotient, remainder);
        return (quotient, remainder);
    }
}
