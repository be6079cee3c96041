using Isomer.Engine;

namespace Isomer.Search;

/// <summary>
/// Short nogoods that the kernels of one model pass to each other. They have all posted that model alike, so an atom on a
/// variable made by posting means the same in each.
/// </summary>
internal sealed class ClauseExchange
{
    private const int LongestShared = 8, HighestSharedGlue = 4, Capacity = 1 << 14;

    private readonly (int Sender, Atom[] Nogood)[] ring = new (int, Atom[])[Capacity];
    private readonly Lock gate = new();
    private long sent;

    /// <summary>Connects a kernel that has just posted the model. The returned action imports what is new, at the root.</summary>
    public Action Join(Kernel kernel, int number, Func<bool> maySend)
    {
        int postedIds = kernel.Store.IdCount;
        kernel.Learnt += (clause, glue) =>
        {
            if (maySend()) Send(kernel.Store, number, postedIds, clause, glue);
        };
        long read = 0;
        return () =>
        {
            lock (gate)
            {
                // A kernel that has fallen a whole ring behind misses the oldest.
                for (read = Math.Max(read, sent - Capacity); read < sent && !kernel.IsRefuted; read++)
                    if (ring[read % Capacity] is var (sender, nogood) && sender != number) kernel.Import(nogood);
            }
        };
    }

    private void Send(Store store, int sender, int postedIds, ReadOnlySpan<Lit> clause, int glue)
    {
        if (clause.Length > LongestShared || glue > HighestSharedGlue) return;
        var nogood = new Atom[clause.Length];
        for (int i = 0; i < nogood.Length; i++)
            if ((nogood[i] = store.AtomOf(!clause[i])).Var.Id >= postedIds) return;
        lock (gate) ring[sent++ % Capacity] = (sender, nogood);
    }
}
