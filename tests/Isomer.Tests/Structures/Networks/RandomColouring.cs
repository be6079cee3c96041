using Isomer.Modeling;
using Isomer.Structures;
using Isomer.Tests.Support;

namespace Isomer.Tests.Structures.Networks;

/// <summary>
/// A random list colouring model, with its edges and objective written in the ways that people write them.
/// </summary>
internal sealed class RandomColouring
{
    private readonly Random random;
    private readonly ModelBuilder builder = new();
    private readonly Affine[] vertices;
    private readonly int colours;

    public RandomColouring(Random random, int order, int colours, double density, double gapChance)
    {
        this.random = random;
        this.colours = colours;
        IntSet List() =>
            IntSet.Of(Enumerable.Range(1, colours).Where(_ => !random.Chance(gapChance)).DefaultIfEmpty(1)
                .Select(value => (long)value));
        vertices = Seeds.Many(order, () => builder.NewVariable(List()));
        foreach (var vertex in vertices.Where(_ => random.Chance(0.9))) builder.Show(vertex);
        foreach (var (x, y) in RandomNetworks.Edges(order, density, (ulong)random.Next()))
            builder.Add(Linear.Difference(vertices[x], vertices[y], Relation.NotEqual));
    }

    public Model Build() => builder.Build();

    public void AddOtherEdges()
    {
        builder.Add(new AllDifferent([.. Seeds.Many(3, Any).Distinct()]));
        var difference = builder.NewVariable(IntSet.Range(-colours, colours));
        var size = builder.NewVariable(IntSet.Range(1, colours));
        builder.Add(Linear.Of([1, -1, -1], [vertices[0], vertices[^1], difference], Relation.Equal, 0));
        builder.Add(new Maximum([difference, -difference], size));
    }

    /// <summary>An edge as x &lt; y ∨ x &gt; y, or something that only looks like one.</summary>
    public void AddDisjunction()
    {
        var (x, y) = (Any(), Any());
        builder.Add(new Clause(Precedes(x, y), Precedes(y, random.Chance(0.8) ? x : Any())));

        Condition Precedes(Affine first, Affine second)
        {
            var guard = builder.NewVariable(IntSet.Boolean).IsTrue;
            var order = Linear.Difference(first, second, Relation.AtMost, random.Pick(-1, -1, -1, 0));
            builder.Add(order with { Guard = guard, IsEquivalence = true });
            return guard;
        }
    }

    /// <summary>Makes the colours first occur in ascending order.</summary>
    public void BreakSymmetry()
    {
        var highest = Affine.Constant(0);
        foreach (var vertex in vertices)
        {
            var next = builder.NewVariable(IntSet.Range(1, colours));
            builder.Add(Linear.Difference(vertex, highest, Relation.AtMost, 1));
            builder.Add(new Maximum([highest, vertex], next));
            highest = next;
        }
    }

    /// <summary>Minimises the true ones among flags that the vertices index.</summary>
    public void CountIndexedFlags()
    {
        var used = Seeds.Many(colours, () => builder.NewVariable(IntSet.Boolean));
        foreach (var vertex in vertices.Where(_ => random.Chance(0.95)))
            builder.Add(new Element(vertex, used, Affine.Constant(1)));
        var total = builder.NewVariable(IntSet.Range(0, colours));
        builder.Add(Linear.Of([.. used.Select(_ => 1L), -1], [.. used, total], Relation.Equal, 0));
        builder.Objectives.Add(new Objective(total));
    }

    public void AddSideConstraint() => builder.Add(random.Next(5) switch
    {
        0 => Linear.Difference(Any(), Any(), Relation.AtMost, random.Between(-1, 1)),
        1 => new Clause(Any().EqualTo(random.Between(1, colours)), !Any().EqualTo(random.Between(1, colours))),
        2 => Linear.Difference(Any(), Any(), Relation.Equal) with
        {
            Guard = !Any().EqualTo(1),
            IsEquivalence = random.Chance(0.5)
        },
        3 => Linear.Difference(Any(), Any(), Relation.NotEqual, 1),
        _ => Linear.Of([1, 1, 1], Seeds.Many(3, Any), Relation.AtMost, 2 * colours),
    });

    /// <summary>Minimises a count of colours; an awkward one has a narrow domain or leaves a vertex out.</summary>
    public void CountColours(bool isAwkward)
    {
        var counted = isAwkward && random.Chance(0.5) ? vertices[1..] : vertices;
        Affine NewTotal() => builder.NewVariable(isAwkward
            ? IntSet.Range(random.Between(0, 3), colours + 1).Without(random.Between(1, 5))
            : IntSet.Range(0, colours + 1));
        Affine total;
        switch (random.Next(5))
        {
            case 0:
                builder.Add(new Maximum(counted, total = NewTotal()));
                break;
            case 1:
                total = counted.Aggregate((highest, next) =>
                {
                    var result = builder.NewVariable(IntSet.Range(1, colours));
                    builder.Add(new Maximum([highest, next], result));
                    return result;
                });
                break;
            case 2:
                total = NewTotal();
                long gap = random.Next(2);
                foreach (var vertex in counted) builder.Add(Linear.Difference(vertex, total, Relation.AtMost, -gap));
                break;
            default:
                bool isExact = random.Chance(0.5);
                Affine[] used = [.. Enumerable.Range(1, colours)
                    .Select(value => NewFlag([.. counted.Select(vertex => vertex.EqualTo(value))], isExact))];
                builder.Add(Linear.Of([.. used.Select(_ => 1L), -1], [.. used, total = NewTotal()], Relation.Equal, 0));
                break;
        }
        builder.Objectives.Add(new Objective(total));
    }

    /// <summary>Minimises the highest of the colours and of one vertex's colour plus 1.</summary>
    public void CountColoursAndOneMore()
    {
        var total = builder.NewVariable(IntSet.Range(1, colours + 1));
        builder.Add(new Maximum([.. vertices, Any() + 1], total));
        builder.Objectives.Add(new Objective(total));
    }

    public void OptimiseOneVertex() => builder.Objectives.Add(new Objective(random.Chance(0.5) ? Any() : -Any()));

    public void PrescribeASearch() =>
        builder.Search = new SearchPlan([new IntegerPhase(vertices, VariableSelection.InputOrder, ValueChoice.Max)]);

    private Affine Any() => random.Pick(vertices);

    private Affine NewFlag(Condition[] causes, bool isExact)
    {
        var flag = builder.NewVariable(IntSet.Boolean);
        if (isExact) builder.Add(new Clause(causes) { Guard = flag.IsTrue, IsEquivalence = true });
        else foreach (var cause in causes) builder.Add(new Clause(!cause, flag.IsTrue));
        return flag;
    }
}
