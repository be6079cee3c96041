using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Large tables that are posted together: one alone, or lookups through one index.</summary>
/// <param name="Tables">The tables.</param>
/// <param name="Equation">The equation that makes the index a sum of two subscripts, if there is one.</param>
internal sealed record TableGroup(Table[] Tables, Linear? Equation)
{
    public int Index => Tables[0].Operands[0].Variable;

    public long RowCount => Tables.Sum(table => (long)table.RowCount);
}

/// <summary>
/// Decides which tables of a model get a propagator. Clauses learn better, so small tables always become clauses, and
/// those of middle size do, the smallest first, while a budget lasts. A model just over the budget thus differs little
/// from one just under it. A table whose clauses are no larger than its own index is outside the budget.
/// </summary>
internal static class TablePlan
{
    // Within this magnitude, no place in a matrix can overflow.
    private const long LargestIndexPart = 1 << 30;

    // A matrix is held densely, so most of its places must have an entry.
    private const int MostPlacesPerRow = 8;

    public static List<TableGroup> LargeGroups(Model model, Tuning tuning)
    {
        var pairs = model.Constraints.OfType<Table>().Where(table => table.Operands.Length == 2);
        var distinctPairs = pairs.DistinctBy(table => table.Cells);
        HashSet<long[]> keyed = [.. distinctPairs.Where(table => table.HasRisingKeys).Select(table => table.Cells)];
        Table[] tables =
            [.. model.Constraints.OfType<Table>().Where(table => WeightOf(table) > tuning.CellsOfSmallTable)];
        if (tables.Length == 0) return [];
        var equations = model.Constraints.OfType<Linear>()
            .Where(linear => linear is { Relation: Relation.Equal, IsUnconditional: true, Terms.Length: 3 })
            .SelectMany(linear => linear.Terms, (linear, term) => (term.Variable, Equation: linear))
            .ToLookup(entry => entry.Variable, entry => entry.Equation);
        var lookups = tables.Where(IsLookup).GroupBy(table => table.Operands[0].Variable, (index, group) =>
            new TableGroup([.. group], equations[index].FirstOrDefault(sum => IsMatrix(model, sum, [.. group]))));
        var usersOf = tables.CountBy(table => table.Cells).ToDictionary();
        var others = tables.Where(table => !IsLookup(table) && !IsCompactInClauses(table))
            .Select(table => new TableGroup([table], null));
        TableGroup[] groups = [.. lookups.Concat(others).OrderBy(CellsOf)];

        // The further a model is over the budget, the less a few clauses would change, so the budget fades.
        long excess = groups.Where(IsShort).Sum(CellsOf) - tuning.TableCellsInClauses;
        long budget = tuning.TableCellsInClauses - Math.Max(0, excess);
        List<TableGroup> large = [];
        foreach (var group in groups)
        {
            if (IsShort(group) && CellsOf(group) <= budget) budget -= CellsOf(group);
            else large.Add(group);
        }
        return large;

        bool IsLookup(Table table) =>
            table.Operands is [{ IsConstant: false, Scale: 1, Offset: 0 }, _] && keyed.Contains(table.Cells);

        bool IsCompactInClauses(Table table) =>
            table.Operands.Length == 3
            && usersOf[table.Cells] == 1
            && NeedsFewLiterals(model, table, table.RowCount / tuning.RowsPerLiteralInClauses);

        long WeightOf(Table table) => table.Cells.LongLength * (IsLookup(table) ? tuning.LookupCellWeight : 1);

        // An equation in clauses is a table with three cells for each row.
        long CellsOf(TableGroup group) =>
            group.Tables.Sum(WeightOf) + (group.Equation is null ? 0 : 3L * group.Tables[0].RowCount);

        bool IsShort(TableGroup group) => group.RowCount <= tuning.MostRowsInClauses;
    }

    /// <summary>
    /// Whether the values of each of three columns are few, and the rows too once those that differ in one column are
    /// merged, as the letters between two states of an automaton are.
    /// </summary>
    private static bool NeedsFewLiterals(Model model, Table table, int most)
    {
        if (table.Operands.Any(x => model.Domains[x.Variable].Count > most)) return false;
        return model.Shared.Get((table.Cells, most), () => MergesWell(0, 2) || MergesWell(0, 1) || MergesWell(1, 2));

        bool MergesWell(int first, int second)
        {
            HashSet<(long, long)> pairs = [];
            for (int row = 0; row < table.RowCount && pairs.Count <= most; row++)
                pairs.Add((table.Row(row)[first], table.Row(row)[second]));
            return pairs.Count <= most;
        }
    }

    private static bool IsMatrix(Model model, Linear equation, Table[] lookups)
    {
        int index = lookups[0].Operands[0].Variable;
        if (Int128.Abs(equation.Constant) > LargestIndexPart) return false;
        if (!Array.TrueForAll(equation.Terms, IsSmall)) return false;
        var subscripts = Array.FindAll(equation.Terms, term => term.Variable != index);
        if (subscripts.Length != 2 || subscripts[0].Variable == subscripts[1].Variable) return false;
        if (Math.Abs(Array.Find(equation.Terms, term => term.Variable == index).Coefficient) != 1) return false;
        long pairs = model.Domains[subscripts[0].Variable].Count * model.Domains[subscripts[1].Variable].Count;
        return Array.TrueForAll(lookups, IsDense);

        bool IsSmall(Term term) =>
            Math.Abs(term.Coefficient) <= LargestIndexPart
            && model.Domains[term.Variable].Magnitude <= LargestIndexPart;

        bool IsDense(Table lookup) =>
            Math.Max(-lookup.Cells[0], lookup.Cells[^2]) <= LargestIndexPart
            && Math.Max(pairs, lookup.Cells[^2] - lookup.Cells[0]) <= (long)MostPlacesPerRow * lookup.RowCount;
    }
}
