using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>The kinds of colours and labels in a model's graph.</summary>
internal enum Kind
{
    Plain, Value, End, WideEnd, Shown, Excludes, AtMostOne, Constant, Truth, Not, AtLeast, Equal, Within, Pinned,
    Guard, Equivalence, Operand, Result, Factor, Left, Right, Start, Duration, Usage, Count,
    SumAtMost, SumEqual, SumNotEqual, Clause, Parity, Membership, Maximum, Product, Power, Element, Table, Row,
    AllDifferent, Cardinality, SameValue, OtherValue, ValueOf, Lex, Position, Cumulative, Job,
    Reachable, Acyclic, Node, Edge, Circuit, Side, Port,
}

/// <summary>
/// The part of a model's graph that stands for variables and conditions. Its first vertices are the points.
/// </summary>
internal sealed class OperandVertices
{
    private readonly GraphBuilder graph;
    private readonly IntSet[] domains;
    private readonly PointSpace space;
    private readonly Dictionary<Condition, int> conditions = [];
    private readonly Dictionary<string, int> shapes = [];
    private readonly int constant;

    public OperandVertices(GraphBuilder graph, IntSet[] domains, PointSpace space)
    {
        this.graph = graph;
        this.domains = domains;
        this.space = space;
        foreach (var point in space.Points)
        {
            var domain = domains[point.Variable];
            if (point.IsValue) Add(Kind.Value);
            else if (PointSpace.IsWide(domain)) Add(Kind.WideEnd, ShapeOf(domain, point));
            else Add(Kind.End, domain.Span, domain.IsRange ? -1 : ShapeOf(domain, point));
        }
        constant = Add(Kind.Constant);
        for (int point = 1; point < space.Points.Length; point++)
        {
            var end = space.Points[point];
            if (!end.IsValue && space.Points[point - 1].Variable == end.Variable) Link(point - 1, point);
        }
    }

    public int Add(Kind kind, Int128 first = default, Int128 second = default) =>
        graph.AddVertex(new Tag((int)kind, first, second));

    public void Link(int from, int to, Kind kind = Kind.Plain, Int128 first = default, Int128 second = default) =>
        graph.AddEdge(from, to, new Tag((int)kind, first, second));

    /// <summary>Keeps a variable's points where they are.</summary>
    public void Pin(int variable)
    {
        var (first, count) = space.BlockOf(variable);
        for (int point = first; point < first + count; point++) Link(constant, point, Kind.Pinned, point);
    }

    /// <summary>Lets a variable's points go only to those of others that are marked so.</summary>
    public void MarkShown(int variable)
    {
        var (first, count) = space.BlockOf(variable);
        for (int point = first; point < first + count; point++) Link(constant, point, Kind.Shown);
    }

    /// <summary>Writes factor · variable as a positive weight times the mark of a vertex, plus an offset.</summary>
    public (int Vertex, Int128 Weight, Int128 Offset) Resolve(int variable, long factor)
    {
        var domain = domains[variable];
        if (domain.IsSingleton) return (constant, 0, Math.BigMul(factor, domain.Min.Value));
        int vertex = space.EndPoint(variable, rising: factor > 0);
        var point = space.Points[vertex];
        if (!point.IsValue) return (vertex, Math.Abs(factor), Math.BigMul(factor, point.Value));
        long unmarked = factor > 0 ? domain.Min.Value : domain.Max.Value;
        return (vertex, Math.BigMul(Math.Abs(factor), domain.Span), Math.BigMul(factor, unmarked));
    }

    /// <summary>The value of an operand where its mark is 0.</summary>
    public Int128 OffsetOf(Affine operand) => Resolve(operand.Variable, operand.Scale).Offset + operand.Offset;

    /// <summary>Links an operand, counted from an origin, to a vertex.</summary>
    public void Attach(int vertex, Kind role, Affine operand, Int128 origin = default)
    {
        var (target, weight, offset) = Resolve(operand.Variable, operand.Scale);
        Link(vertex, target, role, weight, offset + operand.Offset - origin);
    }

    /// <summary>Links the values that a variable is to take to a vertex.</summary>
    public void AttachValues(int vertex, int variable, IntSet values)
    {
        values = values.Intersect(domains[variable]);
        var (first, count) = space.BlockOf(variable);
        if (count == 0) Link(vertex, Of(Condition.Of(!values.IsEmpty)));
        for (int index = first; index < first + count; index++)
        {
            if (space.Points[index] is { IsValue: false } end) Link(vertex, index, Kind.Within, ShapeOf(values, end));
            else if (values.Contains(space.Points[index].Value)) Link(vertex, index);
        }
    }

    /// <summary>The vertex that stands for a condition.</summary>
    public int Of(Condition condition)
    {
        var domain = domains[condition.Variable];
        if (domain.IsBoolean && condition.HoldsAt(0) != condition.HoldsAt(1))
            return space.EndPoint(condition.Variable, condition.HoldsAt(1));
        condition = ValueUse.Normalise(condition, domain);
        var (variable, comparison, value) = condition;
        if (comparison == Comparison.Equal && space.HasValuePoints(variable)) return space.ValuePoint(variable, value);
        if (comparison == Comparison.NotEqual && domain.Count == 2)
            return space.EndPoint(variable, rising: value == domain.Min);
        if (conditions.TryGetValue(condition, out int vertex)) return vertex;
        vertex = Create(condition);
        conditions[condition] = vertex;
        return vertex;
    }

    private int Create(Condition condition)
    {
        var (variable, comparison, value) = condition;
        if (variable == 0) return Add(Kind.Truth, condition.HoldsAt(0) ? 1 : 0);
        if (comparison == Comparison.NotEqual)
        {
            int negation = Add(Kind.Not);
            Link(negation, Of(!condition));
            return negation;
        }
        int vertex = Add(comparison == Comparison.Equal ? Kind.Equal : Kind.AtLeast);
        if (comparison != Comparison.AtMost) Attach(vertex, Kind.Operand, Affine.Of(variable), value);
        if (comparison != Comparison.AtLeast)
            Attach(vertex, Kind.Operand, -Affine.Of(variable), -domains[variable].LastUpTo(value));
        return vertex;
    }

    /// <summary>A number for the set of marks that some values give an end.</summary>
    private int ShapeOf(IntSet values, Point end)
    {
        var marks = values.Preimage(end.Sign, end.Value);
        string shape = string.Concat(marks.Intervals.ToArray().Select(part => $"{part.Min}:{part.Max},"));
        shapes.TryAdd(shape, shapes.Count);
        return shapes[shape];
    }
}
