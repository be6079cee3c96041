using System.Diagnostics;
using Isomer.Modeling;

namespace Isomer.Structures.CostNetworks;

/// <summary>A constraint read as a function: whatever values its other variables have, at most one of the output satisfies it.</summary>
internal abstract class Definition(Affine output, int[] inputs, IntSet domain)
{
    public int Variable => output.Variable;

    public int[] Inputs => inputs;

    /// <summary>Takes a constraint in which the variable occurs once, and for a table the index that leaves its column out.</summary>
    public static Definition Of(Constraint constraint, int variable, int[] inputs, IntSet domain, TableIndex? index) => constraint switch
    {
        Linear linear when linear.Guard.Variable != variable => new Solved(linear, variable, inputs, domain),
        Reifiable reifiable => new Decided(reifiable, variable, inputs),
        Table table =>
            new LookedUp(table, index!, Array.FindIndex(table.Operands, operand => operand.Variable == variable), inputs, domain),
        Maximum maximum => new Largest(maximum, inputs, domain),
        Element element => new Selected(element, inputs, domain),
        Arithmetic arithmetic => new Calculated(arithmetic, inputs, domain),
        _ => throw new UnreachableException(),
    };

    /// <summary>Sets the variable from its inputs; false if no value of its domain satisfies the constraint.</summary>
    public bool TryApply(long[] values)
    {
        if (!TryCompute(values, out long result) || !Limits.Fits(result)) return false;
        result -= output.Offset;
        if (output.Scale != 1)
        {
            (result, long remainder) = Math.DivRem(result, output.Scale);
            if (remainder != 0) return false;
        }
        values[output.Variable] = result;
        return domain.IsRange ? result >= domain.Min && result <= domain.Max : domain.Contains(result);
    }

    protected abstract bool TryCompute(long[] values, out long result);

    private sealed class Solved(Linear equation, int variable, int[] inputs, IntSet domain)
        : Definition(Affine.Of(variable), inputs, domain)
    {
        private readonly Term[] others = Array.FindAll(equation.Terms, term => term.Variable != variable);
        private readonly long coefficient = Array.Find(equation.Terms, term => term.Variable == variable).Coefficient;

        protected override bool TryCompute(long[] values, out long result)
        {
            var rest = equation.Constant;
            foreach (var (other, weight) in others) rest -= Math.BigMul(weight, values[other]);
            var (quotient, remainder) = coefficient == 1 ? (rest, 0) : coefficient == -1 ? (-rest, 0) : Int128.DivRem(rest, coefficient);
            result = (long)quotient;
            return remainder == 0 && result == quotient;
        }
    }

    private sealed class Decided(Reifiable constraint, int variable, int[] inputs)
        : Definition(Affine.Of(variable), inputs, IntSet.Boolean)
    {
        protected override bool TryCompute(long[] values, out long result)
        {
            values[Variable] = 0;
            result = SolutionChecker.Holds(constraint, values) ? 0 : 1;
            return true;
        }
    }

    private sealed class LookedUp(Table table, TableIndex index, int column, int[] inputs, IntSet domain)
        : Definition(table.Operands[column], inputs, domain)
    {
        protected override bool TryCompute(long[] values, out long result)
        {
            int row = index.Find(values);
            result = row < 0 ? 0 : table.Row(row)[column];
            return row >= 0;
        }
    }

    private sealed class Largest(Maximum maximum, int[] inputs, IntSet domain) : Definition(maximum.Result, inputs, domain)
    {
        protected override bool TryCompute(long[] values, out long result)
        {
            result = long.MinValue;
            foreach (var operand in maximum.Operands) result = Math.Max(result, operand.ValueIn(values));
            return true;
        }
    }

    private sealed class Selected(Element element, int[] inputs, IntSet domain) : Definition(element.Result, inputs, domain)
    {
        protected override bool TryCompute(long[] values, out long result)
        {
            long index = element.Index.ValueIn(values);
            bool exists = index >= 1 && index <= element.Entries.Length;
            result = exists ? element.Entries[index - 1].ValueIn(values) : 0;
            return exists;
        }
    }

    // Presolve leaves only products and powers.
    private sealed class Calculated(Arithmetic arithmetic, int[] inputs, IntSet domain) : Definition(arithmetic.Result, inputs, domain)
    {
        protected override bool TryCompute(long[] values, out long result)
        {
            var (x, y) = (arithmetic.Left.ValueIn(values), arithmetic.Right.ValueIn(values));
            long? value = arithmetic.Operation == Operation.Times ? IntMath.SaturatingProduct(x, y) : IntMath.SaturatingPower(x, y);
            result = value ?? 0;
            return value is not null;
        }
    }
}
