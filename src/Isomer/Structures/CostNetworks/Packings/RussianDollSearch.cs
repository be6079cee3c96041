using Isomer.Collections;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Russian doll search (Verfaillie, Lemaître and Schiex 1996) on a packing. It finds the best choice among the last
/// item, the last two and so on, and each of these dolls bounds the searches after it. A node is also bounded by
/// cliques of exclusions up to some item and the doll from there, and by what is cached for its remaining items: those
/// are all that the choices so far pass on, as a separator would.
/// </summary>
internal sealed class RussianDollSearch : IExactSearch
{
    /// <summary>The exclusions are a matrix of bits, and so are the states along a branch.</summary>
    public const int MostItems = 1 << 12;

    private const int StepsPerUnitOfWork = 8, StepsOfNode = 60, StepsOfCover = 8;

    private readonly Packing packing;
    private readonly BestAssignment best;
    private readonly long[] weights;
    private readonly bool usesCliques, usesCache;

    // The best weight among the items from each on, and a bound on that among those before it.
    private readonly long[] dolls, prefixBounds;

    // The packing's exclusions, with those of each triple of which one item is chosen.
    private readonly BitMatrix exclusions;
    private Vec<(int Chosen, int First, int Second)> conditional = new();

    // For each depth, the items that can still be chosen, and their key in the cache.
    private readonly BitMatrix remaining, keys;
    private readonly ExclusionCover cover;
    private readonly StateCache cache;
    private Vec<Frame> frames = new();
    private Vec<int> chosen = new();
    private int[] heaviest = [];

    // The first item of the smallest doll that is not solved, and the weights of the best and the present choice.
    private int doll;
    private long record, weight, steps;

    public RussianDollSearch(Packing packing, BestAssignment best, Tuning tuning)
    {
        this.packing = packing;
        this.best = best;
        weights = packing.Weights;
        usesCliques = tuning.PackingCliques;
        usesCache = tuning.PackingCache;
        int count = weights.Length;
        exclusions = new BitMatrix(count, count);
        for (int item = 0; item < count; item++)
            foreach (int other in packing.Exclusions[item]) exclusions[item].Put(other);
        remaining = new BitMatrix(count + 1, count);
        // The last word of a key is the first item, which tells chosen items from remaining ones.
        keys = new BitMatrix(count + 1, count + 64);
        cover = new ExclusionCover(exclusions);
        cache = new StateCache(keys.Words);
        dolls = new long[count + 1];
        prefixBounds = new long[count + 1];
        for (int item = 0; item < count; item++)
        {
            cover.Add(item, weights[item]);
            prefixBounds[item + 1] = cover.Weight;
        }
        doll = count;
        ConcludeDoll();
    }

    public long Bound { get => Math.Min(field, best.Top); private set; }

    public long Nodes { get; private set; }

    public long Work => (steps + cover.Steps) / StepsPerUnitOfWork;

    public void Run(long budget)
    {
        for (long end = Work + budget; Work < end && Bound < best.Top;)
        {
            if (frames.Count == 0) StartDoll();
            long bound = Visit();
            if (bound >= 0) Return(bound);
        }
    }

    private void StartDoll()
    {
        remaining[0].Put(doll);
        dolls[doll] = record + weights[doll];
    }

    private void ConcludeDoll()
    {
        dolls[doll] = record;
        Bound = Math.Max(Bound, packing.IdleCost - record - prefixBounds[doll]);
        if (doll == 0) best.Offer(packing.Assignment(heaviest), packing.IdleCost - record);
        doll--;
    }

    /// <summary>Returns a bound on what the remaining items can add, or chooses the first and returns -1.</summary>
    private long Visit()
    {
        var items = remaining[frames.Count];
        int item = items.FirstFrom(0);
        if (item < 0) return ReachLeaf();
        long wanted = record - weight;
        long bound = dolls[item];
        if (bound <= wanted) return bound;
        Nodes++;
        steps += StepsOfNode + (4 * items.Length) + conditional.Count;
        if (usesCache) bound = Math.Min(bound, cache.Find(MakeKey(items, item)));
        if (usesCliques && bound > wanted) bound = Math.Min(bound, CoverBound(items, item, wanted));
        if (bound <= wanted) return bound;
        frames.Add(new Frame { Item = item, Conditionals = conditional.Count, Bound = bound, WithItem = -1 });
        Choose(item);
        return -1;
    }

    private long ReachLeaf()
    {
        if (weight <= record) return 0;
        record = weight;
        heaviest = [.. chosen.Span];
        return 0;
    }

    /// <summary>Hands the bound of a node up the tree, until a frame has a second branch to take.</summary>
    private void Return(long bound)
    {
        while (frames.Count > 0)
        {
            ref var frame = ref frames.Last;
            if (frame.WithItem >= 0) bound = Math.Min(frame.Bound, Math.Max(frame.WithItem, bound));
            else
            {
                frame.WithItem = weights[frame.Item] + bound;
                Unchoose(frame);
                bound = frame.Bound;
                if (bound > record - weight && frames[0].Bound > record)
                {
                    Descend(frame.Item);
                    return;
                }
            }
            if (usesCache) cache.Store(keys[frames.Count - 1], bound);
            frames.Pop();
        }
        ConcludeDoll();
    }

    /// <summary>Gives the node below the last frame the items of that frame but one.</summary>
    private Span<ulong> Descend(int item)
    {
        var items = remaining[frames.Count];
        remaining[frames.Count - 1].CopyTo(items);
        items.Drop(item);
        return items;
    }

    private void Choose(int item)
    {
        var items = Descend(item);
        items.DropAll(exclusions[item]);
        chosen.Add(item);
        weight += weights[item];
        steps += 3 * packing.Triples[item].Length;
        foreach (var (first, second) in packing.Triples[item])
        {
            if (!items.Has(first) || !items.Has(second) || exclusions[first].Has(second)) continue;
            exclusions[first].Put(second);
            conditional.Add((item, first, second));
        }
    }

    private void Unchoose(Frame frame)
    {
        weight -= weights[chosen.Pop()];
        while (conditional.Count > frame.Conditionals)
        {
            var (_, first, second) = conditional.Pop();
            exclusions[first].Drop(second);
        }
    }

    /// <summary>The remaining items, and the chosen ones that make some of those exclude each other.</summary>
    private Span<ulong> MakeKey(ReadOnlySpan<ulong> items, int item)
    {
        var key = keys[frames.Count];
        items.CopyTo(key);
        key[^1] = (ulong)item;
        foreach (var (cause, first, second) in conditional.Span)
            if (first >= item && items.Has(first) && items.Has(second)) key.Put(cause);
        return key;
    }

    /// <summary>The least sum of a cover of the first items and the doll of the next, as far as it matters.</summary>
    private long CoverBound(ReadOnlySpan<ulong> items, int item, long wanted)
    {
        cover.Clear();
        long bound = long.MaxValue;
        for (; item >= 0; item = items.FirstFrom(item + 1))
        {
            bound = Math.Min(bound, cover.Weight + dolls[item]);
            if (bound <= wanted || cover.Weight > wanted) return bound;
            cover.Add(item, weights[item]);
            steps += StepsOfCover;
        }
        return Math.Min(bound, cover.Weight);
    }

    /// <summary>A node whose first item is chosen, and then left out.</summary>
    private struct Frame
    {
        public int Item, Conditionals;
        public long Bound;

        /// <summary>The bound of the first branch, or -1 while that is searched.</summary>
        public long WithItem;
    }
}
