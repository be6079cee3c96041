using Isomer.Engine;

namespace Isomer.Search;

/// <summary>
/// Short nogoods that the kernels of one model pass to each other. They have all posted that model alike, so an atom on
/// a variable made by posting means the same in each.
/// </summary>
internal sealed class ClauseExchange
{
    private const int Capacity = 1 << 14;

    private readonly (int Sender, Atom[] Nogood)[] ring = new (int, Atom[])[Capacity];
    private readonly Lock gate = new();
    private long sent;

    /// <summary>Connects a kernel that has just posted the model.</summary>
    /// <returns>An action that imports what is new, at the root.</returns>
    public Action Join(Kernel kernel, int number)
    {
        int postedIds = kernel.Store.IdCount;
        int longest = kernel.Tuning.LongestSharedClause;
        int highestLbd = kernel.Tuning.HighestSharedLbd;
        kernel.Learnt += (clause, lbd) =>
        {
            if (clause.Length <= longest && lbd <= highestLbd && !kernel.UsedNarrowing)
                Send(kernel.Store, number, postedIds, clause);
        };
        long read = 0;
        return () => read = Import(kernel, number, read);
    }

    private void Send(Store store, int sender, int postedIds, ReadOnlySpan<Lit> clause)
    {
        var nogood = new Atom[clause.Length];
        for (int i = 0; i < nogood.Length; i++)
        {
            nogood[i] = store.AtomOf(!clause[i]);
            if (nogood[i].Var.Id >= postedIds) return;
        }
        lock (gate)
        {
            ring[sent % Capacity] = (sender, nogood);
            sent++;
        }
    }

    /// <summary>Imports the others' nogoods from a serial number on, and returns the number to go on from.</summary>
    private long Import(Kernel kernel, int receiver, long from)
    {
        lock (gate)
        {
            // A kernel that has fallen a whole ring behind misses the oldest.
            long next = Math.Max(from, sent - Capacity);
            for (; next < sent && !kernel.IsRefuted; next++)
            {
                var (sender, nogood) = ring[next % Capacity];
                if (sender != receiver) kernel.Import(nogood);
            }
            return next;
        }
    }
}
