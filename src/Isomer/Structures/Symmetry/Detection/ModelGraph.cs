using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Writes a model as a graph whose automorphisms are symmetries. Each constraint is stated in marks, so that neither
/// the order of its arguments nor a shift or negation of them shows. One that reads the same when negated is stated
/// both ways.
/// </summary>
internal sealed class ModelGraph
{
    private readonly IntSet[] domains;
    private readonly PointSpace space;
    private readonly Chains chains;
    private readonly ArcLookups lookups;
    private readonly OperandVertices vertices;
    private readonly Exclusions exclusions;
    private readonly List<int> scope = [];

    private ModelGraph(GraphBuilder graph, Model model, PointSpace space, Chains chains, ArcLookups lookups)
    {
        this.space = space;
        this.chains = chains;
        this.lookups = lookups;
        domains = model.Domains;
        vertices = new OperandVertices(graph, domains, space);
        exclusions = new Exclusions(vertices, space, domains);
    }

    /// <summary>The graph, in which the cost stays in place and the given variables map to each other.</summary>
    public static ColouredGraph Build(Model model, PointSpace space, Chains chains, ArcLookups lookups, int[] shown)
    {
        var graph = new GraphBuilder();
        var writer = new ModelGraph(graph, model, space, chains, lookups);
        foreach (var constraint in model.Constraints) writer.Write(constraint);
        writer.exclusions.WriteDomains();
        writer.vertices.Pin(model.Objective?.Cost.Variable ?? 0);
        foreach (int variable in shown) writer.vertices.MarkShown(variable);
        return graph.Build();
    }

    private void Write(Constraint constraint)
    {
        if (chains.IsInnerPiece(constraint) || lookups.Absorbs(constraint)) return;
        if (Exclusions.OperandsOf(constraint, space) is { } distinct) exclusions.WriteDistinct(distinct);
        else if (ValueUse.ComparedOperands(constraint) is { } compared && Array.TrueForAll(compared, space.IsNamed))
            WriteByValue(constraint, compared);
        else WriterOf(constraint.Kind)(this, constraint);
    }

    /// <summary>A kind that is not written has its variables pinned, which loses symmetries but invents none.</summary>
    private static Action<ModelGraph, Constraint> WriterOf(ConstraintKind kind) => kind switch
    {
        ConstraintKind.Linear => static (graph, constraint) => graph.WriteLinear((Linear)constraint),
        ConstraintKind.Clause => static (graph, constraint) => graph.WriteClause((Clause)constraint),
        ConstraintKind.Parity => static (graph, constraint) => graph.WriteParity((Parity)constraint),
        ConstraintKind.Membership => static (graph, constraint) => graph.WriteMembership((Membership)constraint),
        ConstraintKind.Arithmetic => static (graph, constraint) => graph.WriteArithmetic((Arithmetic)constraint),
        ConstraintKind.Maximum => static (graph, constraint) => graph.WriteMaximum((Maximum)constraint),
        ConstraintKind.Element => static (graph, constraint) => graph.WriteElement((Element)constraint),
        ConstraintKind.AllDifferent => static (graph, constraint) =>
            graph.WriteCountingBothWays(((AllDifferent)constraint).Operands, null),
        ConstraintKind.Cardinality => static (graph, constraint) =>
            graph.WriteCountingBothWays(((Cardinality)constraint).Operands, (Cardinality)constraint),
        ConstraintKind.Table => static (graph, constraint) => graph.WriteTable((Table)constraint),
        ConstraintKind.Lex => static (graph, constraint) => graph.WriteLex((Lex)constraint),
        ConstraintKind.Cumulative => static (graph, constraint) => graph.WriteCumulative((Cumulative)constraint),
        ConstraintKind.Reachable => static (graph, constraint) => graph.WriteReachable((Reachable)constraint),
        ConstraintKind.Acyclic => static (graph, constraint) => graph.WriteAcyclic((Acyclic)constraint),
        ConstraintKind.Circuit => static (graph, constraint) => graph.WriteCircuit((Circuit)constraint),
        ConstraintKind.Conjunction or ConstraintKind.Automaton
            or ConstraintKind.SetComparison or ConstraintKind.SetMembership or ConstraintKind.SetOperation
            or ConstraintKind.SetCardinality or ConstraintKind.SetElement or ConstraintKind.SoftCardinality
            or ConstraintKind.FloatSum or ConstraintKind.FloatMembership or ConstraintKind.FloatFunction
            or ConstraintKind.FloatMaximum or ConstraintKind.FloatElement =>
            static (graph, constraint) => graph.Pin(constraint),
    };

