using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Tables for local search: lookups in an array over all tuples, if that is not much longer.</summary>
internal static class TableGates
{
    private const int MostTuplesPerRow = 64, FewTuples = 4096, MostTuples = 1 << 24;

    public static void Add(Table table, EvaluatorBuilder gates)
    {
        int output = Array.FindIndex(table.Operands, operand => gates.Defines(operand.Variable));
        if (table.RowCount == 0) gates.Penalise(Affine.Constant(1));
        else if (!TryLookUp(table, output, gates)) gates.Penalise(new NearestRow(table, gates.Read(table.Operands)));
    }

    /// <summary>The output column, if there is one, must be a function of the others.</summary>
    private static bool TryLookUp(Table table, int output, EvaluatorBuilder gates)
    {
        Digit[] digits = [.. Enumerable.Range(0, table.Operands.Length).Where(i => i != output).Select(DigitOf)];
        long tuples = digits.Aggregate(1L, (product, digit) => IntMath.SaturatingProduct(product, digit.Radix));
        if (tuples > Math.Min(MostTuples, FewTuples + ((long)MostTuplesPerRow * table.RowCount))) return false;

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

        var key = new GateSum();
        long stride = tuples;
        foreach (var digit in digits)
        {
            stride /= digit.Radix;
            key.Add(stride, digit.Value).Add(-stride, Affine.Constant(digit.Min));
            gates.Require(new GateSum(digit.Value), digit.Min, digit.Min + digit.Radix - 1);
        }
        if (digits is [var only])
        {
            for (int code = 0; code < tuples; code++)
                if (isMissing[code] == 1 && !gates.MayEqual(only.Value, only.Min + code)) isMissing[code] = 0;
        }
        if (isMissing.Contains(1)) gates.Penalise(gates.Lookup(key, isMissing));
        if (output >= 0) gates.Equate(table.Operands[output], gates.Lookup(key, results));
        return true;

        Digit DigitOf(int column)
        {
            long min = long.MaxValue, max = long.MinValue;
            for (int cell = column; cell < table.Cells.Length; cell += table.Operands.Length)
            {
                min = Math.Min(min, table.Cells[cell]);
                max = Math.Max(max, table.Cells[cell]);
            }
            return new Digit(column, gates.Read(table.Operands[column]), min, checked(max - min + 1));
        }
    }

    /// <summary>A column as one place of a number in mixed radix.</summary>
    private readonly record struct Digit(int Column, Affine Value, long Min, long Radix);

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
