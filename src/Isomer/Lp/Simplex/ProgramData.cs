namespace Isomer.Lp.Simplex;

/// <summary>The program as the caller gave it, and which of its parts have changed since the last solve.</summary>
internal sealed class ProgramData
{
    public double[] Costs = [];
    public int[] RowStart = [0];

    // Where each column stands in the row that is being added, if it is there already.
    private int[] places = [];

    public BoundList Columns { get; } = new();

    public BoundList Rows { get; } = new();

    /// <summary>The rows' columns and coefficients, one row after another.</summary>
    public PackedVector Entries { get; } = new();

    /// <summary>Rises with each change of a cost.</summary>
    public long CostVersion { get; private set; }

    public int AddColumn(double lower, double upper, double cost)
    {
        RequireFinite(cost);
        int column = Columns.Add(lower, upper);
        Arrays.Reserve(ref Costs, column + 1);
        Arrays.Reserve(ref places, column + 1);
        SetCost(column, cost);
        return column;
    }

    public void SetCost(int column, double cost)
    {
        RequireFinite(cost);
        Columns.Require(column);
        if (Costs[column] != cost) CostVersion++;
        Costs[column] = cost;
    }

    public int AddRow(ReadOnlySpan<int> columns, ReadOnlySpan<double> coefficients, double lower, double upper)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(coefficients.Length, columns.Length);
        foreach (int column in columns) Columns.Require(column);
        foreach (double coefficient in coefficients) RequireFinite(coefficient);
        int row = Rows.Add(lower, upper), start = Entries.Count;
        for (int k = 0; k < columns.Length; k++)
        {
            int place = places[columns[k]];
            if (place >= start && place < Entries.Count && Entries.Indices[place] == columns[k])
            {
                Entries.Values[place] += coefficients[k];
                continue;
            }
            places[columns[k]] = Entries.Count;
            Entries.Add(columns[k], coefficients[k]);
        }
        int end = Entries.Count;
        Entries.Count = start;
        AppendNonzeros(start, end);
        Arrays.Reserve(ref RowStart, row + 2);
        RowStart[row + 1] = Entries.Count;
        return row;
    }

    /// <summary>Keeps the rows whose new index is not negative.</summary>
    public void KeepRows(ReadOnlySpan<int> newIndices)
    {
        Entries.Count = 0;
        int start = 0;
        for (int row = 0; row < newIndices.Length; row++)
        {
            int end = RowStart[row + 1];
            if (newIndices[row] >= 0)
            {
                AppendNonzeros(start, end);
                RowStart[newIndices[row] + 1] = Entries.Count;
            }
            start = end;
        }
        Rows.Keep(newIndices);
    }

    private void AppendNonzeros(int start, int end)
    {
        for (int k = start; k < end; k++)
        {
            if (Entries.Values[k] != 0) Entries.Add(Entries.Indices[k], Entries.Values[k]);
        }
    }

    private static void RequireFinite(double value)
    {
        if (!double.IsFinite(value)) throw new ArgumentException("A cost or a coefficient is not finite.");
    }
}
