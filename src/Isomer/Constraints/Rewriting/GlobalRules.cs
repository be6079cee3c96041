using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Applies what the global constraints say of domains, and drops their parts that no longer matter.</summary>
internal sealed class GlobalRules(Workspace workspace)
{
    private const int LargestCountedDomain = 64;

    private readonly Variables variables = workspace.Variables;

    public Constraint? Simplify(Element element)
    {
        variables.Restrict(element.Index, IntSet.Range(1, element.Entries.Length));
        if (variables.IsInfeasible) return null;
        var (index, result) = (variables.Resolve(element.Index), variables.Resolve(element.Result));
        var entries = variables.Resolve(element.Entries);
        if (index.IsConstant) return Linear.Difference(entries[index.Offset - 1], result, Relation.Equal);

        List<long> possible = [];
        List<Interval> reachable = [];
        bool allConstant = true;
        foreach (long position in variables.Values(index))
        {
            var entry = entries[position - 1];
            var (min, max) = (variables.Min(entry), variables.Max(entry));
            if (entry.IsConstant ? !variables.Contains(result, entry.Offset) : min > variables.Max(result) || max < variables.Min(result)) continue;
            possible.Add(position);
            reachable.Add(new Interval(min, max));
            allConstant &= entry.IsConstant;
        }
        if (allConstant)
            return new Table([index, result], [.. possible.SelectMany(position => new[] { position, entries[position - 1].Offset })]);
        if (possible.Count < variables.Size(index)) variables.Restrict(index, IntSet.Of(possible));
        variables.Restrict(result, IntSet.Of(reachable));
        return new Element(index, entries, result);
    }

    public Constraint? Simplify(Table table)
    {
        var operands = variables.Resolve(table.Operands);
        // The table is restated over the variables themselves, each once.
        int[] columns = [.. operands.Where(operand => !operand.IsConstant).Select(operand => operand.Variable).Distinct()];
        int[] columnOf = Array.ConvertAll(operands, operand => Array.IndexOf(columns, operand.Variable));
        List<long> cells = [];
        long[] tuple = new long[columns.Length];
        int rows = 0;
        for (int row = 0; row < table.RowCount; row++)
        {
            if (!TryRestate(table.Row(row), operands, columnOf, tuple)) continue;
            cells.AddRange(tuple);
            rows++;
        }
        if (rows == 0) return new Clause();
        for (int column = 0; column < columns.Length; column++)
            variables.Restrict(Affine.Of(columns[column]),
                IntSet.Of(Enumerable.Range(0, rows).Select(row => cells[(row * columns.Length) + column])));
        if (columns.Length <= 1) return null;
        if (columns is [var x, var y] && AsLine(x, y, cells) is { } line) return line;
        return new Table(Array.ConvertAll(columns, Affine.Of), cells.SequenceEqual(table.Cells) ? table.Cells : [.. cells]);
    }

    public Constraint? Simplify(AllDifferent distinct)
    {
        var operands = variables.Resolve(distinct.Operands);
        if (operands.Distinct().Count() < operands.Length) return new Clause();
        var taken = IntSet.Of(operands.Where(operand => operand.IsConstant).Select(operand => operand.Offset));
        if (!taken.IsEmpty)
        {
            var free = taken.Complement();
            operands = Array.FindAll(operands, operand => !operand.IsConstant);
            foreach (var operand in operands) variables.Restrict(operand, free);
        }
        if (IsCrowded(operands)) return new Clause();
        return operands.Length switch
        {
            < 2 => null,
            2 => Linear.Difference(operands[0], operands[1], Relation.NotEqual),
            _ => distinct with { Operands = operands },
        };
    }

    public Constraint Simplify(Cardinality cardinality)
    {
        var operands = variables.Resolve(cardinality.Operands);
        foreach (var (value, count) in cardinality.Values.Zip(cardinality.Counts))
            variables.Restrict(count, operands.Count(operand => operand == Affine.Constant(value)),
                operands.Count(operand => variables.Contains(operand, value)));
        return cardinality with { Operands = operands, Counts = variables.Resolve(cardinality.Counts) };
    }

