using Isomer.Modeling;
using static Isomer.FlatZinc.GlobalArguments;

namespace Isomer.FlatZinc;

/// <summary>The constraints that FlatZinc may name, and what each means in the model.</summary>
internal sealed class Builtins
{
    private readonly Dictionary<string, Signature> signatures = [];

    public Builtins()
    {
        AddIntegerConstraints();
        AddBooleanConstraints();
        AddSetConstraints();
        AddFloatConstraints();
        AddGlobalConstraints();
        AddGraphConstraints();
    }

    private enum Reification : byte
    {
        None,
        Half,
        Full,

        /// <summary>Full if there is one more argument, as for bool_xor.</summary>
        ByArity,
    }

    public IEnumerable<string> Names => signatures.Keys;

    public void Post(Arguments arguments)
    {
        if (!signatures.TryGetValue(arguments.Name, out var signature))
            throw new ModelException(
                $"unknown constraint '{arguments.Name}': flatten the model with 'minizinc --solver isomer'");
        var (arity, reification, build) = signature;
        if (reification == Reification.ByArity)
            reification = arguments.Count == arity ? Reification.None : Reification.Full;
        arguments.RequireCount(reification == Reification.None ? arity : arity + 1);

        var constraint = build(arguments);
        bool isFull = reification == Reification.Full;
        if (reification != Reification.None)
            constraint = (Reifiable)constraint with { Guard = arguments.Condition(arity), IsEquivalence = isFull };
        arguments.Post(constraint);
    }

    private static Linear Sum(Arguments a, Affine[] operands, Relation relation)
    {
        long[] coefficients = a.Coefficients(0);
        a.RequireSameLength(0, 1);
        var linear = a[2].IsConstantInt
            ? Linear.Of(coefficients, operands, relation, a.Constant(2))
            : Linear.Of([.. coefficients, -1], [.. operands, a.Int(2)], relation, 0);
        return a.PrefersDomainPropagation ? linear with { PrefersDomainPropagation = true } : linear;
    }

    private static Maximum Minimum(Affine[] operands, Affine result) =>
        new(Array.ConvertAll(operands, operand => -operand), -result);

    private void AddIntegerConstraints()
    {
        AddRelation("int_eq", 2, a => Linear.Difference(a.Summand(0), a.Summand(1), Relation.Equal));
        AddRelation("int_ne", 2, a => Linear.Difference(a.Summand(0), a.Summand(1), Relation.NotEqual));
        AddRelation("int_le", 2, a => Linear.Difference(a.Summand(0), a.Summand(1), Relation.AtMost));
        AddRelation("int_lt", 2, a => Linear.Difference(a.Summand(0), a.Summand(1), Relation.AtMost, -1));
        AddRelation("int_ge", 2, a => Linear.Difference(a.Summand(1), a.Summand(0), Relation.AtMost));
        AddRelation("int_gt", 2, a => Linear.Difference(a.Summand(1), a.Summand(0), Relation.AtMost, -1));
        AddRelation("int_lin_eq", 3, a => Sum(a, a.Ints(1), Relation.Equal));
        AddRelation("int_lin_ne", 3, a => Sum(a, a.Ints(1), Relation.NotEqual));
        AddRelation("int_lin_le", 3, a => Sum(a, a.Ints(1), Relation.AtMost));
        Add("int_plus", 3, a => Linear.Of([1, 1, -1], [a.Summand(0), a.Summand(1), a.Summand(2)], Relation.Equal, 0));
        Add("int_times", 3, a => new Arithmetic(Operation.Times, a.Int(0), a.Int(1), a.Int(2)));
        Add("int_div", 3, a => new Arithmetic(Operation.Divide, a.Int(0), a.Int(1), a.Int(2)));
        Add("int_mod", 3, a => new Arithmetic(Operation.Modulo, a.Int(0), a.Int(1), a.Int(2)));
        Add("int_pow int_pow_fixed", 3, a => new Arithmetic(Operation.Power, a.Int(0), a.Int(1), a.Int(2)));
        Add("int_abs", 2, a => new Maximum([a.Int(0), -a.Int(0)], a.Int(1)));
        Add("int_max", 3, a => new Maximum([a.Int(0), a.Int(1)], a.Int(2)));
        Add("int_min", 3, a => Minimum([a.Int(0), a.Int(1)], a.Int(2)));
        Add("array_int_maximum", 2, a => new Maximum(a.Ints(1), a.Int(0)));
        Add("array_int_minimum", 2, a => Minimum(a.Ints(1), a.Int(0)));
        Add("array_int_element array_var_int_element", 3, a => new Element(a.Int(0), a.Ints(1), a.Int(2)));
    }

