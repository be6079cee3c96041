using Isomer.Lp.Simplex;
using Isomer.Modeling;

namespace Isomer.Lp;

/// <summary>
/// A proof on rows with floats. Each weight is kept with the magnitude of its parts, and a share of that which far
/// exceeds their rounding is given away (after Neumaier and Shcherbina 2004).
/// </summary>
internal sealed class FloatProof(RelaxedProgram program) : DualProof(program)
{
    // A weight that cancels to this share of its parts is zero, as the model's constants are no more exact.
    private const double Cancelled = 10 * Tolerances.Data;

    // A row that adds less than this share of the largest one is noise of the factorisation.
    private const double Noise = 1e-14;

    // A bound that is so many times as far out as the column's value is as good as none.
    private const double Remote = 1e6;

    private readonly (double Weight, double Magnitude)[] sums = new (double, double)[program.Values.Length];
    private double scale, least;

    public override double Scale => scale;

    public override double CostBound => least;

    public override double WeightOf(int column) => sums[column].Weight;

    public override double SlackUnder(double cost) => (scale > 0 ? cost + (Cancelled * Math.Abs(cost)) : 0) - least;

    public override bool TryForm(ReadOnlySpan<Entry> multipliers, bool withCost)
    {
        foreach (int column in Columns) sums[column] = default;
        ClearList();
        scale = withCost ? 1 : 0;
        least = scale * (Program.CostConstant - (Cancelled * Math.Abs(Program.CostConstant)));
        if (withCost) Add(Program.Cost, 1);

        double largest = 0;
        foreach (var (number, multiplier) in multipliers)
            largest = Math.Max(largest, Math.Abs(multiplier) * Program.Rows[number].Norm);
        foreach (var (number, multiplier) in multipliers)
        {
            var row = Program.Rows[number];
            if (row.Norm > 0 && Math.Abs(multiplier) * row.Norm <= Noise * largest) continue;
            double side = SideFor(row, multiplier);
            if (double.IsInfinity(side)) continue;
            double magnitude = Math.Abs(multiplier) * (Math.Abs(side) + Math.Min(1, row.Norm));
            least += (multiplier * side) - (Cancelled * magnitude);
            Add(row, -multiplier);
        }

        foreach (int column in Columns) least += LeastOf(column);
        Program.Charge(Columns.Length / 2);
        return double.IsFinite(least);
    }

    private double LeastOf(int column)
    {
        var (weight, magnitude) = sums[column];
        double bound = weight > 0 ? Program.Lower[column] : Program.Upper[column];
        double value = Math.Abs(Program.Values[column]);
        double negligible = Math.Abs(bound) > Remote * (1 + value) ? Tolerances.ReducedCost : Cancelled;
        if (Math.Abs(weight) > negligible * magnitude)
            return (weight * bound) - (Cancelled * magnitude * Math.Abs(bound));
        sums[column].Weight = 0;
        return -(Math.Abs(weight) + (Cancelled * magnitude)) * value;
    }

    private void Add(Row row, double multiplier)
    {
        for (int i = 0; i < row.Columns.Length; i++)
        {
            List(row.Columns[i]);
            ref var sum = ref sums[row.Columns[i]];
            double part = multiplier * row.Coefficients[i];
            sum.Weight += part;
            sum.Magnitude += Math.Abs(part);
        }
        Program.Charge(1 + (row.Columns.Length / 4));
    }
}
