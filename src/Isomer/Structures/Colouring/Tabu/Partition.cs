using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>A colouring as a member of a population: its colour classes, whatever their names.</summary>
internal sealed class Partition
{
    private readonly int[] colours;

    // The vertices by colour, and where each class starts among them.
    private readonly int[] members, starts;

    public Partition(ReadOnlySpan<int> colours, int colourCount, int conflicts)
    {
        this.colours = [.. colours];
        Conflicts = conflicts;
        members = new int[colours.Length];
        starts = new int[colourCount + 1];
        foreach (int colour in colours) starts[colour]++;
        for (int colour = 1; colour <= colourCount; colour++) starts[colour] += starts[colour - 1];
        for (int vertex = 0; vertex < colours.Length; vertex++) members[--starts[colours[vertex]]] = vertex;
    }

    public int Conflicts { get; }

    private int ColourCount => starts.Length - 1;

    /// <summary>
    /// Greedy partition crossover (Galinier and Hao 1999): the parents in turn pass on the class that has most vertices
    /// left. A class keeps its colour if that is still free, which suits lists. Some vertices stay uncoloured.
    /// </summary>
    public int[] Cross(Partition other, SplitMix random)
    {
        Partition[] parents = [this, other];
        int[][] left = [ClassSizes(), other.ClassSizes()];
        int[] child = new int[colours.Length];
        Array.Fill(child, ListColouring.Uncoloured);
        int[] inherited = new int[ColourCount];
        for (int turn = 0; turn < ColourCount; turn++)
        {
            inherited[turn] = DrawLargest(left[turn % 2], random);
            foreach (int vertex in parents[turn % 2].Class(inherited[turn]))
            {
                if (child[vertex] != ListColouring.Uncoloured) continue;
                child[vertex] = turn;
                left[0][colours[vertex]]--;
                left[1][other.colours[vertex]]--;
            }
        }
        ReplaceRepeats(inherited);
        foreach (ref int colour in child.AsSpan())
            if (colour != ListColouring.Uncoloured) colour = inherited[colour];
        return child;
    }

    /// <summary>The share of the vertices that lie where most of their class does in another partition.</summary>
    public double Likeness(Partition other)
    {
        int alike = 0;
        int[] overlaps = new int[ColourCount];
        for (int colour = 0; colour < ColourCount; colour++)
        {
            int most = 0;
            foreach (int vertex in Class(colour)) most = Math.Max(most, ++overlaps[other.colours[vertex]]);
            foreach (int vertex in Class(colour)) overlaps[other.colours[vertex]] = 0;
            alike += most;
        }
        return (double)alike / colours.Length;
    }

    private static int DrawLargest(int[] sizes, SplitMix random)
    {
        int largest = sizes.Max();
        int from = random.Below(sizes.Length);
        int found = Array.IndexOf(sizes, largest, from);
        return found >= 0 ? found : Array.IndexOf(sizes, largest);
    }

    /// <summary>Makes a permutation, by giving each repeat of a colour one that does not occur.</summary>
    private static void ReplaceRepeats(int[] names)
    {
        Queue<int> unused = new(Enumerable.Range(0, names.Length).Except(names));
        bool[] isTaken = new bool[names.Length];
        foreach (ref int name in names.AsSpan())
        {
            if (isTaken[name]) name = unused.Dequeue();
            isTaken[name] = true;
        }
    }

    private ReadOnlySpan<int> Class(int colour) => members.AsSpan(starts[colour]..starts[colour + 1]);

    private int[] ClassSizes() => [.. Enumerable.Range(0, ColourCount).Select(colour => Class(colour).Length)];
}
