using Isomer.Collections;
using Isomer.Evaluation;

namespace Isomer.Search;

/// <summary>
/// Moves that put a node next to one of its nearest. Their change in arc costs takes a few lookups, and only a move
/// that this leaves a chance reaches the evaluator, which knows of loads, times and all else.
/// </summary>
internal sealed class TourMoves : OwningMoveSet
{
    private const int LongestShortSegment = 3, LongestAsymmetricReversal = 30, WorkPerMove = 4;

    // One partner in so many is any node, so that every tour can be reached.
    private const int DrawsPerFarPartner = 16;

    private readonly TourCosts costs;
    private readonly Evaluator evaluator;
    private readonly SplitMix random;
    private readonly TourState tour;
    private readonly int count, width;
    private readonly int[] neighbours, anchors;
    private readonly bool isSymmetric;
    private long ownWork;

    // How much the other terms of the cost could fall, and the cost at which that was found.
    private double restSlack;
    private long costAtSlack = long.MinValue;

    public TourMoves(TourCosts costs, Evaluator evaluator, SplitMix random, Tuning tuning)
    {
        this.costs = costs;
        this.evaluator = evaluator;
        this.random = random;
        tour = new TourState(costs, evaluator);
        count = costs.Nodes;
        isSymmetric = costs.IsSymmetric();
        anchors = [.. Enumerable.Range(0, count).Where(node => costs.IsAnchor[node])];
        width = Math.Min(tuning.TourNeighbours, count - 1);
        neighbours = [.. Enumerable.Range(0, count).SelectMany(NearestTo)];
    }

    private enum Kind
    {
        TwoOpt,

        /// <summary>A short segment moves, in either direction.</summary>
        OrOpt,

        /// <summary>Two short segments change places.</summary>
        Cross,

        /// <summary>A segment of any length moves, to where both its ends have near nodes: or-3opt.</summary>
        SegmentInsertion,

        /// <summary>Two routes exchange their ends: 2-opt*.</summary>
        Tails,
    }

    public override int Kinds => (int)(anchors.Length > 1 ? Kind.Tails : Kind.SegmentInsertion) + 1;

    public override IEnumerable<int> Inputs => Enumerable.Range(0, evaluator.Gates.Length)
        .Where(gate => costs.Arrangement.MemberOf(gate) >= 0 || costs.Arrangement.RankHeldBy(gate) >= 0);

    /// <summary>Reads the tour anew, after its inputs were set from outside.</summary>
    public void Reload() => tour.Reload();

    public override Proposal Propose(int kind, double allowance)
    {
        int node = random.Below(count);
        return Propose((Kind)kind, node, PartnerOf(node), allowance + RestSlack());
    }

    public override bool ProposeFor(int input, long value)
    {
        var arrangement = costs.Arrangement;
        int member = arrangement.MemberOf(input);
        int node = member < 0 ? arrangement.RankHeldBy(input) : member;
        if (member >= 0 && !arrangement.IsCircuit) node = arrangement.RankAt(member, evaluator);
        int partner = random.NextBool() ? PartnerOf(node) : random.Below(count);
        return Propose((Kind)random.Below(Kinds), partner, node, double.MaxValue) == Proposal.Made;
    }

    public override void Accept() => tour.Accept();

    /// <summary>Anchors come last: the copies of a depot would crowd out all else. Ties are broken at random.</summary>
    private IEnumerable<int> NearestTo(int node)
    {
        int[] others = [.. Enumerable.Range(0, count).Where(other => other != node)];
        for (int i = others.Length - 1; i > 0; i--)
        {
            int drawn = random.Below(i + 1);
            (others[i], others[drawn]) = (others[drawn], others[i]);
        }
        float[] distances = Array.ConvertAll(
            others, other => costs.IsAnchor[other] ? float.MaxValue : Math.Min(costs[node, other], costs[other, node]));
        Array.Sort(distances, others);
        return others.Take(width);
    }

    private int PartnerOf(int node)
    {
        int draw = random.Below(DrawsPerFarPartner * width);
        if (draw >= width) return neighbours[(node * width) + ((draw - width) / (DrawsPerFarPartner - 1))];
        return anchors.Length > 0 && random.NextBool() ? anchors[random.Below(anchors.Length)] : random.Below(count);
    }

    private double RestSlack()
    {
        if (costs.Rest.Count == 0 || evaluator.Cost == costAtSlack) return restSlack;
        costAtSlack = evaluator.Cost;
        restSlack = 0;
        foreach (var (gate, weight) in costs.Rest)
        {
            long best = weight > 0 ? evaluator.Gates[gate].Min : evaluator.Gates[gate].Max;
            restSlack += weight * (evaluator.ValueOf(gate) - best);
        }
        ownWork += costs.Rest.Count / 2;
        return restSlack;
    }

