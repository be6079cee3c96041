using Isomer.Collections;

namespace Isomer.Engine;

/// <summary>
/// Ranks literals by their part in recent conflicts (VSIDS), and remembers the value that each had last (phase saving).
/// A literal joins the ranking with its first conflict.
/// </summary>
internal sealed class Activity(Store store, Tuning tuning)
{
    private const double LargestScore = 1e100;
    private const int Barred = -3, Unranked = -2, OutOfHeap = -1;

    private readonly double decay = tuning.LiteralActivityDecay;
    private Vec<Entry> entries = new();
    private Vec<(double Score, int Pair)> heap = new();
    private Vec<bool> isContinuous = new();
    private double increment = 1;

    public void Bump(Lit literal)
    {
        if (literal.Pair >= entries.Count) entries.GrowTo(store.IdCount / 2, new Entry { HeapIndex = Unranked });
        ref var entry = ref entries[literal.Pair];
        if (entry.HeapIndex == Barred) return;
        entry.Score += increment;
        if (entry.HeapIndex < 0) Insert(literal.Pair);
        else SiftUp(entry.HeapIndex, (entry.Score, literal.Pair));
    }

    /// <summary>Keeps a literal from ever being chosen.</summary>
    public void Bar(Lit literal)
    {
        entries.GrowTo(literal.Pair + 1, new Entry { HeapIndex = Unranked });
        entries[literal.Pair].HeapIndex = Barred;
    }

    /// <summary>Keeps a float's bounds from being chosen if only learnt clauses hold them, being arbitrary.</summary>
    public void BarSplits(IntVar x)
    {
        isContinuous.GrowTo(store.IdCount, false);
        isContinuous[x.Id] = true;
        isContinuous[(-x).Id] = true;
    }

    /// <summary>Lets all earlier conflicts count a little less.</summary>
    public void Age()
    {
        increment /= decay;
        if (increment < LargestScore) return;
        foreach (ref var entry in entries.Span) entry.Score /= LargestScore;
        foreach (ref var node in heap.Span) node.Score /= LargestScore;
        increment /= LargestScore;
    }

    /// <summary>Takes back literals that were true and are open again.</summary>
    public void Restore(ReadOnlySpan<Lit> released)
    {
        foreach (var literal in released)
        {
            if (literal.Pair >= entries.Count) continue;
            ref var entry = ref entries[literal.Pair];
            entry.LastTrue = literal;
            if (entry.HeapIndex == OutOfHeap) Insert(literal.Pair);
        }
    }

    /// <summary>The most active open literal, in the sense in which it was last true.</summary>
    public bool TryPick(out Lit literal)
    {
        while (heap.Count > 0)
        {
            literal = entries[heap[0].Pair].LastTrue;
            if (store.IsOpen(literal) && (isContinuous.Count == 0 || !IsBarredSplit(literal))) return true;
            entries[heap[0].Pair].HeapIndex = OutOfHeap;
            var last = heap.Pop();
            if (heap.Count > 0) SiftDown(last);
        }
        literal = default;
        return false;
    }

    private bool IsBarredSplit(Lit literal)
    {
        if (!store.IsTransient(literal)) return false;
        int id = store.AtomOf(literal).Var.Id;
        return id < isContinuous.Count && isContinuous[id];
    }

    private void Insert(int pair)
    {
        ref var entry = ref entries[pair];
        if (entry.HeapIndex == Unranked) entry.LastTrue = new Lit(2 * pair);
        SiftUp(heap.Extend(1), (entry.Score, pair));
    }

    private void SiftUp(int index, (double Score, int Pair) node)
    {
        while (index > 0)
        {
            int parent = (index - 1) >> 1;
            if (heap[parent].Score >= node.Score) break;
            Place(index, heap[parent]);
            index = parent;
        }
        Place(index, node);
    }

    private void SiftDown((double Score, int Pair) node)
    {
        int index = 0;
        for (int child = 1; child < heap.Count; child = (2 * child) + 1)
        {
            if (child + 1 < heap.Count) child += heap[child + 1].Score > heap[child].Score ? 1 : 0;
            if (heap[child].Score <= node.Score) break;
            Place(index, heap[child]);
            index = child;
        }
        Place(index, node);
    }

    private void Place(int index, (double Score, int Pair) node)
    {
        heap[index] = node;
        entries[node.Pair].HeapIndex = index;
    }

    private struct Entry
    {
        public double Score;
        public int HeapIndex;
        public Lit LastTrue;
    }
}
