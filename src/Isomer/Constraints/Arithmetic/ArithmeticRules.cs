using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Bounds the results of arithmetic and maxima, and leaves only products and powers for the kernel.</summary>
internal sealed class ArithmeticRules(Workspace workspace)
{
    private const long MostTabulatedPairs = 256, MostTabulatedPowers = 10_000, LargestCoefficient = 1L << 31;

    private readonly Variables variables = workspace.Variables;
    private readonly Dictionary<(Affine Dividend, Affine Divisor), (Affine Quotient, Affine Remainder)> divisions = [];

    public Constraint? Simplify(Arithmetic arithmetic)
    {
        var (x, y, z) = (variables.Resolve(arithmetic.Left), variables.Resolve(arithmetic.Right), variables.Resolve(arithmetic.Result));
        if (arithmetic.Operation == Operation.Times) return SimplifyProduct(x, y, z);
        bool isPower = arithmetic.Operation == Operation.Power;
        long pairs = IntMath.SaturatingProduct(variables.Size(x), variables.Size(y));
        if (pairs <= (isPower ? MostTabulatedPowers : MostTabulatedPairs) && Tabulate(arithmetic.Operation, x, y, z) is { } table)
            return table;
        if (isPower) return SimplifyPower(x, y, z);

        var (quotient, remainder) = Divide(x, y);
        return Linear.Difference(z, arithmetic.Operation == Operation.Divide ? quotient : remainder, Relation.Equal);
    }

    public Constraint? Simplify(Maximum maximum)
    {
        var result = variables.Resolve(maximum.Result);
        var operands = variables.Resolve(maximum.Operands);
        if (operands.Length == 0) return new Clause();
        bool isAbsoluteValue = operands is [var x, var y] && x == -y;
        var floor = Bound.Max(isAbsoluteValue ? 0 : Bound.MinusInfinity, operands.Max(variables.Min));
        variables.Restrict(result, floor, operands.Max(variables.Max));
        foreach (var operand in operands) variables.Restrict(operand, Bound.MinusInfinity, variables.Max(result));
        if (isAbsoluteValue && variables.Min(result).Shift(-1) is var largestExcluded)
            variables.Restrict(operands[0], IntSet.Range(-largestExcluded, largestExcluded).Complement());

        operands = [.. operands.Where(operand => variables.Max(operand) >= variables.Min(result)).Distinct()];
        if (operands.Length <= 1) return operands.Length == 0 ? new Clause() : Linear.Difference(operands[0], result, Relation.Equal);
        if (variables.Size(result) != 2
            || operands.Any(operand => variables.Max(operand) > variables.Max(result) || variables.Size(operand) > 2)
            || variables.Max(result) != variables.Min(result).Shift(1) || floor != variables.Min(result))
            return new Maximum(operands, result);
        long top = variables.Max(result).Value;
        var reachTop = Array.ConvertAll(operands, operand => operand.AtLeast(top));
        return new Clause(reachTop) { Guard = result.AtLeast(top), IsEquivalence = true };
    }

    private Constraint SimplifyProduct(Affine x, Affine y, Affine z)
    {
        if (y.IsConstant || (!x.IsConstant && y.Variable < x.Variable)) (x, y) = (y, x);
        if (x.IsConstant && Math.Abs(x.Offset) <= LargestCoefficient) return Linear.Of([x.Offset, -1], [y, z], Relation.Equal, 0);

        var (xMin, xMax, yMin, yMax) = (variables.Min(x), variables.Max(x), variables.Min(y), variables.Max(y));
        long[] corners =
            [.. new[] { (xMin, yMin), (xMin, yMax), (xMax, yMin), (xMax, yMax) }.Select(c => IntMath.SaturatingProduct(c.Item1.Saturated, c.Item2.Saturated))];
        variables.Restrict(z, x == y ? Math.Max(0, corners.Min()) : corners.Min(), corners.Max());
        if (!variables.Contains(z, 0) || !variables.Contains(y, 0)) variables.Restrict(x, -Magnitude(z), Magnitude(z));
        if (!variables.Contains(z, 0) || !variables.Contains(x, 0)) variables.Restrict(y, -Magnitude(z), Magnitude(z));
        if (variables.IsBoolean(x) && variables.IsBoolean(y))
            return new Conjunction(x.IsTrue, y.IsTrue) { Guard = z.IsTrue, IsEquivalence = true };
        return new Arithmetic(Operation.Times, x, y, z);
    }

    private Constraint SimplifyPower(Affine x, Affine y, Affine z)
    {
        if (y is { IsConstant: true, Offset: 0 }) return new Clause(z.EqualTo(1));
        if (y is { IsConstant: true, Offset: 1 }) return Linear.Difference(x, z, Relation.Equal);
        if (y is { IsConstant: true, Offset: 2 }) return SimplifyProduct(x, x, z);
        long largest = Math.Max(1, IntMath.SaturatingPower(Magnitude(x).Saturated, Math.Max(0, variables.Max(y).Saturated)) ?? 0);
        variables.Restrict(z, variables.Min(x) >= 0 ? 0 : -largest, largest);
        if (variables.Min(y) >= 1) variables.Restrict(x, -Magnitude(z), Magnitude(z));
        return new Arithmetic(Operation.Power, x, y, z);
    }

    /// <summary>Null if some result that the domain allows lies beyond the solver's range.</summary>
    private Table? Tabulate(Operation operation, Affine x, Affine y, Affine z)
    {
        List<long> cells = [];
        foreach (long left in variables.Values(x))
        {
            foreach (long right in variables.Values(y))
            {
                long? result = operation == Operation.Power ? IntMath.SaturatingPower(left, right)
                    : right == 0 ? null
                    : operation == Operation.Divide ? left / right : left % right;
                if (result is not { } value || !variables.Contains(z, value)) continue;
                if (!Limits.Fits(value)) return null;
                cells.AddRange(left, right, value);
            }
        }
        return new Table([x, y, z], [.. cells]);
    }

    /// <summary>States x = quotient · y + remainder, with a remainder of x's sign that is smaller than y in magnitude.</summary>
    private (Affine Quotient, Affine Remainder) Divide(Affine x, Affine y)
    {
        if (divisions.TryGetValue((x, y), out var known)) return known;
        var towardZero = IntSet.Range(Bound.Min(0, variables.Min(x)), Bound.Max(0, variables.Max(x)));
        var (multiple, remainder) = (variables.New(towardZero), variables.New(towardZero));
        var quotient = variables.New(variables.Min(y) >= 0 ? towardZero : IntSet.Range(-Magnitude(x), Magnitude(x)));
        var divisorSize = variables.Min(y) >= 0 ? y : variables.New(IntSet.Range(1, Magnitude(y)));
        if (divisorSize != y) workspace.Add(new Maximum([y, -y], divisorSize));
        workspace.Add(new Clause(!y.EqualTo(0)));
        workspace.Add(new Arithmetic(Operation.Times, quotient, y, multiple));
        workspace.Add(Linear.Of([1, -1, -1], [x, multiple, remainder], Relation.Equal, 0));
        foreach (var (dividend, rest) in new[] { (x, remainder), (-x, -remainder) })
        {
            workspace.Add(Linear.Difference(rest, divisorSize, Relation.AtMost, -1));
            workspace.Add(new Clause(dividend.AtMost(-1), rest.AtLeast(0)));
        }
        return divisions[(x, y)] = (quotient, remainder);
    }

    private Bound Magnitude(Affine x) => Bound.Max(-variables.Min(x), variables.Max(x));
}
