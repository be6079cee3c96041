namespace Isomer.Modeling;

/// <summary>A constraint that leaves a variable at most one value once its other variables are fixed.</summary>
internal readonly record struct Definition(int Variable, Constraint Constraint)
{
    /// <summary>Whether the constraint, in which the variable must occur once, is of that kind.</summary>
    public bool IsFunctional(IntSet domain)
    {
        int variable = Variable;
        return Constraint switch
        {
            Reifiable { IsEquivalence: true } reified => domain.IsBoolean && reified.Guard.Variable == variable,
            Parity parity => parity.IsUnconditional && domain.IsBoolean,
            Linear linear => linear is { IsUnconditional: true, Relation: Relation.Equal },
            Table { Operands: [var x, _] } table =>
                Enumerable.Range(0, table.RowCount).DistinctBy(row => table.Row(row)[x.Variable == variable ? 1 : 0])
                    .Count() == table.RowCount,
            _ => ResultOf(Constraint)?.Variable == variable,
        };
    }

    /// <summary>Gives each variable in turn its value. One that has none gets some value, which a check will reject.</summary>
    public static void Evaluate(ReadOnlySpan<Definition> definitions, long[] values)
    {
        foreach (var definition in definitions) values[definition.Variable] = definition.ValueIn(values);
    }

    public static Affine? ResultOf(Constraint constraint) => constraint switch
    {
        Maximum maximum => maximum.Result,
        Arithmetic { Operation: Operation.Times } product => product.Result,
        Element element => element.Result,
        _ => null,
    };

    private long ValueIn(long[] values)
    {
        switch (Constraint)
        {
            case Linear { IsEquivalence: false } linear:
                var (rest, weight) = (linear.Constant, 1L);
                foreach (var (variable, coefficient) in linear.Terms)
                {
                    if (variable == Variable) weight = coefficient;
                    else rest -= Math.BigMul(coefficient, values[variable]);
                }
                return IntMath.Saturate(rest / weight);
            case Maximum maximum:
                long largest = long.MinValue;
                foreach (var operand in maximum.Operands) largest = Math.Max(largest, operand.ValueIn(values));
                return Solve(maximum.Result, largest);
            case Arithmetic product:
                return Solve(product.Result, IntMath.SaturatingProduct(product.Left.ValueIn(values), product.Right.ValueIn(values)));
            case Element element:
                long position = Math.Clamp(element.Index.ValueIn(values), 1, element.Entries.Length);
                return Solve(element.Result, element.Entries[position - 1].ValueIn(values));
            case Table table:
                int own = table.Operands[0].Variable == Variable ? 0 : 1, row = 0;
                while (row < table.RowCount - 1 && table.Row(row)[1 - own] != table.Operands[1 - own].ValueIn(values)) row++;
                return Solve(table.Operands[own], table.Row(row)[own]);
            default:
                values[Variable] = 0;
                return SolutionChecker.Holds(Constraint, values) ? 0 : 1;
        }
    }

    private static long Solve(Affine operand, long value) => (value - operand.Offset) / operand.Scale;
}
