using Isomer.Collections;

namespace Isomer.Engine;

// This part decides which clauses stay, and reclaims the rest.
internal sealed partial class ClauseDatabase
{
    private const float LargestActivity = 1e20f;

    // What a clause takes beside its literals, and what an order literal takes in all the kernel's arrays.
    private const int BytesPerClause = 48;
    private const int BytesPerOrderLiteral = 200;

    private readonly int coreLbd = tuning.CoreLbd;
    private readonly int firstLimit = tuning.FirstClauseLimit;
    private readonly float activityDecay = (float)tuning.ClauseActivityDecay;
    private readonly ClauseTier core = new(tuning.FirstClauseLimit, tuning.LargestCoreLimit, tuning.LargestCoreLimit);
    private readonly ClauseTier local =
        new(tuning.FirstClauseLimit, tuning.FirstClauseLimit, tuning.LargestClauseLimit);

    private Vec<int> blocking = new();
    private Vec<long> ranking = new();
    private Vec<bool> marks = new();
    private float increment = 1;
    private int permanentBinariesLeft = tuning.MostPermanentBinaries;
    private int supersededCount;
    private long memoryBudget;

    public bool NeedsReduction => local.IsFull || core.IsFull || supersededCount >= firstLimit;

    /// <summary>About how many bytes the removable clauses take, with the order literals made for them.</summary>
    public long LearntBytes => core.Bytes + local.Bytes + ((long)BytesPerOrderLiteral * store.TransientCount);

    public Cause AddLearnt(ReadOnlySpan<Lit> literals, int lbd)
    {
        if (memoryBudget == 0)
            memoryBudget = Math.Max(tuning.LearntBytes, (long)tuning.LearntBytesPerLiteral * store.IdCount);
        // A long run of short clauses bumps nothing, and so would let the increment overflow.
        if (increment >= 1e10f * LargestActivity) RescaleActivities();
        increment /= activityDecay;
        if (literals.Length == 1) return Cause.Fact;
        if (literals.Length == 2 && permanentBinariesLeft > 0)
        {
            permanentBinariesLeft--;
            return Attach(literals, Binary);
        }
        int clause = Allocate(literals);
        HeaderOf(clause).Tier = lbd <= coreLbd ? TierKind.Core : TierKind.Local;
        CountInTier(HeaderOf(clause));
        var cause = Attach(literals, clause);
        Bump(cause);
        return cause;
    }

    /// <summary>
    /// Adds a clause that excludes a solution, and retires the latest such clauses that it subsumes. In a depth-first
    /// enumeration that leaves about one for each level, however many solutions there are.
    /// </summary>
    public Cause AddBlocking(ReadOnlySpan<Lit> literals)
    {
        marks.GrowTo(store.IdCount, false);
        foreach (var literal in literals) marks[literal.Id] = true;
        while (blocking.Count > 0 && CountMarked(blocking.Last) == literals.Length)
        {
            HeaderOf(blocking.Pop()).IsGarbage = true;
            supersededCount++;
        }
        foreach (var literal in literals) marks[literal.Id] = false;
        var cause = Add(literals);
        if (cause.Source == Cause.ClauseSource) blocking.Add(cause.Payload);
        return cause;
    }

    /// <summary>Credits the clause behind a cause, if there is one, with a part in a conflict.</summary>
    public void Bump(Cause cause)
    {
        if (cause.Source is not (Cause.ClauseSource or Cause.FalseClauseSource)) return;
        HeaderOf(cause.Payload).Activity += increment;
        if (increment >= LargestActivity) RescaleActivities();
    }

    /// <summary>Drops the less active half of each tier that is full, and the literals that only they held.</summary>
    public void Reduce()
    {
        if (local.IsFull) CondemnInactiveHalf(TierKind.Local);
        if (core.IsFull)
        {
            CondemnInactiveHalf(TierKind.Core);
            statistics.CoreReductions++;
        }
        AdjustLimits();
        for (int position = 0; position < store.TrailLength; position++)
        {
            var cause = store.ChangeAt(position).Cause;
            if (cause.Source == Cause.ClauseSource) HeaderOf(cause.Payload).IsReason = true;
        }
        marks.GrowTo(store.IdCount, false);
        PlanMoves();
        UpdateReferences();
        Compact();
        watches.ReclaimSpace();
        statistics.Reductions++;
        statistics.RecycledLiterals += store.RecycleLiterals(marks.Span);
        marks.Span.Clear();
        supersededCount = 0;
    }

