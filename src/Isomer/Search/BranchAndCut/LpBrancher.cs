using Isomer.Engine;
using Isomer.Lp;

namespace Isomer.Search;

/// <summary>How an <see cref="LpBrancher"/> chooses among the fractional columns.</summary>
internal enum LpBranching
{
    /// <summary>Reliability branching (Achterberg, Koch and Martin 2005), which makes for small proofs.</summary>
    Reliability,

    /// <summary>A dive that rounds the column which is nearest to going up.</summary>
    FractionalDive,

    /// <summary>A dive that rounds the column whose pseudo-costs favour one direction most.</summary>
    PseudoCostDive,

    /// <summary>A dive that rounds the column which is nearest to its value in the best solution.</summary>
    GuidedDive,
}

/// <summary>
/// Branches on the fractional columns of the relaxation's optimum. Once there is none, it gives the columns their
/// values without solving again, until something fails.
/// </summary>
internal sealed class LpBrancher(Kernel kernel, LpPropagator lp, SolutionPhase phase) : IBrancher
{
    private const double Tolerance = 1e-6;

    private readonly Store store = kernel.Store;
    private readonly Tuning tuning = kernel.Tuning;
    private readonly RelaxedProgram program = lp.Program;
    private readonly PseudoCosts pseudoCosts = new(lp.Program.Values.Length);
    private readonly List<(double Rank, int Column)> candidates = [];
    private readonly Stack<int> toFix = [];
    private (int Column, double Fraction, bool IsUp, double Bound)? lastBranch;
    private long strongWork;

    public LpBranching Branching { get; set; }

    /// <summary>Whether it is following a whole point, and so has no use for a new one.</summary>
    public bool IsFollowing { get; private set; }

    public void Reset()
    {
        IsFollowing = false;
        lastBranch = null;
    }

    public void OnConflict(ReadOnlySpan<IntVar> involved)
    {
        if (lastBranch is { } branch)
            pseudoCosts.Record(branch.Column, branch.Fraction, branch.IsUp, lp.Cutoff - branch.Bound);
        Reset();
    }

    public bool TryChoose(out Atom decision)
    {
        decision = default;
        if (IsFollowing) return TryFollow(out decision);
        if (lastBranch is { } branch && lp.HasPoint)
            pseudoCosts.Record(branch.Column, branch.Fraction, branch.IsUp, lp.Objective - branch.Bound);
        lastBranch = null;
        if (!lp.HasPoint) return false;

        ListCandidates();
        if (candidates.Count == 0)
        {
            StartFollowing();
            return TryFollow(out decision);
        }
        var (column, isUp) = Branching == LpBranching.Reliability ? ChooseReliably() : ChooseForDive();
        double value = program.Values[column];
        lastBranch = (column, FractionOf(column), isUp, lp.Objective);
        decision = isUp ? lp[column].AtLeast(Math.Ceiling(value)) : lp[column].AtMost(Math.Floor(value));
        return true;
    }

    private bool IsBranchable(int column) => program.Relaxation.Columns[column].IsWhole && lp.IsInKernel(column);

    private double FractionOf(int column) => program.Values[column] - Math.Floor(program.Values[column]);

    private void ListCandidates()
    {
        candidates.Clear();
        store.Work += program.Live.Length / 6;
        foreach (int column in program.Live)
        {
            double value = program.Values[column];
            if (Math.Abs(value - Math.Round(value)) <= Tolerance || !IsBranchable(column)) continue;
            if (value < lp[column].Min(store) || value > lp[column].Max(store)) continue;
            double fraction = FractionOf(column);
            double score =
                PseudoCosts.Score(pseudoCosts.Gain(column, fraction, false), pseudoCosts.Gain(column, fraction, true));
            candidates.Add((-score, column));
        }
        store.Work += 3 * candidates.Count;
    }

