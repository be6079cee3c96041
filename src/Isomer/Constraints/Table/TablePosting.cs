using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Posts small tables as clauses, and large ones as propagators over data that all kernels share. Those wait until all
/// else is posted, which shows whose values have literals.
/// </summary>
internal sealed class TablePosting
{
    private readonly Kernel kernel;
    private readonly Encoding encoding;
    private readonly Model model;
    private readonly List<TableGroup> groups;
    private readonly HashSet<Constraint> largeTables = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<Constraint> privateEquations = new(ReferenceEqualityComparer.Instance);

    // The variables whose single values matter: to the search, or to several groups.
    private readonly HashSet<int> wantedByValue = [];

    public TablePosting(Kernel kernel, Encoding encoding, Model model)
    {
        this.kernel = kernel;
        this.encoding = encoding;
        this.model = model;
        groups = TablePlan.LargeGroups(model, kernel.Tuning);
        if (groups.Count == 0) return;
        largeTables.UnionWith(groups.SelectMany(group => group.Tables));
        FindPrivateEquations();
        wantedByValue.UnionWith(model.Search.Variables());
        HashSet<int> seen = [];
        foreach (var group in groups)
        {
            var variables = group.Tables.SelectMany(table => table.Operands).Select(x => x.Variable).Distinct();
            wantedByValue.UnionWith(variables.Where(variable => !seen.Add(variable)));
        }
    }

    /// <summary>Whether an equation only computes the index of large lookups, which then needs no literals.</summary>
    public bool IsPrivateIndex(Linear equation) => privateEquations.Count > 0 && privateEquations.Contains(equation);

    public void Post(Table table)
    {
        if (!largeTables.Contains(table)) TableClauses.Post(kernel, encoding.Views(table.Operands), table.Cells);
    }

    public void Finish()
    {
        // Subscripts get their literals first, since one may be the result of another lookup.
        var subscripts = groups.Where(group => group.Equation is not null).SelectMany(SubscriptsOf);
        foreach (var term in subscripts) kernel.Store.EnsureEncoded(encoding.View(term.Variable).Var);
        int matrixCount = groups.Sum(group => group.Equation is null ? 0 : group.Tables.Length);
        foreach (var group in groups)
        {
            if (group.Equation is null) PostJoined(group.Tables);
            else Array.ForEach(group.Tables, lookup => PostMatrix(group, lookup, matrixCount));
        }
    }

    private static IEnumerable<Term> SubscriptsOf(TableGroup group) =>
        group.Equation!.Terms.Where(term => term.Variable != group.Index);

    /// <summary>For each place from the first key on, the position of its result.</summary>
    private static int[] EntriesOf(Table lookup, TableColumn results)
    {
        long firstKey = lookup.Cells[0];
        int[] entries = new int[lookup.Cells[^2] - firstKey + 1];
        Array.Fill(entries, MatrixLookup.NoEntry);
        for (int row = 0; row < lookup.RowCount; row++) entries[lookup.Row(row)[0] - firstKey] = results.Positions[row];
        return entries;
    }

    private void FindPrivateEquations()
    {
        if (groups.TrueForAll(group => group.Equation is null)) return;
        int[] uses = model.CountUses();
        foreach (var group in groups)
        {
            if (group.Equation is not null && uses[group.Index] == group.Tables.Length + 1)
                privateEquations.Add(group.Equation);
        }
    }

    private TableColumn ColumnOf(Table table, int column)
    {
        int arity = table.Operands.Length;
        return model.Shared.Get((table.Cells, arity, column), () => new TableColumn(table.Cells, arity, column));
    }

    /// <summary>An operand gets literals if it has them already, or if each would stand for many rows.</summary>
    private TableOperand OperandOf(Affine operand, TableColumn column)
    {
        var x = encoding.View(operand);
        var tuning = kernel.Tuning;
        long size = kernel.Store.Size(x.Var);
        bool hasManyRowsEach = size <= column.Positions.Length / tuning.RowsPerValue;
        bool isWanted = hasManyRowsEach || wantedByValue.Contains(operand.Variable);
        bool isByValue = (isWanted && size <= tuning.LargestEncodedColumn) || kernel.Store.IsEncoded(x.Var);
        return isByValue ? TableOperand.OnValues(kernel, x, column.Values) : TableOperand.OnBounds(x, column.Values);
    }

    /// <summary>
    /// Lookups with the same keys become one table, so that a reason can lead from one result to another without
    /// naming values of the index.
    /// </summary>
    private void PostJoined(Table[] tables)
    {
        var first = tables[0];
        List<(Affine Operand, TableColumn Column)> parts =
            [.. first.Operands.Select((x, i) => (x, ColumnOf(first, i)))];
        foreach (var lookup in tables.Skip(1))
        {
            bool hasSameKeys = Sequences.AreEqual(ColumnOf(lookup, 0).Values, parts[0].Column.Values);
            if (hasSameKeys) parts.Add((lookup.Operands[1], ColumnOf(lookup, 1)));
            else PostJoined([lookup]);
        }
        TableOperand[] operands = [.. parts.Select(part => OperandOf(part.Operand, part.Column))];
        kernel.Add(new CompactTable(kernel.Store, operands, [.. parts.Select(part => part.Column)]));
    }

    private void PostMatrix(TableGroup group, Table lookup, int matrixCount)
    {
        var results = ColumnOf(lookup, 1);
        long firstKey = lookup.Cells[0];
        int[] entries = model.Shared.Get(results, () => EntriesOf(lookup, results));

        var equation = group.Equation!;
        long sign = Array.Find(equation.Terms, term => term.Variable == group.Index).Coefficient;
        var rows = SubscriptOf(SubscriptsOf(group).First(), (sign * (long)equation.Constant) - firstKey);
        var across = SubscriptOf(SubscriptsOf(group).Last(), 0);
        var tuning = kernel.Tuning;
        var policy = new ThrottlePolicy(tuning.MatrixScanReward, 4 * tuning.MatrixScanReward)
        {
            WorkShare = tuning.MatrixScanShare / matrixCount,
            Reserve = 1 + (tuning.MatrixScanReserve / matrixCount),
            SkipsAtRoot = true,
        };
        var throttle = new Throttle(kernel.Store, tuning, policy);
        throttle.Owe(entries.Length);
        var result = encoding.View(lookup.Operands[1]);
        bool isByValue = wantedByValue.Contains(lookup.Operands[1].Variable) || kernel.Store.IsEncoded(result.Var);
        var operand = isByValue
            ? OperandOf(lookup.Operands[1], results)
            : TableOperand.OnBounds(result, results.Values);
        kernel.Add(new MatrixLookup(kernel.Store, rows, across, entries, operand, throttle));

        Subscript SubscriptOf(Term term, long origin)
        {
            var domain = model.Domains[term.Variable];
            long stride = -sign * term.Coefficient;
            long[] values = model.Shared.Get(domain, () => domain.Values.ToArray());
            long[] steps = model.Shared.Get(
                (values, origin, stride), () => Array.ConvertAll(values, value => origin + (stride * value)));
            return new Subscript(TableOperand.OnValues(kernel, encoding.View(term.Variable), values), steps);
        }
    }
}
