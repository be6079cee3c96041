namespace Isomer.Modeling;

/// <summary>
/// A constraint read as a function: whatever values its inputs have, at most one value of the variable satisfies it.
/// It keeps no state, so threads can share it.
/// </summary>
internal abstract class Definition
{
    private readonly Affine output;
    private readonly IntSet domain;

    private Definition(Signature signature, Affine output)
    {
        Constraint = signature.Constraint;
        Inputs = signature.Inputs;
        domain = signature.Domain;
        this.output = output;
    }

    public int Variable => output.Variable;

    public Constraint Constraint { get; }

    /// <summary>The other variables of the constraint, in ascending order and without variable 0.</summary>
    public int[] Inputs { get; }

    /// <summary>Null if the constraint is not known to be a function for the variable.</summary>
    public static Definition? Of(Model model, Constraint constraint, int variable)
    {
        if (variable == 0 || constraint is IOnFloats || InputsOf(constraint, variable) is not { } inputs) return null;
        var domain = model.Domains[variable];
        var signature = new Signature(constraint, inputs, domain);
        switch (constraint)
        {
            case Reifiable { IsEquivalence: true } reified when reified.Guard.Variable == variable:
                return TellsValuesApart(reified.Guard, domain) ? new Truth(signature, variable) : null;
            case Parity { IsUnconditional: true } parity:
                var own = Array.Find(parity.Conditions, condition => condition.Variable == variable);
                return TellsValuesApart(own, domain) ? new Truth(signature, variable) : null;
            case Linear { IsUnconditional: true, Relation: Relation.Equal } equation:
                var term = Array.Find(equation.Terms, term => term.Variable == variable);
                return term.Coefficient != 0 ? new Sum(signature, equation, term) : null;
            case Table table:
                int column = Array.FindIndex(table.Operands, operand => operand.Variable == variable);
                var index = TableIndex.Create(table, model, column);
                return index is null ? null : new Lookup(signature, table, index, column);
            case Maximum { Operands.Length: > 0 } maximum when maximum.Result.Variable == variable:
                return new Largest(signature, maximum);
            case Element element when element.Result.Variable == variable:
                return new Entry(signature, element);
            case Arithmetic arithmetic when arithmetic.Result.Variable == variable:
                return new Calculation(signature, arithmetic);
            default:
                return null;
        }
    }

    /// <summary>The result of a maximum, an element or a product.</summary>
    public static Affine? ResultOf(Constraint constraint) => constraint switch
    {
        Maximum maximum => maximum.Result,
        Arithmetic { Operation: Operation.Times } product => product.Result,
        Element element => element.Result,
        _ => null,
    };

    /// <summary>Gives each variable in turn its value. One that has none gets one that a check will reject.</summary>
    public static void Evaluate(ReadOnlySpan<Definition> definitions, long[] values)
    {
        foreach (var definition in definitions) definition.TryEvaluate(values);
    }

    /// <summary>Sets the variable from its inputs; false if no value of its domain satisfies the constraint.</summary>
    public bool TryApply(long[] values)
    {
        if (!TryEvaluate(values)) return false;
        long value = values[Variable];
        return domain.IsRange ? value >= domain.Min && value <= domain.Max : domain.Contains(value);
    }

    /// <summary>
    /// Sets the variable from its inputs, whatever its domain says. If no integer satisfies the constraint, it returns
    /// false and sets a rounded or saturated value where there is one, and an arbitrary one otherwise.
    /// </summary>
    public bool TryEvaluate(long[] values)
    {
        bool exists = TryCompute(values, out long result) && Limits.Fits(result);
        long value = result - output.Offset;
        if (output.Scale != 1)
        {
            (value, long remainder) = Math.DivRem(value, output.Scale);
            exists &= remainder == 0;
        }
        values[Variable] = value;
        return exists;
    }

    /// <summary>Computes the output operand, saturated as by <see cref="IntMath"/>.</summary>
    protected abstract bool TryCompute(long[] values, out long result);

    private static bool TellsValuesApart(Condition condition, IntSet domain) =>
        domain.IsBoolean && condition.HoldsAt(0) != condition.HoldsAt(1);

    /// <summary>Null unless the variable occurs exactly once.</summary>
    private static int[]? InputsOf(Constraint constraint, int variable)
    {
        List<int> mentioned = [];
        constraint.CollectVariables(mentioned);
        if (!mentioned.Remove(variable) || mentioned.Contains(variable)) return null;
        mentioned.Sort();
        int count = 0;
        int previous = 0;
        for (int i = 0; i < mentioned.Count; i++)
        {
            if (mentioned[i] == previous) continue;
            previous = mentioned[i];
            mentioned[count++] = previous;
        }
        mentioned.RemoveRange(count, mentioned.Count - count);
        return [.. mentioned];
    }

    private readonly record struct Signature(Constraint Constraint, int[] Inputs, IntSet Domain);

    private sealed class Sum(Signature signature, Linear equation, Term own)
        : Definition(signature, Affine.Of(own.Variable))
    {
        private readonly Term[] others = Array.FindAll(equation.Terms, term => term.Variable != own.Variable);

        protected override bool TryCompute(long[] values, out long result)
        {
            var rest = equation.Constant;
            foreach (var (variable, weight) in others) rest -= Math.BigMul(weight, values[variable]);
            var (quotient, remainder) = own.Coefficient switch
            {
                1 => (rest, Int128.Zero),
                -1 => (-rest, Int128.Zero),
                _ => Int128.DivRem(rest, own.Coefficient),
            };
            result = IntMath.Saturate(quotient);
            return remainder == 0;
        }
    }

    /// <summary>A Boolean of which exactly one value satisfies the constraint.</summary>
    private sealed class Truth(Signature signature, int variable) : Definition(signature, Affine.Of(variable))
    {
        protected override bool TryCompute(long[] values, out long result)
        {
            values[Variable] = 0;
            result = SolutionChecker.Holds(Constraint, values) ? 0 : 1;
            return true;
        }
    }

    private sealed class Lookup(Signature signature, Table table, TableIndex index, int column)
        : Definition(signature, table.Operands[column])
    {
        protected override bool TryCompute(long[] values, out long result)
        {
            int row = index.Find(values);
            result = row < 0 ? 0 : table.Row(row)[column];
            return row >= 0;
        }
    }

    private sealed class Largest(Signature signature, Maximum maximum) : Definition(signature, maximum.Result)
    {
        protected override bool TryCompute(long[] values, out long result)
        {
            result = -IntMath.Saturated;
            foreach (var operand in maximum.Operands) result = Math.Max(result, operand.ValueIn(values));
            return true;
        }
    }

    private sealed class Entry(Signature signature, Element element) : Definition(signature, element.Result)
    {
        protected override bool TryCompute(long[] values, out long result)
        {
            long position = element.Index.ValueIn(values);
            bool exists = position >= 1 && position <= element.Entries.Length;
            result = exists ? element.Entries[position - 1].ValueIn(values) : 0;
            return exists;
        }
    }

    private sealed class Calculation(Signature signature, Arithmetic arithmetic)
        : Definition(signature, arithmetic.Result)
    {
        protected override bool TryCompute(long[] values, out long result)
        {
            long x = arithmetic.Left.ValueIn(values);
            long y = arithmetic.Right.ValueIn(values);
            long? value = arithmetic.Operation switch
            {
                Operation.Times => IntMath.SaturatingProduct(x, y),
                Operation.Power => IntMath.SaturatingPower(x, y),
                Operation.Divide => y == 0 ? null : x / y,
                _ => y == 0 ? null : x % y,
            };
            result = value ?? 0;
            return value is not null;
        }
    }
}