    private (int Column, bool IsUp) ChooseReliably()
    {
        candidates.Sort();
        var best = (Column: candidates[0].Column, Score: -1.0);
        bool isSaved = false;
        for (int i = 0, misses = 0; i < candidates.Count && misses < tuning.StrongBranchingLookahead; i++, misses++)
        {
            var (rank, column) = candidates[i];
            double score = -rank;
            bool isAffordable = strongWork < tuning.StrongBranchingShare * store.Work;
            if (isAffordable && candidates.Count > 1 && pseudoCosts.Reliability(column) < tuning.ReliableRecords)
            {
                var (down, up) = BranchStrongly(column, ref isSaved);
                // A side that fails is taken at once, so that the kernel learns why.
                if (double.IsInfinity(down) || double.IsInfinity(up)) return (column, double.IsInfinity(up));
                score = PseudoCosts.Score(down, up);
            }
            if (score <= best.Score) continue;
            best = (column, score);
            misses = 0;
        }
        return (best.Column, PrefersUp(best.Column));
    }

    private (double Down, double Up) BranchStrongly(int column, ref bool isSaved)
    {
        long before = program.Work;
        if (!isSaved) program.SaveBasis();
        isSaved = true;
        double floor = Math.Floor(program.Values[column]);
        double up = Trial(floor + 1, program.Upper[column], isUp: true);
        double down = double.IsInfinity(up) ? 0 : Trial(program.Lower[column], floor, isUp: false);
        lp.Statistics.StrongBranchings++;
        strongWork += program.Work - before;
        store.Work += program.Work - before;
        return (down, up);

        double Trial(double lower, double upper, bool isUp)
        {
            double gain = program.Try(column, lower, upper, tuning.StrongBranchingIterations, lp.Cutoff) - lp.Objective;
            pseudoCosts.Record(column, FractionOf(column), isUp, gain);
            return gain;
        }
    }

    /// <summary>Toward the best solution, and without one toward the value that commits to more.</summary>
    private bool PrefersUp(int column)
    {
        var up = lp[column].AtLeast(Math.Ceiling(program.Values[column]));
        return phase.TryGetValue(up.Var, out long value) ? value >= up.Bound : FractionOf(column) > 0.3;
    }

    private (int Column, bool IsUp) ChooseForDive()
    {
        var best = (Column: 0, IsUp: false, Distance: double.PositiveInfinity);
        foreach (var (_, column) in candidates)
        {
            double fraction = FractionOf(column);
            double down = pseudoCosts.Gain(column, fraction, false) + Tolerance;
            double up = pseudoCosts.Gain(column, fraction, true) + Tolerance;
            bool isUp = Branching switch
            {
                LpBranching.FractionalDive => true,
                LpBranching.PseudoCostDive => fraction > 0.7 || (fraction > 0.3 && up <= down),
                _ => PrefersUp(column),
            };
            double distance = isUp ? 1 - fraction : fraction;
            if (Branching == LpBranching.PseudoCostDive) distance = isUp ? up / down : down / up;
            // Setting a Boolean decides far more than clearing it.
            if (!isUp) distance += 0.5;
            if (!(distance >= best.Distance)) best = (column, isUp, distance);
        }
        return (best.Column, best.IsUp);
    }

    /// <summary>Columns above their lower bound come first, as fixing those fixes most others.</summary>
    private void StartFollowing()
    {
        IsFollowing = true;
        toFix.Clear();
        foreach (bool isRaised in (ReadOnlySpan<bool>)[false, true])
        {
            foreach (int column in program.Live)
            {
                bool isOpen = program.Lower[column] < program.Upper[column] && IsBranchable(column);
                if (isOpen && isRaised == program.Values[column] > program.Lower[column] + Tolerance)
                    toFix.Push(column);
            }
        }
        store.Work += program.Live.Length / 2;
    }

    private bool TryFollow(out Atom decision)
    {
        decision = default;
        for (; toFix.TryPeek(out int column); toFix.Pop())
        {
            var x = lp[column];
            double value = Math.Round(program.Values[column]), min = x.Min(store), max = x.Max(store);
            if (min == max || Math.Abs(value) >= Column.ExactLimit / 4) continue;
            // If propagation has ruled the point out, the next one is worth solving for.
            if (value < min || value > max) IsFollowing = false;
            decision = value > min ? x.AtLeast(Math.Min(value, max)) : x.AtMost(min);
            if (!store.Holds(decision) && !store.Holds(!decision)) return true;
        }
        return false;
    }
}
