using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Structures.Colouring;

/// <summary>A vertex has a colour if a variable has a value.</summary>
internal readonly record struct Choice(int Vertex, int Variable, long Value);

/// <summary>
/// A colouring problem given by its choices, of which each solution makes one for each vertex. It serves the models
/// whose vertices are rows of Booleans, or whose objective only propagation can tie to the colours.
/// </summary>
internal sealed class ChoiceNetwork : IColouringNetwork
{
    private readonly Model model;

    // The choices of each colour.
    private readonly Choice[][] choices;

    /// <param name="model">The model.</param>
    /// <param name="graph">No solution gives the ends of an edge one colour.</param>
    /// <param name="choices">The choices of each colour.</param>
    public ChoiceNetwork(Model model, Graph graph, Choice[][] choices)
    {
        this.model = model;
        this.choices = choices;
        var holders = new BitMatrix(choices.Length, graph.Order);
        for (int colour = 0; colour < choices.Length; colour++)
            foreach (var choice in choices[colour]) holders[colour].Put(choice.Vertex);
        Problem = new ListColouring(graph, holders);
        Palette = [.. Enumerable.Range(1, choices.Length).Select(colour => (long)colour)];
        Variables = [.. choices.SelectMany(ofColour => ofColour).Select(choice => choice.Variable).Distinct().Order()];
    }

    public ListColouring Problem { get; }

    public long[] Palette { get; }

    public int[] Variables { get; }

    public Constraint[] Others => model.Constraints;

    /// <summary>Whether the model seems to have no other constraints than the choices and the edges.</summary>
    public bool IsWholeModel { get; init; }

    public static ChoiceNetwork Of(Model model, NotEqualNetwork network) => new(model, network.Graph,
    [
        .. network.Palette.Select((value, colour) => Array.ConvertAll(
            network.Problem.Holders[colour].Members(),
            vertex => new Choice(vertex, network.Variables[vertex], value))),
    ]);

    public long[] ValuesOf(int[] colouring)
    {
        long[] values = new long[Variables.Length];
        for (int colour = 0; colour < choices.Length; colour++)
        {
            foreach (var (vertex, variable, value) in choices[colour])
                if (colouring[vertex] == colour) values[Array.BinarySearch(Variables, variable)] = value;
        }
        return values;
    }

    /// <summary>
    /// The network for an objective that adds up flags, if they pay for most colours: a false flag rules its colour
    /// out. The free colours come first, and the others get every vertex, so that the first ones do as well as any.
    /// </summary>
    public (ChoiceNetwork Network, ColourCount Count)? CountedBy(FlagSum sum)
    {
        var prober = new FlagProber(model, choices);
        bool[] isPaid = new bool[choices.Length];
        // If flags imply each other, the one that rules out fewest colours has to choose first. Each takes
        // the last, as it is the first colours that a model precolours.
        foreach (int[] ruledOut in sum.Flags.Select(prober.ColoursThatNeed).OrderBy(colours => colours.Length))
            foreach (int colour in ruledOut.Where(colour => !isPaid[colour]).TakeLast(1)) isPaid[colour] = true;
        int free = isPaid.Count(paid => !paid);
        if (choices.Length - free <= sum.Flags.Length / 2) return null;

        var freeFirst = Enumerable.Range(0, choices.Length).OrderBy(colour => isPaid[colour]);
        var counted = new ChoiceNetwork(model, Problem.Graph, [.. freeFirst.Select(colour => choices[colour])]);
        for (int colour = free; colour < choices.Length; colour++)
            Bits.Full(Problem.Graph.Order).CopyTo(counted.Problem.Holders[colour]);
        return (counted, new ColourCount([], [], sum.Offset - free, CountsDistinctValues: true));
    }
}
