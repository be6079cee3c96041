namespace Isomer.Lp;

/// <summary>
/// Lifted cover inequalities of whole rows: the items of a cover do not all fit, and a heavier item counts for as many
/// of them as it displaces (by the lifting of Letchford and Souli 2019).
/// </summary>
internal static class CoverCuts
{
    private const double Tolerance = 1e-6;

    public static void Separate(RelaxedProgram program, List<Row> cuts)
    {
        foreach (var row in program.Rows)
        {
            // A row of ones is its own best cover.
            if (!row.IsWhole || row.IsCut || row.Guard is not null || row.AbsoluteSum == row.Columns.Length) continue;
            program.Charge(4 * row.Columns.Length);
            if (double.IsFinite(row.Upper) && Separate(program, row, 1, row.Upper) is { } above) cuts.Add(above);
            if (double.IsFinite(row.Lower) && Separate(program, row, -1, -row.Lower) is { } below) cuts.Add(below);
        }
    }

    private static Row? Separate(RelaxedProgram program, Row row, int sign, double side)
    {
        List<Item> items = [];
        Int128 capacity = (long)side;
        for (int i = 0; i < row.Columns.Length; i++)
        {
            int column = row.Columns[i];
            long coefficient = sign * (long)row.Coefficients[i];
            double lightest = coefficient > 0 ? program.RootLower[column] : program.RootUpper[column];
            if (double.IsInfinity(lightest)) return null;
            capacity -= Math.BigMul(coefficient, (long)lightest);
            if (program.RootUpper[column] - program.RootLower[column] != 1) continue;
            double value = Math.Abs(program.Values[column] - lightest);
            items.Add(new Item(column, Math.Sign(coefficient), lightest, Math.Abs(coefficient), value));
        }
        if (capacity < 0 || capacity >= (long)Column.ExactLimit || !items.Exists(IsFractional)) return null;
        return FindCover(items, (long)capacity) is { } cover ? Lift(items, cover, (long)capacity) : null;
    }

    private static bool IsFractional(Item item) => item.Value is > Tolerance and < 1 - Tolerance;

    /// <summary>A minimal cover of items that the point nearly takes.</summary>
    private static List<Item>? FindCover(List<Item> items, long capacity)
    {
        List<Item> cover = [];
        long weight = 0;
        foreach (var item in items.Where(item => item.Value > Tolerance)
            .OrderBy(item => (1 - item.Value) / item.Weight))
        {
            if (weight > capacity) break;
            cover.Add(item);
            weight += item.Weight;
        }
        if (weight <= capacity) return null;
        foreach (var item in cover.OrderBy(item => (item.Value, item.Weight)).ToArray())
        {
            if (weight - item.Weight <= capacity) continue;
            cover.Remove(item);
            weight -= item.Weight;
        }
        return cover;
    }

    private static Row? Lift(List<Item> items, List<Item> cover, long capacity)
    {
        // The heaviest items are cut down to one level at which the cover just fits: that level is room / heavy.
        cover.Sort((a, b) => b.Weight != a.Weight ? b.Weight.CompareTo(a.Weight) : a.Column - b.Column);
        int heavy = cover.Count;
        long room = capacity;
        while (heavy > 1 && Math.BigMul(cover[heavy - 1].Weight, heavy) <= room) room -= cover[--heavy].Weight;
        if (room == 0) return null;

        // The totals of the levelled weights, from the heaviest on, times heavy.
        var totals = new Int128[cover.Count];
        for (int h = 0; h < cover.Count; h++)
            totals[h] = (h == 0 ? 0 : totals[h - 1]) + (h < heavy ? room : Math.BigMul(cover[h].Weight, heavy));

        HashSet<int> members = [.. cover.Select(item => item.Column)];
        List<int> columns = [];
        List<double> coefficients = [];
        double side = cover.Count - 1;
        foreach (var item in items)
        {
            int place = Array.BinarySearch(totals, Math.BigMul(item.Weight, heavy));
            int displaced = Math.Max(place < 0 ? ~place : place, members.Contains(item.Column) ? 1 : 0);
            if (displaced == 0) continue;
            columns.Add(item.Column);
            coefficients.Add(item.Sign * displaced);
            side += item.Sign * displaced * item.Lightest;
            if (Math.Abs(side) >= Column.ExactLimit / 2) return null;
        }
        return new Row([.. columns], [.. coefficients], double.NegativeInfinity, side)
        {
            Kind = RowKind.Cover,
            IsWhole = true,
        };
    }

    /// <summary>Sign · (column - Lightest), which is 0 or 1.</summary>
    private readonly record struct Item(int Column, int Sign, double Lightest, long Weight, double Value);
}