    /// <summary>The limits grow while there is memory to spare. Otherwise the larger tier has to give way.</summary>
    private void AdjustLimits()
    {
        if (LearntBytes > memoryBudget)
        {
            (core.Bytes > local.Bytes ? core : local).LowerLimit();
            return;
        }
        if (local.IsFull) local.RaiseLimit(tuning.ClauseLimitGrowth);
        if (core.IsFull) core.RaiseLimit(tuning.ClauseLimitGrowth);
    }

    private void CountInTier(Header header) =>
        (header.Tier == TierKind.Core ? core : local).Add(BytesPerClause + ((long)sizeof(int) * header.Length));

    private void RescaleActivities()
    {
        for (int clause = 0; clause < arena.Count; clause = After(clause)) HeaderOf(clause).Activity /= LargestActivity;
        increment /= LargestActivity;
    }

    private int After(int clause) => clause + HeaderLength + HeaderOf(clause).Length;

    private int CountMarked(int clause)
    {
        int count = 0;
        foreach (var literal in Literals(clause))
            if (marks[literal.Id]) count++;
        return count;
    }

    private void CondemnInactiveHalf(TierKind tier)
    {
        ranking.Clear();
        for (int clause = 0; clause < arena.Count; clause = After(clause))
        {
            ref var header = ref HeaderOf(clause);
            if (header.Tier != tier) continue;
            // The bits of a positive float sort as the float does.
            long activity = BitConverter.SingleToInt32Bits(header.Activity);
            ranking.Add((activity << 32) | (uint)clause);
        }
        ranking.Span.Sort();
        foreach (long key in ranking.Span[..(ranking.Count / 2)]) HeaderOf(unchecked((int)key)).IsGarbage = true;
    }

    /// <summary>Leaves each clause's new offset, or -1, in its ResumeAt, and marks the literals that stay.</summary>
    private void PlanMoves()
    {
        int end = 0;
        core.Clear();
        local.Clear();
        for (int clause = 0; clause < arena.Count; clause = After(clause))
        {
            ref var header = ref HeaderOf(clause);
            bool stays = header.IsReason || !(header.IsGarbage || IsSatisfiedAtRoot(clause));
            header.ResumeAt = stays ? end : -1;
            if (!stays) continue;
            end += HeaderLength + header.Length;
            if (header.Tier != TierKind.Given && !header.IsGarbage) CountInTier(header);
            foreach (var literal in Literals(clause)) marks[literal.Pair] = true;
        }
    }

    private bool IsSatisfiedAtRoot(int clause)
    {
        foreach (var literal in Literals(clause))
            if (store.IsTrue(literal) && store.HoldsAtRoot(store.AtomOf(literal))) return true;
        return false;
    }

    private void UpdateReferences()
    {
        for (int id = 0; id < watches.ListCount; id++)
        {
            var list = watches[id];
            int kept = 0;
            foreach (var watch in list)
            {
                int clause = watch.Clause == Binary ? Binary : HeaderOf(watch.Clause).ResumeAt;
                if (watch.Clause == Binary) marks[watch.Blocker.Pair] = true;
                else if (clause < 0) continue;
                list[kept++] = watch with { Clause = clause };
            }
            watches.Truncate(id, kept);
        }
        for (int position = 0; position < store.TrailLength; position++)
        {
            ref var change = ref store.ChangeAt(position);
            if (change.Cause.Source != Cause.ClauseSource) continue;
            int moved = HeaderOf(change.Cause.Payload).ResumeAt;
            change = change with { Cause = new Cause(Cause.ClauseSource, moved) };
        }
        int blockingKept = 0;
        foreach (int clause in blocking.Span)
            if (HeaderOf(clause).ResumeAt >= 0) blocking[blockingKept++] = HeaderOf(clause).ResumeAt;
        blocking.Truncate(blockingKept);
    }

    private void Compact()
    {
        int end = 0;
        for (int clause = 0, next; clause < arena.Count; clause = next)
        {
            next = After(clause);
            ref var header = ref HeaderOf(clause);
            if (header.ResumeAt < 0) continue;
            header.ResumeAt = 2;
            header.IsReason = false;
            arena.Span[clause..next].CopyTo(arena.Span[end..]);
            end += next - clause;
        }
        store.Work += arena.Count;
        arena.Truncate(end);
    }
}
