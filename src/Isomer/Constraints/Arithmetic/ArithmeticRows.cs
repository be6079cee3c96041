using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The rows of products and maxima.</summary>
internal static class ArithmeticRows
{
    /// <summary>
    /// McCormick's inequalities: each factor less one of its bounds has a known sign, and so has their product.
    /// </summary>
    public static void Add(Arithmetic arithmetic, RelaxationBuilder lp)
    {
        if (arithmetic.Operation != Operation.Times) return;
        var (_, x, y, z) = arithmetic;
        AddCorner(x, y, z, lp);
        AddCorner(-x, -y, z, lp);
        AddCorner(x, -y, -z, lp);
        if (x != y) AddCorner(-x, y, -z, lp);
        else lp.AddSeparator(new SquareTangents(lp, x, z));
    }

    public static void Add(Maximum maximum, RelaxationBuilder lp)
    {
        bool isOrdinal = lp.IsFloat(maximum.Result.Variable) || maximum.Operands.Any(x => lp.IsFloat(x.Variable));
        var result = RelaxationBuilder.AsReal(maximum.Result, isOrdinal);
        var operands = Array.ConvertAll(maximum.Operands, x => RelaxationBuilder.AsReal(x, isOrdinal));
        foreach (var x in operands) lp.AtLeast(lp.Sum().Plus(result).Plus(x, -1), 0, RowKind.Lazy);
        if (isOrdinal) return;

        // The result rises above the highest floor by no more than all operands rise above their own.
        double[] floors = Array.ConvertAll(maximum.Operands, x => lp.Model.Min(x).AsFloat);
        if (!Array.TrueForAll(floors, double.IsFinite)) return;
        if (maximum.Operands is [var plus, var minus] && plus == -minus && floors[0] < 0 && floors[1] < 0)
        {
            // The chord over an absolute value, between the ends -a and b: (a + b) |x| ≤ (b - a) x + 2ab.
            var (a, b) = (-floors[0], -floors[1]);
            lp.AtMost(lp.Sum().Plus(result, a + b).Plus(plus, a - b), 2 * a * b, RowKind.Lazy);
            return;
        }
        var excess = lp.Sum().Plus(result);
        for (int i = 0; i < operands.Length; i++) excess.Plus(operands[i], -1).Plus(floors[i]);
        lp.AtMost(excess, floors.Max(), RowKind.Lazy);
    }

    /// <summary>(x - a)(y - b) ≥ 0 for the lower bounds a and b, with z for x · y.</summary>
    private static void AddCorner(Affine x, Affine y, Affine z, RelaxationBuilder lp)
    {
        double a = lp.Model.Min(x).AsFloat, b = lp.Model.Min(y).AsFloat;
        if (!double.IsFinite(a) || !double.IsFinite(b)) return;
        lp.AtLeast(lp.Sum().Plus(z).Plus(x, -b).Plus(y, -a).Plus(a * b), 0, RowKind.Lazy);
    }

    /// <summary>No integer lies between k and k + 1, so (x - k)(x - k - 1) ≥ 0.</summary>
    private sealed class SquareTangents(RelaxationBuilder lp, Affine x, Affine square) : ISeparator
    {
        private readonly ColumnOperand root = lp.Read(x), result = lp.Read(square);

        public long Separate(ReadOnlySpan<double> point, List<Row> cuts)
        {
            double value = root.ValueIn(point), k = Math.Floor(value);
            double least = (((2 * k) + 1) * value) - (k * (k + 1));
            if (result.ValueIn(point) >= least - Tolerances.Of(ISeparator.LeastViolation, least)) return 2;
            var excess = lp.Sum().Plus(square).Plus(x, -((2 * k) + 1)).Plus(k * (k + 1));
            if (excess.ToRow(0, double.PositiveInfinity, RowKind.Global) is { } cut) cuts.Add(cut);
            return 30;
        }
    }
}