    private void AddBooleanConstraints()
    {
        AddRelation("bool_eq", 2, a => new Parity(a.Condition(0), !a.Condition(1)));
        AddRelation("bool_ne", 2, a => new Parity(a.Condition(0), a.Condition(1)));
        AddRelation("bool_not", 2, a => new Parity(a.Condition(0), a.Condition(1)));
        AddRelation("bool_le", 2, a => new Clause(!a.Condition(0), a.Condition(1)));
        AddRelation("bool_lt", 2, a => new Conjunction(!a.Condition(0), a.Condition(1)));
        AddRelation(
            "bool_clause", 2, a => new Clause([.. a.Conditions(0), .. Array.ConvertAll(a.Conditions(1), c => !c)]));
        AddRelation("bool_lin_eq", 3, a => Sum(a, a.Bools(1), Relation.Equal));
        AddRelation("bool_lin_ne", 3, a => Sum(a, a.Bools(1), Relation.NotEqual));
        AddRelation("bool_lin_le", 3, a => Sum(a, a.Bools(1), Relation.AtMost));
        AddRelation("bool_and", 2, a => new Conjunction(a.Condition(0), a.Condition(1)), Reification.ByArity);
        AddRelation("bool_or", 2, a => new Clause(a.Condition(0), a.Condition(1)), Reification.ByArity);
        AddRelation("bool_xor", 2, a => new Parity(a.Condition(0), a.Condition(1)), Reification.ByArity);
        AddRelation("array_bool_and", 1, a => new Conjunction(a.Conditions(0)), Reification.ByArity);
        AddRelation("array_bool_or", 1, a => new Clause(a.Conditions(0)), Reification.ByArity);
        AddRelation("array_bool_xor", 1, a => new Parity(a.Conditions(0)), Reification.ByArity);
        Add("bool2int", 2, a => Linear.Difference(a.Bool(0), a.Summand(1), Relation.Equal));
        Add("array_bool_element array_var_bool_element", 3, a => new Element(a.Int(0), a.Bools(1), a.Bool(2)));
    }

    private void AddSetConstraints()
    {
        AddRelation("set_in", 2, a => a.Set(1).IsConstant ? new Membership(a.Int(0), a.Set(1).Universe)
            : new SetMembership(a.Int(0), a.Set(1)));
        AddRelation("set_eq", 2, a => new SetComparison(a.Set(0), SetRelation.Equal, a.Set(1)));
        AddRelation("set_ne", 2, a => new SetComparison(a.Set(0), SetRelation.NotEqual, a.Set(1)));
        AddRelation("set_le", 2, a => new SetComparison(a.Set(0), SetRelation.AtMost, a.Set(1)));
        AddRelation("set_lt", 2, a => new SetComparison(a.Set(0), SetRelation.Less, a.Set(1)));
        AddRelation("set_subset", 2, a => new SetComparison(a.Set(0), SetRelation.Subset, a.Set(1)));
        AddRelation("set_superset", 2, a => new SetComparison(a.Set(1), SetRelation.Subset, a.Set(0)));
        Add("set_card", 2, a => new SetCardinality(a.Set(0), a.Int(1)));
        Add("set_union", 3, a => new SetOperation(SetOperator.Union, a.Set(0), a.Set(1), a.Set(2)));
        Add("set_intersect", 3, a => new SetOperation(SetOperator.Intersection, a.Set(0), a.Set(1), a.Set(2)));
        Add("set_diff", 3, a => new SetOperation(SetOperator.Difference, a.Set(0), a.Set(1), a.Set(2)));
        Add("set_symdiff", 3, a => new SetOperation(SetOperator.SymmetricDifference, a.Set(0), a.Set(1), a.Set(2)));
        Add("array_set_element array_var_set_element", 3, a => new SetElement(a.Int(0), a.Sets(1), a.Set(2)));
    }

