using Isomer.Modeling;
using static Isomer.FlatZinc.Literals;

namespace Isomer.FlatZinc;

/// <summary>
/// States constraints as the calls that <see cref="Builtins"/> reads. It prefers those that every solver knows, and
/// declares the others.
/// </summary>
internal sealed class ConstraintWriter(OperandWriter operands, WrittenItems items, Identifiers identifiers)
{
    private const string IntList = "array [int] of int";
    private const string VarInts = "array [int] of var int";
    private const string VarBools = "array [int] of var bool";
    private const string GraphParameters =
        $"int: first, {IntList}: from, {IntList}: to, {VarBools}: nodes, {VarBools}: edges";

    private readonly Dictionary<long[], string> tables = [];

    public string[] CallsOf(Constraint constraint) => constraint.Kind switch
    {
        ConstraintKind.Linear => [Write((Linear)constraint)],
        ConstraintKind.Clause => [Write((Clause)constraint)],
        ConstraintKind.Conjunction => [Write((Conjunction)constraint)],
        ConstraintKind.Parity => [Write((Parity)constraint)],
        ConstraintKind.Membership => Write((Membership)constraint),
        ConstraintKind.Arithmetic => [Write((Arithmetic)constraint)],
        ConstraintKind.Maximum => [Write((Maximum)constraint)],
        ConstraintKind.Element => [Write((Element)constraint)],
        ConstraintKind.AllDifferent => [Write((AllDifferent)constraint)],
        ConstraintKind.Cardinality => [Write((Cardinality)constraint)],
        ConstraintKind.SoftCardinality => [Write((SoftCardinality)constraint)],
        ConstraintKind.Table => [Write((Table)constraint)],
        ConstraintKind.Lex => [Write((Lex)constraint)],
        ConstraintKind.Circuit => [Write((Circuit)constraint)],
        ConstraintKind.Reachable => [Write((Reachable)constraint)],
        ConstraintKind.Acyclic => [Write((Acyclic)constraint)],
        ConstraintKind.Automaton => [Write((Automaton)constraint)],
        ConstraintKind.Cumulative => [Write((Cumulative)constraint)],
        ConstraintKind.SetComparison => [Write((SetComparison)constraint)],
        ConstraintKind.SetMembership => [Write((SetMembership)constraint)],
        ConstraintKind.SetOperation => [Write((SetOperation)constraint)],
        ConstraintKind.SetCardinality => [Write((SetCardinality)constraint)],
        ConstraintKind.SetElement => [Write((SetElement)constraint)],
        ConstraintKind.FloatSum => [Write((FloatSum)constraint)],
        ConstraintKind.FloatMembership => [Write((FloatMembership)constraint)],
        ConstraintKind.FloatFunction => [Write((FloatFunction)constraint)],
        ConstraintKind.FloatMaximum => [Write((FloatMaximum)constraint)],
        ConstraintKind.FloatElement => [Write((FloatElement)constraint)],
    };

    public string Assume(Clause assumed) =>
        Declared("fzn_assume", $"{VarBools}: b", operands.Bools(assumed.Conditions));

    public string Write(RestartFunction function)
    {
        const string InputAndResult = "var int: x, var int: result";
        if (function.Kind == RestartFunctionKind.Complete)
            return Declared("fzn_on_restart_complete", "var bool: marker", operands.Bool(function.Result.IsTrue));
        string input = operands.Int(function.Input);
        string result = operands.Int(function.Result);
        return function.Kind switch
        {
            RestartFunctionKind.Status => Declared("fzn_on_restart_status", "var int: result", result),
            RestartFunctionKind.LastValue => Declared("fzn_on_restart_last_val_int", InputAndResult, input, result),
            RestartFunctionKind.SolutionValue => Declared("fzn_on_restart_sol_int", InputAndResult, input, result),
            _ => Declared(
                "fzn_on_restart_uniform_int",
                "int: low, int: high, var int: result",
                [Int(function.Range.Min), Int(function.Range.Max), result]),
        };
    }