    /// <summary>Brings the partner next to the node.</summary>
    private Proposal Propose(Kind kind, int node, int partner, double allowance)
    {
        ownWork += WorkPerMove;
        Work = ownWork + tour.Work;
        int here = tour.PlaceOf(node), there = tour.PlaceOf(partner);
        int draw = random.Below(4 * LongestShortSegment * LongestShortSegment);
        bool comesAfter = (draw & 1) == 0, isReversed = (draw & 2) == 0;
        if (kind == Kind.TwoOpt)
            return comesAfter ? TwoOpt(here, there, allowance) : TwoOpt(here - 1, there - 1, allowance);
        if (kind == Kind.SegmentInsertion)
        {
            int last = tour.PlaceOf(PartnerOf(tour.NodeAt(here + 1)));
            return Exchange(new(here, 0), new(tour.Wrap(there - 1), tour.Wrap(last - there) + 1), false, allowance);
        }
        bool startsAtPartner = comesAfter != isReversed;
        int pushedOut = kind == Kind.OrOpt ? 0 : 1 + (draw / 4 / LongestShortSegment);
        int brought = 1 + (draw / 4 % LongestShortSegment);
        if (kind == Kind.Tails)
        {
            pushedOut = comesAfter ? RunFrom(here + 1, 1) : RunFrom(here - 1, -1);
            brought = RunFrom(there, startsAtPartner ? 1 : -1);
        }
        var gap = new Segment(comesAfter ? here : tour.Wrap(here - pushedOut - 1), pushedOut);
        var moved = new Segment(tour.Wrap(there - (startsAtPartner ? 1 : brought)), brought);
        return Exchange(gap, moved, isReversed, allowance);
    }

    /// <summary>How many nodes there are from a place on before an anchor.</summary>
    private int RunFrom(int place, int step)
    {
        int length = 0;
        for (place = tour.Wrap(place); !costs.IsAnchor[tour.NodeAt(place)]; place = tour.Wrap(place + step)) length++;
        ownWork += length / 4;
        return length;
    }

    /// <summary>Reverses the shorter of the two paths between the arcs that leave two places.</summary>
    private Proposal TwoOpt(int one, int another, double allowance)
    {
        int length = tour.Wrap(another - one);
        var segment = 2 * length <= count ? new Segment(one, length) : new Segment(another, count - length);
        if (segment.Length < 2 || !MayReverse(segment)) return Proposal.None;
        var (before, first, last, after) = EndsOf(segment);
        float added = costs[before, last] + costs[first, after] + CostOfReversing(segment);
        if (added - costs[before, first] - costs[last, after] > allowance) return Refusal(added);
        if (HoldsAnchor(segment)) return Proposal.None;
        tour.ClearArcs();
        tour.AddArc(before, last);
        tour.AddArc(first, after);
        tour.AddReversal(segment.Before + 1, segment.Length);
        return tour.TryWrite() ? Proposal.Made : Proposal.None;
    }

    /// <summary>Two segments change places, and perhaps both their directions. The first may be empty.</summary>
    private Proposal Exchange(Segment gap, Segment moved, bool isReversed, double allowance)
    {
        int distance = tour.Wrap(moved.Before - gap.Before);
        if (moved.Length == 0 || distance <= gap.Length || distance + moved.Length >= count) return Proposal.None;
        if (isReversed && !(MayReverse(gap) && MayReverse(moved))) return Proposal.None;
        var (left, outFirst, outLast, right) = EndsOf(gap);
        var (before, first, last, after) = EndsOf(moved);
        float removed = costs[before, first] + costs[last, after] + costs[left, outFirst];
        if (gap.Length > 0) removed += costs[outLast, right];
        if (isReversed)
        {
            (first, last) = (last, first);
            (outFirst, outLast) = (outLast, outFirst);
        }
        float added = costs[left, first] + costs[last, right];
        added += gap.Length == 0 ? costs[before, after] : costs[before, outFirst] + costs[outLast, after];
        if (isReversed) added += CostOfReversing(gap) + CostOfReversing(moved);
        if (added - removed > allowance) return Refusal(added);

        tour.ClearArcs();
        tour.AddArc(left, first);
        tour.AddArc(last, right);
        tour.AddArc(before, gap.Length == 0 ? after : outFirst);
        if (gap.Length > 0) tour.AddArc(outLast, after);
        if (isReversed)
        {
            tour.AddReversal(gap.Before + 1, gap.Length);
            tour.AddReversal(moved.Before + 1, moved.Length);
        }
        return tour.TryWrite() ? Proposal.Made : Proposal.None;
    }

    private static Proposal Refusal(float added) => float.IsFinite(added) ? Proposal.TooDear : Proposal.None;

    private (int Before, int First, int Last, int After) EndsOf(Segment segment)
    {
        int end = segment.Before + segment.Length;
        return (tour.NodeAt(segment.Before), tour.NodeAt(segment.Before + 1), tour.NodeAt(end), tour.NodeAt(end + 1));
    }

    private bool MayReverse(Segment segment) => isSymmetric || segment.Length <= LongestAsymmetricReversal;

    /// <summary>Turning several routes round is dear, and exchanging tails does as much.</summary>
    private bool HoldsAnchor(Segment segment) => anchors.Length > 1 && RunFrom(segment.Before + 1, 1) < segment.Length;

    private float CostOfReversing(Segment segment)
    {
        if (isSymmetric) return 0;
        float change = 0;
        for (int place = segment.Before + 1; place < segment.Before + segment.Length; place++)
        {
            int from = tour.NodeAt(place), to = tour.NodeAt(place + 1);
            change += costs[to, from] - costs[from, to];
        }
        ownWork += segment.Length / 2;
        return change;
    }

    /// <summary>So many nodes after a place.</summary>
    private readonly record struct Segment(int Before, int Length);
}
