using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Tables for local search: lookups in an array over all tuples, if that is not much longer.</summary>
internal static class TableGates
{
    private const int MostTuplesPerRow = 16, FewTuples = 1024, MostTuples = 1 << 24;

    public static void Add(Table table, EvaluatorBuilder gates)
    {
        int output = Array.FindIndex(table.Operands, operand => gates.Defines(operand.Variable));
        if (table.RowCount == 0) gates.Penalise(Affine.Constant(1));
        else if (!TryLookUp(table, output, gates)) gates.Penalise(new NearestRow(table, gates.Read(table.Operands)));
    }

    /// <summary>The output column, if there is one, must be a function of the others.</summary>
    private static bool TryLookUp(Table table, int output, EvaluatorBuilder gates)
    {
        var dense = gates.Shared.Get((table.Cells, table.Operands.Length, output), () => Spread(table, output));
        if (dense is null) return false;
        var key = new GateSum();
        long stride = dense.Results.Length;
        foreach (var (column, min, radix) in dense.Digits)
        {
            var value = gates.Read(table.Operands[column]);
            stride /= radix;
            key.Add(stride, value).Add(-stride, Affine.Constant(min));
            gates.Require(new GateSum(value), min, min + radix - 1);
        }
        if (MayMiss()) gates.Penalise(gates.Lookup(key, dense.IsMissing));
        if (output >= 0) gates.Equate(table.Operands[output], gates.Lookup(key, dense.Results));
        return true;

        bool MayMiss()
        {
            if (dense.Digits is not [var only]) return dense.Gaps.Length > 0;
            var value = gates.Read(table.Operands[only.Column]);
            return Array.Exists(dense.Gaps, code => gates.MayEqual(value, only.Min + code));
        }
    }

    /// <summary>Null if there are too many tuples.</summary>
    private static DenseTable? Spread(Table table, int output)
    {
        Digit[] digits = [.. Enumerable.Range(0, table.Operands.Length).Where(i => i != output).Select(DigitOf)];
        long tuples = digits.Aggregate(1L, (product, digit) => IntMath.SaturatingProduct(product, digit.Radix));
        if (tuples > Math.Min(MostTuples, FewTuples + ((long)MostTuplesPerRow * table.RowCount))) return null;

        // A tuple without a row gets the result of the first, so that the result stays in its domain.
        long[] isMissing = new long[tuples], results = new long[tuples];
        Array.Fill(isMissing, 1);
        if (output >= 0) Array.Fill(results, table.Row(0)[output]);
        for (int row = 0; row < table.RowCount; row++)
        {
            long code = 0;
            foreach (var digit in digits) code = (code * digit.Radix) + (table.Row(row)[digit.Column] - digit.Min);
            isMissing[code] = 0;
            if (output >= 0) results[code] = table.Row(row)[output];
        }
        int[] gaps = [.. Enumerable.Range(0, (int)tuples).Where(code => isMissing[code] == 1)];
        return new DenseTable(digits, results, isMissing, gaps);

        Digit DigitOf(int column)
        {
            long min = long.MaxValue, max = long.MinValue;
            for (int cell = column; cell < table.Cells.Length; cell += table.Operands.Length)
            {
                min = Math.Min(min, table.Cells[cell]);
                max = Math.Max(max, table.Cells[cell]);
            }
            return new Digit(column, min, checked(max - min + 1));
        }
    }

    /// <summary>A column as one place of a number in mixed radix.</summary>
    private readonly record struct Digit(int Column, long Min, long Radix);

    /// <summary>For the number of each tuple its result, and whether it lacks a row; and those that do.</summary>
    private sealed record DenseTable(Digit[] Digits, long[] Results, long[] IsMissing, int[] Gaps);

    /// <summary>The fewest operands that differ from a row.</summary>
    private sealed class NearestRow(Table table, Affine[] operands) : Measure(operands)
    {
        public override int Effort => table.Cells.Length / 2;

        public override long Violation()
        {
            int fewest = Values.Length;
            for (int row = 0; row < table.RowCount && fewest > 0; row++)
            {
                var cells = table.Row(row);
                int differences = 0;
                for (int i = 0; i < cells.Length && differences < fewest; i++)
                    if (cells[i] != Values[i]) differences++;
                fewest = differences;
            }
            return fewest;
        }
    }
}