    private string Write(Linear linear)
    {
        List<long> coefficients = [.. linear.Terms.Select(term => term.Coefficient)];
        List<Affine> summands = [.. linear.Terms.Select(term => Affine.Of(term.Variable))];
        var constant = linear.Constant;
        if (Int128.Abs(constant) > long.MaxValue)
        {
            // What 64 bits cannot hold goes to the left side, as a product.
            var (multiple, rest) = Int128.DivRem(constant, Limits.Value);
            coefficients.Add((long)-multiple);
            summands.Add(Affine.Constant(Limits.Value));
            constant = rest;
        }
        string name = linear.Relation switch
        {
            Relation.AtMost => "int_lin_le",
            Relation.Equal => "int_lin_eq",
            Relation.NotEqual => "int_lin_ne",
        };
        return Guarded(linear, name, Ints(coefficients), operands.Ints(summands), Int((long)constant));
    }

    private string Write(Clause clause)
    {
        var bySign = clause.Conditions.ToLookup(operands.IsNegative);
        string positive = operands.Bools(bySign[false]);
        string negative = operands.Bools(bySign[true].Select(condition => !condition));
        return Guarded(clause, "bool_clause", positive, negative);
    }

    private string Write(Conjunction all)
    {
        string name = all.IsUnconditional || all.IsEquivalence ? "array_bool_and" : "array_bool_and_imp";
        return Call(name, operands.Bools(all.Conditions), operands.Bool(all.Guard));
    }

    private string Write(Parity parity)
    {
        if (!parity.IsUnconditional && !parity.IsEquivalence)
            return Guarded(parity, "array_bool_xor", operands.Bools(parity.Conditions));

        // A guard that is equivalent is one more operand, and negations cancel in pairs.
        Condition[] all = parity.IsUnconditional ? parity.Conditions : [.. parity.Conditions, !parity.Guard];
        List<Condition> positive = [.. all.Select(one => operands.IsNegative(one) ? !one : one)];
        if (all.Count(operands.IsNegative) % 2 == 1) positive.Add(Condition.True);
        return Call("array_bool_xor", operands.Bools(positive));
    }

    private string[] Write(Membership member)
    {
        string operand = operands.Int(member.Operand);
        var set = member.Values;
        if (!member.IsUnconditional || OperandWriter.IsShortToList(set))
            return [Guarded(member, "set_in", operand, Set(set))];
        List<string> calls = [.. OperandWriter.AvoidGaps(operand, set)];
        if (!set.Min.IsAbsent) calls.Add(Call("int_le", Int(set.Min.Value), operand));
        if (!set.Max.IsAbsent) calls.Add(Call("int_le", operand, Int(set.Max.Value)));
        return [.. calls];
    }

    private string Write(Arithmetic arithmetic)
    {
        string name = arithmetic.Operation switch
        {
            Operation.Times => "int_times",
            Operation.Divide => "int_div",
            Operation.Modulo => "int_mod",
            Operation.Power => "int_pow",
        };
        var (_, left, right, result) = arithmetic;
        return Call(name, operands.Int(left), operands.Int(right), operands.Int(result));
    }

    private string Write(Maximum maximum)
    {
        var (all, result) = maximum;
        if (result.Scale < 0)
            return Call("array_int_minimum", operands.Int(-result), operands.Ints(all.Select(x => -x)));
        return all is [var first, var second] && first == -second
            ? Call("int_abs", operands.Int(first), operands.Int(result))
            : Call("array_int_maximum", operands.Int(result), operands.Ints(all));
    }

    private string Write(Element element)
    {
        var (index, entries, result) = element;
        string name = entries.All(entry => entry.IsConstant) ? "array_int_element" : "array_var_int_element";
        return Call(name, operands.Int(index), operands.Ints(entries), operands.Int(result));
    }

    private string Write(AllDifferent distinct) =>
        Declared("fzn_all_different_int", $"{VarInts}: x", operands.Ints(distinct.Operands));

    private string Write(Cardinality cardinality) => Declared(
        "fzn_global_cardinality",
        $"{VarInts}: x, {IntList}: cover, {VarInts}: counts",
        [operands.Ints(cardinality.Operands), Ints(cardinality.Values), operands.Ints(cardinality.Counts)]);

    private string Write(SoftCardinality soft)
    {
        string all = operands.Ints(soft.Operands);
        string violation = operands.Int(soft.Violation);
        if (soft.Quotas is not { } quotas)
            return Declared("isomer_soft_all_different", $"{VarInts}: x, var int: violation", all, violation);
        return Declared(
            "isomer_soft_global_cardinality",
            $"{VarInts}: x, {IntList}: cover, {IntList}: low, {IntList}: high, var int: violation",
            all,
            Ints(quotas.Select(quota => quota.Value)),
            Ints(quotas.Select(quota => quota.Low)),
            Ints(quotas.Select(quota => quota.High)),
            violation);
    }