    private void Pin(Constraint constraint)
    {
        constraint.CollectVariables(scope);
        foreach (int variable in scope) vertices.Pin(variable);
    }

    private void WriteLinear(Linear linear)
    {
        if (linear is { Relation: Relation.AtMost, IsEquivalence: true })
        {
            WriteSum(linear with { IsEquivalence = false }, 1);
            WriteSum(linear.Negate() with { Guard = !linear.Guard, IsEquivalence = false }, 1);
            return;
        }
        WriteSum(linear, 1);
        if (linear.Relation != Relation.AtMost) WriteSum(linear, -1);
    }

    private void WriteClause(Clause clause) => LinkAll(Guarded(clause, Kind.Clause), clause.Conditions);

    private void WriteMembership(Membership membership)
    {
        var (variable, scale, offset) = membership.Operand;
        var values = membership.Values.Preimage(scale, offset);
        vertices.AttachValues(Guarded(membership, Kind.Membership), variable, values);
    }

    private void WriteMaximum(Maximum maximum) =>
        WriteFunction(Kind.Maximum, maximum, maximum.Result, vertices.OffsetOf(maximum.Result));

    private void WriteArithmetic(Arithmetic arithmetic)
    {
        var (operation, left, right, result) = arithmetic;
        switch (operation)
        {
            case Operation.Times:
                WriteFunction(Kind.Product, arithmetic, result, 0);
                break;
            case Operation.Power:
                int power = vertices.Add(Kind.Power);
                WritePair(power, left, right, 0);
                vertices.Attach(power, Kind.Result, result);
                break;
            default:
                Pin(arithmetic);
                break;
        }
    }

    private void WriteCountingBothWays(Affine[] operands, Cardinality? cardinality)
    {
        WriteCounting(operands, cardinality, 1);
        WriteCounting(operands, cardinality, -1);
    }

    private int Guarded(Reifiable constraint, Kind kind, Int128 constant = default)
    {
        int vertex = vertices.Add(kind, constant);
        if (constraint.IsUnconditional) return vertex;
        vertices.Link(vertex, vertices.Of(constraint.Guard), constraint.IsEquivalence ? Kind.Equivalence : Kind.Guard);
        return vertex;
    }

    private void LinkAll(int vertex, params ReadOnlySpan<Condition> conditions)
    {
        foreach (var condition in conditions) vertices.Link(vertex, vertices.Of(condition));
    }

    private void WriteSum(Linear linear, int sign)
    {
        var limit = sign * linear.Constant;
        foreach (var (variable, coefficient) in linear.Terms)
            if (lookups.ArcsOf(variable) is null) limit -= vertices.Resolve(variable, sign * coefficient).Offset;
        var kind = linear.Relation switch
        {
            Relation.AtMost => Kind.SumAtMost,
            Relation.Equal => Kind.SumEqual,
            _ => Kind.SumNotEqual,
        };
        int sum = Guarded(linear, kind, limit);
        foreach (var (variable, coefficient) in linear.Terms) WriteTerm(sum, variable, sign * coefficient);
    }

    private void WriteTerm(int sum, int variable, long coefficient)
    {
        if (lookups.ArcsOf(variable) is { } arcs)
        {
            foreach (var (isChosen, length) in arcs)
                vertices.Link(sum, vertices.Of(isChosen), Kind.Factor, Math.BigMul(coefficient, length));
            return;
        }
        var (vertex, weight, _) = vertices.Resolve(variable, coefficient);
        vertices.Link(sum, vertex, Kind.Factor, weight);
    }

