namespace Isomer.Lp.Simplex;

/// <summary>The certificates of infeasibility and unboundedness, in the caller's terms.</summary>
internal sealed class Rays(ProgramData data, Tableau tableau)
{
    /// <summary>Multipliers of the rows.</summary>
    public List<Entry> Farkas { get; } = [];

    /// <summary>A direction of the columns.</summary>
    public List<Entry> Primal { get; } = [];

    public void TakeFromInverseRow(int sign)
    {
        var ray = tableau.InverseRow;
        foreach (int row in ray.Nonzeros)
        {
            // A multiplier that selects a missing side is a rounding error.
            double multiplier = sign * ray.Values[row] * tableau.Scaling.RowFactors[row];
            double side = multiplier > 0 ? data.Rows.Lower[row] : data.Rows.Upper[row];
            if (double.IsFinite(side)) Farkas.Add(new Entry(row, multiplier));
        }
    }

    public void TakeFromPivotColumn(int entering, int sign)
    {
        Primal.Clear();
        AddRate(entering, sign);
        var column = tableau.PivotColumn;
        foreach (int position in column.Nonzeros) AddRate(tableau.Head[position], -sign * column.Values[position]);
    }

    /// <summary>
    /// The point at which the first phase ends is a ray if it has a negative cost and meets no bound.
    /// </summary>
    public bool TryTakeFromPhaseOne()
    {
        double cost = 0, magnitude = 0;
        for (int variable = 0; variable < tableau.Variables; variable++)
        {
            double rate = tableau.Value[variable];
            if (Math.Abs(rate) > 1e-11 && MeetsBound(variable, rate)) return false;
            cost += rate * tableau.TrueCost(variable);
            magnitude += Math.Abs(rate * tableau.TrueCost(variable));
        }
        if (cost > -1e-3 - 1e-6 * magnitude) return false;
        Primal.Clear();
        for (int column = 0; column < tableau.Columns; column++) AddRate(column, tableau.Value[column]);
        return true;
    }

    private bool MeetsBound(int variable, double rate)
    {
        var (lower, upper) = tableau.TrueBounds(variable);
        return double.IsFinite(rate > 0 ? upper : lower);
    }

    private void AddRate(int variable, double rate)
    {
        if (variable >= tableau.Columns || rate == 0 || MeetsBound(variable, rate)) return;
        Primal.Add(new Entry(variable, rate * tableau.Scaling.ColumnFactors[variable]));
    }
}