    /// <summary>Leaves vectors of one length, without the positions that cannot decide their order.</summary>
    public Constraint? Simplify(Lex lex)
    {
        bool isStrict = lex.Left.Length == lex.Right.Length ? lex.IsStrict : lex.Left.Length > lex.Right.Length;
        List<Affine> left = [], right = [];
        foreach (var (x, y) in variables.Resolve(lex.Left).Zip(variables.Resolve(lex.Right)).Where(pair => pair.First != pair.Second))
        {
            if (variables.Max(x) < variables.Min(y) || variables.Min(x) > variables.Max(y))
            {
                isStrict = variables.Min(x) > variables.Max(y);
                break;
            }
            left.Add(x);
            right.Add(y);
        }
        return left.Count switch
        {
            0 => isStrict ? new Clause() : null,
            1 => Linear.Difference(left[0], right[0], Relation.AtMost, isStrict ? -1 : 0),
            _ => new Lex([.. left], [.. right], isStrict),
        };
    }

    public Constraint? Simplify(Cumulative cumulative)
    {
        if (cumulative.Jobs.Length > 0) variables.Restrict(cumulative.Capacity, 0, Bound.PlusInfinity);
        List<Job> jobs = [];
        foreach (var (start, duration, usage) in cumulative.Jobs)
        {
            variables.Restrict(duration, 0, Bound.PlusInfinity);
            variables.Restrict(usage, 0, Bound.PlusInfinity);
            var job = new Job(variables.Resolve(start), variables.Resolve(duration), variables.Resolve(usage));
            if (variables.Max(job.Duration) > 0 && variables.Max(job.Usage) > 0) jobs.Add(job);
        }
        return jobs.Count == 0 ? null : new Cumulative([.. jobs], variables.Resolve(cumulative.Capacity));
    }

    /// <summary>The equation of a table of two columns whose rows lie on a line on which one can be a view of the other.</summary>
    private static Linear? AsLine(int x, int y, List<long> cells)
    {
        if (cells.Count < 6) return null;
        var (run, rise) = (cells[2] - cells[0], cells[3] - cells[1]);
        if (run == 0 || rise == 0) return null;
        long factor = IntMath.Gcd(run, rise);
        (run, rise) = (run / factor, rise / factor);
        if (Math.Min(Math.Abs(run), Math.Abs(rise)) > 1 || Math.Max(Math.Abs(run), Math.Abs(rise)) > int.MaxValue) return null;
        Int128 LevelAt(int start) => Math.BigMul(rise, cells[start]) - Math.BigMul(run, cells[start + 1]);
        for (int start = 4; start < cells.Count; start += 2)
            if (LevelAt(start) != LevelAt(0)) return null;
        return new Linear([new(x, rise), new(y, -run)], Relation.Equal, LevelAt(0));
    }

    /// <summary>Whether the operands with the smallest domains outnumber their values.</summary>
    private bool IsCrowded(Affine[] operands)
    {
        HashSet<long> values = [];
        int count = 0, largest = Math.Min(operands.Length, LargestCountedDomain);
        foreach (var operand in operands.Where(x => variables.Size(x) < largest).OrderBy(variables.Size))
        {
            values.UnionWith(variables.Values(operand));
            if (++count > values.Count) return true;
        }
        return false;
    }

    private bool TryRestate(ReadOnlySpan<long> row, Affine[] operands, int[] columnOf, long[] tuple)
    {
        for (int i = 0; i < row.Length; i++)
        {
            if (!variables.Contains(operands[i], row[i])) return false;
            if (columnOf[i] >= 0) tuple[columnOf[i]] = operands[i].EqualTo(row[i]).Value;
        }
        for (int i = 0; i < row.Length; i++)
            if (columnOf[i] >= 0 && operands[i].ValueAt(tuple[columnOf[i]]) != row[i]) return false;
        return true;
    }
}