    private string Write(Table table)
    {
        if (!tables.TryGetValue(table.Cells, out string? cells))
        {
            cells = identifiers.Introduce();
            tables.Add(table.Cells, cells);
            items.AddParameter($"array [{Range(1, table.Cells.Length)}] of int: {cells} = {Ints(table.Cells)}");
        }
        return Declared("isomer_table_int", $"{VarInts}: x, {IntList}: rows", operands.Ints(table.Operands), cells);
    }

    private string Write(Lex lex) => Declared(
        lex.IsStrict ? "fzn_lex_less_int" : "fzn_lex_lesseq_int",
        $"{VarInts}: x, {VarInts}: y",
        [operands.Ints(lex.Left), operands.Ints(lex.Right)]);

    /// <summary>Other constraints say which nodes must be visited.</summary>
    private string Write(Circuit circuit)
    {
        long first = -Array.Find(circuit.Successors, successor => !successor.IsConstant).Offset;
        string successors = operands.Ints(circuit.Successors.Select(successor => successor + first));
        return Declared("isomer_subcircuit", $"{VarInts}: x, int: first", successors, Int(first));
    }

    private string Write(Reachable graph)
    {
        string[] arguments = GraphArguments(graph.Nodes, graph.Edges);
        if (graph.Root is { } root)
        {
            string name = graph.IsTree ? "isomer_dtree" : "isomer_dreachable";
            return Declared(name, $"{GraphParameters}, var int: root", [.. arguments, operands.Int(root)]);
        }
        if (graph.Ends.Length == 0)
            return Declared(graph.IsTree ? "isomer_tree" : "isomer_connected", GraphParameters, arguments);
        string[] ends = Array.ConvertAll(graph.Ends, operands.Int);
        return Declared("isomer_path", $"{GraphParameters}, var int: source, var int: sink", [.. arguments, .. ends]);
    }

    private string Write(Acyclic graph)
    {
        var nodes = Enumerable.Repeat(Affine.Constant(1), graph.NodeCount);
        return Declared("isomer_dag", GraphParameters, GraphArguments(nodes, graph.Edges));
    }

    private string[] GraphArguments(IEnumerable<Affine> nodes, GraphEdge[] edges) =>
    [
        Int(0),
        Ints(edges.Select(edge => (long)edge.From)),
        Ints(edges.Select(edge => (long)edge.To)),
        operands.Bools(nodes.Select(node => node.IsTrue)),
        operands.Bools(edges.Select(edge => edge.IsChosen.IsTrue)),
    ];

    /// <summary>The states are numbered anew, as they may lie beyond the range of values.</summary>
    private string Write(Automaton automaton)
    {
        var moves = automaton.Transitions;
        var mentioned = moves.SelectMany(move => new[] { move.From, move.To }).Prepend(automaton.Start);
        var numbers = mentioned.Distinct().Index().ToDictionary(state => state.Item, state => (long)state.Index);
        var cells = moves.SelectMany(move => new[] { numbers[move.From], move.Letter, numbers[move.To] });
        var accepting = IntSet.Of(numbers.Keys.Where(automaton.Accepting.Contains).Select(state => numbers[state]));
        return Declared(
            "isomer_automaton",
            $"{VarInts}: word, {IntList}: transitions, int: start, set of int: accepting",
            [operands.Ints(automaton.Word), Ints(cells), Int(numbers[automaton.Start]), Set(accepting)]);
    }

    private string Write(Cumulative cumulative) => Declared(
        "fzn_cumulative",
        $"{VarInts}: s, {VarInts}: d, {VarInts}: r, var int: b",
        operands.Ints(cumulative.Jobs.Select(job => job.Start)),
        operands.Ints(cumulative.Jobs.Select(job => job.Duration)),
        operands.Ints(cumulative.Jobs.Select(job => job.Usage)),
        operands.Int(cumulative.Capacity));

