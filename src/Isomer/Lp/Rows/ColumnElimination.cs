namespace Isomer.Lp;

/// <summary>
/// Substitutes the columns that are only the result of one equation. That unfolds the cost into its terms, and drops
/// the equations of variables which no other row reads.
/// </summary>
/// <param name="columns">The columns.</param>
/// <param name="rows">The rows.</param>
/// <param name="definitions">Equations, each with a column whose bounds it is known to imply.</param>
/// <param name="kept">Columns that must stay.</param>
internal sealed class ColumnElimination(
    Column[] columns, List<Row> rows, Dictionary<Row, int> definitions, HashSet<int> kept)
{
    // Costs stay so far within the exact integers that no substitution can leave them unnoticed.
    private const double LargestCost = Column.ExactLimit / 4;

    private readonly Row?[] remaining = [.. rows];
    private readonly double[] costs = new double[columns.Length];
    private readonly int[] counts = new int[columns.Length];

    // The exclusive or of the numbers of a column's rows, which for a column with one row is that row.
    private readonly int[] rowNumbers = new int[columns.Length];
    private readonly List<EliminatedColumn> eliminated = [];
    private readonly List<Row> added = [];
    private readonly Queue<int> singletons = [];
    private double constant;

    /// <param name="cost">The cost, as the equation that it is zero.</param>
    /// <param name="costColumn">The column of the cost's variable, or -1.</param>
    public Relaxation Run(Row cost, int costColumn)
    {
        constant = -cost.Lower;
        for (int i = 0; i < cost.Columns.Length; i++) costs[cost.Columns[i]] = cost.Coefficients[i];
        for (int number = 0; number < rows.Count; number++) Count(number, 1);
        for (int column = 0; column < columns.Length; column++) singletons.Enqueue(column);
        while (singletons.TryDequeue(out int column))
        {
            if (counts[column] == 1 && !kept.Contains(column)) TryEliminate(column, isCost: column == costColumn);
        }

        int[] priced = [.. Enumerable.Range(0, columns.Length).Where(column => costs[column] != 0)];
        var sum = new Row(priced, Array.ConvertAll(priced, column => costs[column]), 0, 0);
        return new Relaxation(columns, [.. remaining.OfType<Row>(), .. added], sum, constant)
        {
            Eliminated = [.. eliminated],
            CostColumn = costColumn,
            IsWhole = rows.TrueForAll(row => row.IsWhole) && Array.TrueForAll(columns, column => column.IsWhole),
        };
    }

    private void Count(int number, int change)
    {
        foreach (int column in rows[number].Columns)
        {
            counts[column] += change;
            rowNumbers[column] ^= number;
            if (change < 0) singletons.Enqueue(column);
        }
    }

    private void TryEliminate(int column, bool isCost)
    {
        int number = rowNumbers[column];
        var row = rows[number];
        bool isDefined = definitions.GetValueOrDefault(row, -1) == column;
        if (!row.IsEquation || row.Guard is not null || !(isDefined || costs[column] != 0)) return;
        // Only a variable that is wide enough to be a total is worth the passes over its row.
        if (!isDefined && !isCost && columns[column] is { IsWhole: true, Lower: 0, Upper: 1 }) return;
        int position = Array.IndexOf(row.Columns, column);
        double pivot = row.Coefficients[position];
        if (columns[column].IsWhole && (!row.IsWhole || Math.Abs(pivot) != 1)) return;
        if (!isDefined && !isCost && !IsWidest(row, position)) return;

        int[] others = [.. row.Columns[..position], .. row.Columns[(position + 1)..]];
        double[] factors = [.. row.Coefficients[..position], .. row.Coefficients[(position + 1)..]];
        for (int i = 0; i < factors.Length; i++) factors[i] /= -pivot;
        double offset = row.Lower / pivot;
        var sum = new Row(others, factors, columns[column].Lower - offset, columns[column].Upper - offset);
        var (needsLower, needsUpper) = isDefined ? (false, false) : BoundsNotImplied(sum);
        if ((needsLower || needsUpper) && !isCost) return;
        if (!TryMoveCost(column, sum, offset)) return;

        // The search watches the cost's own bounds. But a solution that is read off the rows has to reach its lower
        // one.
        bool limitsGain = costs[column] > 0 ? needsLower : needsUpper;
        if (isCost && limitsGain && !columns[column].IsWhole) added.Add(sum);
        costs[column] = 0;
        eliminated.Add(new(column, sum, offset));
        remaining[number] = null;
        Count(number, -1);
    }

    private bool IsWidest(Row row, int position)
    {
        double own = RangeAt(position);
        for (int i = 0; i < row.Columns.Length; i++)
            if (i != position && RangeAt(i) >= own) return false;
        return true;

        double RangeAt(int i) =>
            Math.Abs(row.Coefficients[i]) * (columns[row.Columns[i]].Upper - columns[row.Columns[i]].Lower);
    }

    private (bool Lower, bool Upper) BoundsNotImplied(Row sum)
    {
        double least = 0, most = 0;
        for (int i = 0; i < sum.Columns.Length; i++)
        {
            double atLower = sum.Coefficients[i] * columns[sum.Columns[i]].Lower;
            double atUpper = sum.Coefficients[i] * columns[sum.Columns[i]].Upper;
            least += Math.Min(atLower, atUpper);
            most += Math.Max(atLower, atUpper);
        }
        return (least < sum.Lower, most > sum.Upper);
    }

    private bool TryMoveCost(int column, Row sum, double offset)
    {
        double weight = costs[column];
        double largest = Math.Abs(constant) + (Math.Abs(weight) * (sum.AbsoluteSum + Math.Abs(offset)));
        foreach (int other in sum.Columns) largest += Math.Abs(costs[other]);
        if (columns[column].IsWhole && largest > LargestCost) return false;
        constant += weight * offset;
        for (int i = 0; i < sum.Columns.Length; i++) costs[sum.Columns[i]] += weight * sum.Coefficients[i];
        return true;
    }
}