    private void AddFloatConstraints()
    {
        ReadOnlySpan<(string, FloatRelation)> relations =
            [("eq", FloatRelation.Equal), ("ne", FloatRelation.NotEqual), ("le", FloatRelation.AtMost),
                ("lt", FloatRelation.Less)];
        foreach (var (name, relation) in relations)
        {
            AddRelation("float_" + name, 2, a => FloatArguments.Compare(a, relation));
            AddRelation("float_lin_" + name, 3, a => FloatArguments.Sum(a, relation));
        }
        foreach (var (name, state) in FloatFunctions.Unary)
            Add("float_" + name, 2, a => a.PostAllButLast(state(a.Float(0), a.Float(1))));
        Add("float_tan", 2, a => a.PostAllButLast(FloatFunctions.Tangent(a.Model, a.Float(0), a.Float(1))));
        AddRelation("float_in", 3, a => FloatArguments.Within(a, a.Number(1), a.Number(2)));
        Add("float_dom", 2, a => FloatArguments.Within(a, a.Numbers(1)));
        Add("int2float", 2, a => FloatSum.Compare(new Real(a.Int(0), 1), FloatRelation.Equal, a.Float(1)));
        Add("float_floor", 2, a => FloatArguments.Rounded(a, Rounding.Down));
        Add("float_ceil", 2, a => FloatArguments.Rounded(a, Rounding.Up));
        Add("float_round", 2, a => FloatArguments.Rounded(a, Rounding.Nearest));
        Add("float_plus", 3,
            a => new FloatSum([new(a.Float(0), 1), new(a.Float(1), 1), new(a.Float(2), -1)], FloatRelation.Equal, 0));
        Add("float_times", 3, a => new FloatFunction(FloatOperation.Times, a.Float(0), a.Float(1), a.Float(2)));
        Add("float_div", 3, a => a.PostAllButLast(FloatFunctions.Quotient(a.Float(0), a.Float(1), a.Float(2))));
        Add("float_pow", 3, a => new FloatFunction(FloatOperation.Power, a.Float(0), a.Float(1), a.Float(2)));
        Add("float_max", 3, a => new FloatMaximum([a.Float(0), a.Float(1)], a.Float(2)));
        Add("float_min", 3, a => FloatArguments.Minimum([a.Float(0), a.Float(1)], a.Float(2)));
        Add("array_float_maximum", 2, a => new FloatMaximum(a.Floats(1), a.Float(0)));
        Add("array_float_minimum", 2, a => FloatArguments.Minimum(a.Floats(1), a.Float(0)));
        Add("array_float_element array_var_float_element", 3, a => new FloatElement(a.Int(0), a.Floats(1), a.Float(2)));
    }

    private void AddGlobalConstraints()
    {
        Add("fzn_all_different_int", 1,
            a => new AllDifferent(a.Ints(0)) { PrefersDomainPropagation = a.PrefersDomainPropagation });
        Add("isomer_automaton", 4, Automaton);
        Add("isomer_circuit", 2, a => Circuit(a, mayLeaveOut: false));
        Add("isomer_subcircuit", 2, a => Circuit(a, mayLeaveOut: true));
        Add("fzn_cumulative", 4, Cumulative);
        Add("fzn_global_cardinality", 3, a => Cardinality(a, closed: false, a.Ints(2)));
        Add("fzn_global_cardinality_closed", 3, a => Cardinality(a, closed: true, a.Ints(2)));
        Add("fzn_global_cardinality_low_up", 4, a => Cardinality(a, closed: false, CountsBetween(a)));
        Add("fzn_global_cardinality_low_up_closed", 4, a => Cardinality(a, closed: true, CountsBetween(a)));
        Add("isomer_soft_all_different", 2, a => new SoftCardinality(a.Ints(0), Quotas: null, a.Int(1)));
        Add("isomer_soft_global_cardinality", 5, SoftCardinality);
        Add("fzn_lex_less_int", 2, a => new Lex(a.Ints(0), a.Ints(1), IsStrict: true));
        Add("fzn_lex_lesseq_int", 2, a => new Lex(a.Ints(0), a.Ints(1), IsStrict: false));
        Add("fzn_lex_less_bool", 2, a => new Lex(a.Bools(0), a.Bools(1), IsStrict: true));
        Add("fzn_lex_lesseq_bool", 2, a => new Lex(a.Bools(0), a.Bools(1), IsStrict: false));
        Add("isomer_table_int", 2, a => Table(a, a.Ints(0), a.SharedConstants(1)));
        Add("isomer_table_bool", 2, a => Table(a, a.Bools(0), a.BoolConstants(1)));
    }

    private void AddGraphConstraints()
    {
        Add("isomer_connected", 5, a => new GraphArguments(a).Connected());
        Add("isomer_dreachable", 6, a => new GraphArguments(a).DirectedReachable());
        Add("isomer_tree", 5, a => new GraphArguments(a).Tree());
        Add("isomer_dtree", 6, a => new GraphArguments(a).DirectedTree());
        Add("isomer_path", 7, a => new GraphArguments(a).Path());
        Add("isomer_dpath", 7, a => new GraphArguments(a).DirectedPath());
        Add("isomer_dag", 5, a => new GraphArguments(a).Dag());
    }

    private void Add(string names, int arity, Func<Arguments, Constraint> build)
    {
        foreach (string name in names.Split(' ')) signatures.Add(name, new(arity, Reification.None, build));
    }

    private void AddRelation(
        string name, int arity, Func<Arguments, Reifiable> build, Reification plain = Reification.None)
    {
        signatures.Add(name, new(arity, plain, build));
        signatures.Add(name + "_reif", new(arity, Reification.Full, build));
        signatures.Add(name + "_imp", new(arity, Reification.Half, build));
    }

    private sealed record Signature(int Arity, Reification Reification, Func<Arguments, Constraint> Build);
}
