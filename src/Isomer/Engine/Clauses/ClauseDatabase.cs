using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Isomer.Collections;

namespace Isomer.Engine;

/// <summary>
/// Clauses with two watched literals. A clause is an offset into one array, where its literals follow a header; a
/// binary clause that stays for good lives in its watches alone. This part stores and propagates them.
/// </summary>
internal sealed partial class ClauseDatabase(Store store, Tuning tuning, KernelStatistics statistics)
{
    private const int Binary = -1;
    private const int HeaderLength = 4;

    // The list of a literal is visited when that literal turns true.
    private readonly ListPool<Watch> watches = new();
    private Vec<Lit> arena = new();

    private enum TierKind : byte
    {
        /// <summary>Not learnt, and so never dropped for being inactive.</summary>
        Given,
        Core,
        Local,
    }

    public ReadOnlySpan<Lit> Literals(int clause) =>
        MemoryMarshal.CreateSpan(ref arena[clause + HeaderLength], HeaderOf(clause).Length);

    /// <summary>Adds a clause for good, watching its first two literals. The cause implies the first.</summary>
    public Cause Add(ReadOnlySpan<Lit> literals) => literals.Length switch
    {
        1 => Cause.Fact,
        2 => Attach(literals, Binary),
        _ => Attach(literals, Allocate(literals)),
    };

    /// <summary>Unit propagation over the store's events, including those that it causes.</summary>
    public bool Propagate()
    {
        for (int next = 0; next < store.Events.Count; next++)
        {
            int id = store.Events[next].Id;
            if (id < watches.ListCount && !watches[id].IsEmpty && !Visit(new Lit(id))) return false;
        }
        return true;
    }

    private static ref T At<T>(Span<T> span, int index)
    {
        Debug.Assert((uint)index < (uint)span.Length);
        return ref Unsafe.Add(ref MemoryMarshal.GetReference(span), (uint)index);
    }

    private ref Header HeaderOf(int clause) => ref Unsafe.As<Lit, Header>(ref arena[clause]);

    private int Allocate(ReadOnlySpan<Lit> literals)
    {
        int clause = arena.Extend(HeaderLength + literals.Length);
        HeaderOf(clause) = new Header { Length = literals.Length, ResumeAt = 2 };
        literals.CopyTo(arena.Span[(clause + HeaderLength)..]);
        return clause;
    }

    private Cause Attach(ReadOnlySpan<Lit> literals, int clause)
    {
        watches.EnsureLists(store.IdCount);
        watches.Add((!literals[0]).Id, new Watch(literals[1], clause));
        watches.Add((!literals[1]).Id, new Watch(literals[0], clause));
        return clause == Binary ? Cause.ImpliedBy(!literals[1]) : new Cause(Cause.ClauseSource, clause);
    }

    private bool Visit(Lit assigned)
    {
        var domains = store;
        var list = watches[assigned.Id];
        var falsified = !assigned;
        int next = 0, kept = 0;
        bool consistent = true;
        domains.Work += list.Length;
        while (next < list.Length)
        {
            var watch = At(list, next++);
            At(list, kept++) = watch;
            if (domains.IsTrue(watch.Blocker)) continue;
            if (watch.Clause == Binary)
            {
                consistent = domains.Set(watch.Blocker, Cause.ImpliedBy(assigned));
                if (consistent) continue;
                break;
            }

            ref var header = ref HeaderOf(watch.Clause);
            var literals = MemoryMarshal.CreateSpan(ref arena[watch.Clause + HeaderLength], header.Length);
            var other = new Lit(At(literals, 0).Id ^ At(literals, 1).Id ^ falsified.Id);
            if (domains.IsTrue(other))
            {
                At(list, kept - 1).Blocker = other;
                continue;
            }

            int found = FindUnfalsified(domains, literals, header.ResumeAt);
            At(literals, 0) = other;
            if (found > 0)
            {
                var replacement = At(literals, found);
                At(literals, 1) = replacement;
                At(literals, found) = falsified;
                header.ResumeAt = found;
                kept--;
                bool haveListsMoved = watches.Add((!replacement).Id, new Watch(other, watch.Clause));
                if (haveListsMoved) list = watches[assigned.Id];
                continue;
            }

            At(literals, 1) = falsified;
            if (domains.IsFalse(other))
            {
                consistent = domains.Fail(new Cause(Cause.FalseClauseSource, watch.Clause));
                break;
            }
            domains.Assign(other, new Cause(Cause.ClauseSource, watch.Clause));
        }
        while (next < list.Length) At(list, kept++) = At(list, next++);
        watches.Truncate(assigned.Id, kept);
        return consistent;
    }

    // Resuming where the last scan stopped keeps a long clause linear along a branch (Gent 2013).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FindUnfalsified(Store domains, Span<Lit> literals, int resumeAt)
    {
        for (int i = resumeAt; i < literals.Length; i++)
            if (!domains.IsFalse(At(literals, i))) return i;
        for (int i = 2; i < resumeAt; i++)
            if (!domains.IsFalse(At(literals, i))) return i;
        return 0;
    }

    /// <summary>While the blocker is true the clause is satisfied and need not be read.</summary>
    private record struct Watch(Lit Blocker, int Clause);

    private struct Header
    {
        public int Length;
        public int ResumeAt;
        public float Activity;
        public TierKind Tier;
        public bool IsGarbage;
        public bool IsReason;
    }
}