    private void WriteParity(Parity parity)
    {
        if (parity.Conditions is [var first, var second])
        {
            LinkAll(Guarded(parity, Kind.Parity), first, second);
            LinkAll(Guarded(parity, Kind.Parity), !first, !second);
            return;
        }
        // It makes no difference which conditions are negated, only whether an odd number are.
        LinkAll(Guarded(parity, Kind.Parity, parity.Conditions.Count(IsNegative) % 2),
            Array.ConvertAll(parity.Conditions, c => IsNegative(c) ? !c : c));

        static bool IsNegative(Condition condition) => condition.Comparison is Comparison.AtMost or Comparison.NotEqual;
    }

    private void WriteFunction(Kind kind, Constraint constraint, Affine result, Int128 origin)
    {
        int function = vertices.Add(kind);
        vertices.Attach(function, Kind.Result, result, origin);
        foreach (var operand in chains.Flatten(constraint)) vertices.Attach(function, Kind.Operand, operand, origin);
    }

    private void WritePair(int vertex, Affine left, Affine right, Int128 origin)
    {
        vertices.Attach(vertex, Kind.Left, left, origin);
        vertices.Attach(vertex, Kind.Right, right, origin);
    }

    private int AddPart(int whole, Kind kind, Int128 number = default)
    {
        int part = vertices.Add(kind, number);
        vertices.Link(whole, part);
        return part;
    }

    private void WriteReachable(Reachable reachable)
    {
        if (reachable.Root is { IsConstant: false })
        {
            Pin(reachable);
            return;
        }
        int whole = vertices.Add(Kind.Reachable, reachable.IsTree ? 1 : 0, reachable.Root is null ? 0 : 1);
        long? root = reachable.Root?.Offset;
        int[] nodes = [.. reachable.Nodes.Select((_, node) => AddPart(whole, Kind.Node, node == root ? 1 : 0))];
        foreach (var (vertex, isChosen) in nodes.Zip(reachable.Nodes)) LinkAll(vertex, isChosen.IsTrue);
        WriteEdges(nodes, reachable.Edges, isDirected: reachable.Root is not null);
    }

    private void WriteAcyclic(Acyclic acyclic)
    {
        int whole = vertices.Add(Kind.Acyclic);
        int[] nodes = [.. Enumerable.Range(0, acyclic.NodeCount).Select(_ => AddPart(whole, Kind.Node))];
        WriteEdges(nodes, acyclic.Edges, isDirected: true);
    }

    private void WriteEdges(int[] nodes, GraphEdge[] edges, bool isDirected)
    {
        foreach (var (from, to, isChosen) in edges)
        {
            int edge = vertices.Add(Kind.Edge);
            LinkAll(edge, isChosen.IsTrue);
            vertices.Link(edge, nodes[from], Kind.Left);
            if (to != from) vertices.Link(edge, nodes[to], isDirected ? Kind.Right : Kind.Left);
        }
    }

    /// <summary>
    /// A node is two ports, for the arcs that leave it and those that enter. The two sides look alike, so that a
    /// symmetry may turn the circuit round.
    /// </summary>
    private void WriteCircuit(Circuit circuit)
    {
        var successors = circuit.Successors;
        if (!Array.TrueForAll(successors, space.IsNamed))
        {
            Pin(circuit);
            return;
        }
        int whole = vertices.Add(Kind.Circuit);
        int leaving = AddPart(whole, Kind.Side);
        int entering = AddPart(whole, Kind.Side);
        int[] exits = Array.ConvertAll(successors, _ => AddPart(leaving, Kind.Port));
        int[] entries = Array.ConvertAll(successors, _ => AddPart(entering, Kind.Port));
        foreach (var (node, successor) in successors.Index())
        {
            vertices.Link(exits[node], entries[node]);
            foreach (long next in domains[successor.Variable].Values.Select(successor.ValueAt))
            {
                if (next < 0 || next >= successors.Length) continue;
                int arc = AddPart(exits[node], Kind.Edge);
                vertices.Link(arc, entries[next]);
                LinkAll(arc, successor.EqualTo(next));
            }
        }
    }

