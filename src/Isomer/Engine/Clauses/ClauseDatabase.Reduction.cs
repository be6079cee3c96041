using Isomer.Collections;

namespace Isomer.Engine;

// This part decides which clauses stay, and reclaims the rest.
internal sealed partial class ClauseDatabase
{
    private const int PermanentGlue = 4;
    private const int FirstLimit = 2000, LimitGrowth = 300, LargestLimit = 40_000;
    private const float ActivityDecay = 0.999f, LargestActivity = 1e20f;

    private Vec<int> blocking = new();
    private Vec<long> ranking = new();
    private Vec<bool> marks = new();
    private float increment = 1;
    private int removableCount, limit = FirstLimit, supersededCount;

    public bool NeedsReduction => removableCount >= limit || supersededCount >= FirstLimit;

    public Cause AddLearnt(ReadOnlySpan<Lit> literals, int glue)
    {
        var cause = Add(literals);
        increment /= ActivityDecay;
        if (cause.Source != Cause.ClauseSource || glue <= PermanentGlue) return cause;
        HeaderOf(cause.Payload).Glue = (ushort)Math.Min(glue, ushort.MaxValue);
        removableCount++;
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
        if (increment < LargestActivity) return;
        for (int clause = 0; clause < arena.Count; clause = After(clause)) HeaderOf(clause).Activity /= LargestActivity;
        increment /= LargestActivity;
    }

    /// <summary>Drops the less active half of the learnt clauses, and the literals that only they held.</summary>
    public void Reduce()
    {
        if (removableCount >= limit)
        {
            CondemnInactiveHalf();
            limit = Math.Min(limit + LimitGrowth, LargestLimit);
        }
        for (int position = 0; position < store.TrailLength; position++)
            if (store.ChangeAt(position).Cause is { Source: Cause.ClauseSource } cause) HeaderOf(cause.Payload).IsReason = true;
        marks.GrowTo(store.IdCount, false);
        PlanMoves();
        UpdateReferences();
        Compact();
        store.RecycleLiterals(marks.Span);
        marks.Span.Clear();
        supersededCount = 0;
    }

    private int After(int clause) => clause + HeaderLength + HeaderOf(clause).Length;

    private int CountMarked(int clause)
    {
        int count = 0;
        foreach (var literal in Literals(clause))
            if (marks[literal.Id]) count++;
        return count;
    }

    private void CondemnInactiveHalf()
    {
        ranking.Clear();
        for (int clause = 0; clause < arena.Count; clause = After(clause))
        {
            // The bits of a positive float sort as the float does.
            ref var header = ref HeaderOf(clause);
            if (header.Glue > 0) ranking.Add(((long)BitConverter.SingleToInt32Bits(header.Activity) << 32) | (uint)clause);
        }
        ranking.Span.Sort();
        foreach (long key in ranking.Span[..(ranking.Count / 2)]) HeaderOf(unchecked((int)key)).IsGarbage = true;
    }

    /// <summary>Leaves in each header's ResumeAt the clause's new offset, or -1, and marks the literals that stay.</summary>
    private void PlanMoves()
    {
        int end = 0;
        removableCount = 0;
        for (int clause = 0; clause < arena.Count; clause = After(clause))
        {
            ref var header = ref HeaderOf(clause);
            bool stays = header.IsReason || !(header.IsGarbage || IsSatisfiedAtRoot(clause));
            header.ResumeAt = stays ? end : -1;
            if (!stays) continue;
            end += HeaderLength + header.Length;
            if (header.Glue > 0 && !header.IsGarbage) removableCount++;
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
            if (change.Cause.Source == Cause.ClauseSource)
                change = change with { Cause = change.Cause with { Payload = HeaderOf(change.Cause.Payload).ResumeAt } };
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
            (header.ResumeAt, header.IsReason) = (2, false);
            arena.Span[clause..next].CopyTo(arena.Span[end..]);
            end += next - clause;
        }
        store.Work += arena.Count;
        arena.Truncate(end);
    }
}