    private string Write(SetComparison sets)
    {
        string name = sets.Relation switch
        {
            SetRelation.Equal => "set_eq",
            SetRelation.NotEqual => "set_ne",
            SetRelation.Subset => "set_subset",
            SetRelation.AtMost => "set_le",
            SetRelation.Less => "set_lt",
        };
        return Guarded(sets, name, operands.Set(sets.Left), operands.Set(sets.Right));
    }

    private string Write(SetMembership member) =>
        Guarded(member, "set_in", operands.Int(member.Operand), operands.Set(member.Set));

    private string Write(SetOperation sets)
    {
        string name = sets.Operator switch
        {
            SetOperator.Union => "set_union",
            SetOperator.Intersection => "set_intersect",
            SetOperator.Difference => "set_diff",
            SetOperator.SymmetricDifference => "set_symdiff",
        };
        return Call(name, operands.Set(sets.Left), operands.Set(sets.Right), operands.Set(sets.Result));
    }

    private string Write(SetCardinality size) => Call("set_card", operands.Set(size.Set), operands.Int(size.Count));

    private string Write(SetElement element)
    {
        var (index, entries, result) = element;
        string name = entries.All(entry => entry.IsConstant) ? "array_set_element" : "array_var_set_element";
        return Call(name, operands.Int(index), List(entries.Select(operands.Set)), operands.Set(result));
    }

    private string Write(FloatSum sum)
    {
        string name = sum.Relation switch
        {
            FloatRelation.AtMost => "float_lin_le",
            FloatRelation.Less => "float_lin_lt",
            FloatRelation.Equal => "float_lin_eq",
            FloatRelation.NotEqual => "float_lin_ne",
        };
        string coefficients = List(sum.Terms.Select(term => Ordinals.Format(term.Coefficient)));
        string summands = operands.Floats(sum.Terms.Select(term => term.Operand));
        return Guarded(sum, name, coefficients, summands, Ordinals.Format(sum.Constant));
    }

    /// <summary>Only <c>float_in</c> gives a membership a guard, and it has one range at most.</summary>
    private string Write(FloatMembership member)
    {
        string operand = operands.Float(member.Operand);
        List<string> ends = [];
        foreach (var (min, max) in member.Ordinals.Intervals) ends.AddRange(Ordinal(min.Value), Ordinal(max.Value));
        if (ends.Count == 0) ends.AddRange("1.0", "0.0");
        return ends is [var low, var high]
            ? Guarded(member, "float_in", operand, low, high)
            : Call("float_dom", operand, List(ends));
    }

    private string Write(FloatFunction function)
    {
        string left = operands.Float(function.Left);
        string result = operands.Float(function.Result);
        return function.Operation switch
        {
            FloatOperation.Times => Call("float_times", left, operands.Float(function.Right), result),
            FloatOperation.Power => Call("float_pow", left, operands.Float(function.Right), result),
            FloatOperation.Sin => Call("float_sin", left, result),
            FloatOperation.Cos => Call("float_cos", left, result),
            FloatOperation.Atan => Call("float_atan", left, result),
            FloatOperation.Sinh => Call("float_sinh", left, result),
            FloatOperation.Cosh => Call("float_cosh", left, result),
            FloatOperation.Tanh => Call("float_tanh", left, result),
        };
    }

    private string Write(FloatMaximum maximum)
    {
        var (all, result) = maximum;
        if (result.Operand.Scale < 0)
            return Call("array_float_minimum", operands.Float(-result), operands.Floats(all.Select(x => -x)));
        return all is [var first, var second] && first == -second
            ? Call("float_abs", operands.Float(first), operands.Float(result))
            : Call("array_float_maximum", operands.Float(result), operands.Floats(all));
    }

    private string Write(FloatElement element)
    {
        var (index, entries, result) = element;
        string name = entries.All(entry => entry.IsConstant) ? "array_float_element" : "array_var_float_element";
        return Call(name, operands.Int(index), operands.Floats(entries), operands.Float(result));
    }

    private string Guarded(Reifiable constraint, string name, params ReadOnlySpan<string> arguments)
    {
        if (constraint.IsUnconditional) return Call(name, arguments);
        string suffix = constraint.IsEquivalence ? "_reif" : "_imp";
        return Call(name + suffix, [.. arguments, operands.Bool(constraint.Guard)]);
    }

    private string Declared(string name, string parameterList, params ReadOnlySpan<string> arguments)
    {
        items.AddPredicate(name, parameterList);
        return Call(name, arguments);
    }
}
