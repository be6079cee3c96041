using Isomer.Collections;
using Isomer.Evaluation;

namespace Isomer.Search;

/// <summary>
/// Swaps, insertions and reversals, in the order of the members of an arrangement or in that of its values.
/// </summary>
internal sealed class PermutationMoves : OwningMoveSet
{
    private const int NearDistance = 6, WorkPerMove = 3;

    private readonly Evaluator evaluator;
    private readonly SplitMix random;
    private readonly (Arrangement Arrangement, int Member)[] members;
    private readonly Dictionary<int, Arrangement> byInput = [];
    private readonly List<(int Member, int Rank)> changes = [];

    public PermutationMoves(Evaluator evaluator, Arrangement[] arrangements, SplitMix random)
    {
        this.evaluator = evaluator;
        this.random = random;
        members = [.. arrangements.SelectMany(all => all.Operands.Select((_, member) => (all, member)))];
        foreach (var arrangement in arrangements)
        {
            for (int i = 0; i < arrangement.Count; i++)
            {
                byInput[arrangement.FirstInput + i] = arrangement;
                if (arrangement.FirstHolder != 0) byInput[arrangement.FirstHolder + i] = arrangement;
            }
        }
    }

    private enum Kind
    {
        Swap,
        Rotation,
        NearInsertion,
        Insertion,
        Reversal,

        /// <summary>An insertion where the values are positions.</summary>
        InsertionByValue,
    }

    public override int Kinds => (int)Kind.InsertionByValue + 1;

    public override IEnumerable<int> Inputs => byInput.Keys;

    public override Proposal Propose(int kind, double allowance)
    {
        var (arrangement, member) = members[random.Below(members.Length)];
        return Propose((Kind)kind, arrangement, member) ? Proposal.Made : Proposal.None;
    }

    public override bool ProposeFor(int input, long value)
    {
        var arrangement = byInput[input];
        int member = arrangement.MemberOf(input);
        int other = member < 0 ? (int)value : HolderOf(arrangement, value);
        if (member < 0) member = (int)evaluator.ValueOf(input);
        if (other >= 0 && other != member && random.NextBool()) return Cycle(arrangement, member, other);
        bool isSwap = member >= arrangement.Operands.Length || random.Below(4) > 0;
        return Propose(isSwap ? Kind.Swap : (Kind)random.Below(Kinds), arrangement, member);
    }

    private bool Propose(Kind kind, Arrangement arrangement, int member)
    {
        Work += WorkPerMove;
        int length = arrangement.Operands.Length;
        int other = kind switch
        {
            Kind.NearInsertion => member + random.Below((2 * NearDistance) + 1) - NearDistance,
            Kind.Insertion or Kind.Reversal => random.Below(length),
            _ => random.Below(arrangement.Count),
        };
        if (other == member || other < 0 || (kind == Kind.NearInsertion && other >= length)) return false;
        switch (kind)
        {
            case Kind.Swap:
                return Cycle(arrangement, member, other);
            case Kind.Rotation:
                int third = random.Below(arrangement.Count);
                return third != member && third != other && Cycle(arrangement, member, other, third);
            case Kind.Reversal:
                return Reverse(arrangement, Math.Min(member, other), Math.Max(member, other));
            case Kind.InsertionByValue:
                return InsertByValue(arrangement, member, other);
            default:
                return Insert(arrangement, member, other);
        }
    }

    private int HolderOf(Arrangement arrangement, long value)
    {
        Work += arrangement.Count / 16;
        for (int member = 0; member < arrangement.Count; member++)
            if (evaluator.ValueOf(arrangement.FirstInput + member) == value) return member;
        return -1;
    }

    /// <summary>Each member takes the value of the next.</summary>
    private bool Cycle(Arrangement arrangement, params ReadOnlySpan<int> cycle)
    {
        for (int i = 1; i < cycle.Length; i++) Take(arrangement, cycle[i - 1], cycle[i]);
        Take(arrangement, cycle[^1], cycle[0]);
        return Apply(arrangement);
    }

    private bool Insert(Arrangement arrangement, int from, int to)
    {
        int step = Math.Sign(to - from);
        for (int member = from; member != to; member += step) Take(arrangement, member, member + step);
        Take(arrangement, to, from);
        return Apply(arrangement);
    }

    private bool Reverse(Arrangement arrangement, int first, int last)
    {
        for (int member = first; member <= last; member++) Take(arrangement, member, first + last - member);
        return Apply(arrangement);
    }

    private bool InsertByValue(Arrangement arrangement, int moved, int other)
    {
        int from = arrangement.RankAt(moved, evaluator), to = arrangement.RankAt(other, evaluator);
        for (int member = 0; member < arrangement.Count; member++)
        {
            int rank = arrangement.RankAt(member, evaluator);
            if (rank < Math.Min(from, to) || rank > Math.Max(from, to)) continue;
            changes.Add((member, member == moved ? to : rank - Math.Sign(to - from)));
        }
        Work += arrangement.Count / 4;
        return Apply(arrangement);
    }

    private void Take(Arrangement arrangement, int taker, int giver) =>
        changes.Add((taker, arrangement.RankAt(giver, evaluator)));

    private bool Apply(Arrangement arrangement)
    {
        Work += changes.Count;
        bool isPermitted = true;
        foreach (var (member, rank) in changes) isPermitted = isPermitted && arrangement.Permits(member, rank);
        if (isPermitted)
            foreach (var (member, rank) in changes) arrangement.Assign(member, rank, evaluator);
        changes.Clear();
        return isPermitted;
    }
}