    private void WriteElement(Element element)
    {
        int whole = vertices.Add(Kind.Element);
        var origin = vertices.OffsetOf(element.Result);
        vertices.Attach(whole, Kind.Result, element.Result, origin);
        for (int position = 1; position <= element.Entries.Length; position++)
        {
            var chosen = element.Index.EqualTo(position);
            if (ValueUse.Normalise(chosen, domains[chosen.Variable]) == Condition.False) continue;
            int row = AddPart(whole, Kind.Row);
            LinkAll(row, chosen);
            vertices.Attach(row, Kind.Operand, element.Entries[position - 1], origin);
        }
    }

    private void WriteTable(Table table)
    {
        int whole = vertices.Add(Kind.Table);
        var conditions = new Condition[table.Operands.Length];
        for (int row = 0; row < table.RowCount; row++)
        {
            for (int column = 0; column < conditions.Length; column++)
                conditions[column] = table.Operands[column].EqualTo(table.Row(row)[column]);
            LinkAll(AddPart(whole, Kind.Row), conditions);
        }
    }

    /// <summary>
    /// States a comparison of named values as one vertex for each value, linked to the operands' points for it.
    /// </summary>
    private void WriteByValue(Constraint constraint, Affine[] operands)
    {
        int whole = constraint is Linear linear
            ? Guarded(linear, linear.Relation == Relation.Equal ? Kind.SameValue : Kind.OtherValue)
            : vertices.Add(Kind.Cardinality, 1);
        Dictionary<long, int> parts = [];
        foreach (var operand in operands)
            foreach (long value in domains[operand.Variable].Values)
                LinkAll(PartFor(operand.ValueAt(value)), operand.EqualTo(operand.ValueAt(value)));
        if (constraint is not Cardinality cardinality) return;
        foreach (var (value, count) in cardinality.Values.Zip(cardinality.Counts))
            vertices.Attach(PartFor(value), Kind.Count, count);

        int PartFor(long value)
        {
            if (parts.TryGetValue(value, out int part)) return part;
            part = AddPart(whole, Kind.ValueOf);
            parts[value] = part;
            return part;
        }
    }

    private void WriteCounting(Affine[] operands, Cardinality? cardinality, int sign)
    {
        if (sign < 0) operands = Array.ConvertAll(operands, operand => -operand);
        int whole = vertices.Add(cardinality is null ? Kind.AllDifferent : Kind.Cardinality);
        var origin = LeastOffset(operands);
        foreach (var operand in operands) vertices.Attach(whole, Kind.Operand, operand, origin);
        foreach (var (value, count) in cardinality?.Values.Zip(cardinality.Counts) ?? [])
            vertices.Attach(AddPart(whole, Kind.Position, (sign * (Int128)value) - origin), Kind.Count, count);
    }

    private void WriteLex(Lex lex)
    {
        if (lex.Left.Length != lex.Right.Length)
        {
            Pin(lex);
            return;
        }
        int whole = vertices.Add(Kind.Lex, lex.IsStrict ? 1 : 0);
        for (int i = 0; i < lex.Left.Length; i++)
            WritePair(AddPart(whole, Kind.Position, i), lex.Left[i], lex.Right[i], vertices.OffsetOf(lex.Left[i]));
    }

    private void WriteCumulative(Cumulative cumulative)
    {
        int whole = vertices.Add(Kind.Cumulative);
        var origin = LeastOffset(cumulative.Jobs.Select(job => job.Start));
        vertices.Attach(whole, Kind.Result, cumulative.Capacity);
        foreach (var (start, duration, usage) in cumulative.Jobs)
        {
            int job = AddPart(whole, Kind.Job);
            vertices.Attach(job, Kind.Start, start, origin);
            vertices.Attach(job, Kind.Duration, duration);
            vertices.Attach(job, Kind.Usage, usage);
        }
    }

    private Int128 LeastOffset(IEnumerable<Affine> operands) =>
        operands.Select(vertices.OffsetOf).DefaultIfEmpty().Min();
}
