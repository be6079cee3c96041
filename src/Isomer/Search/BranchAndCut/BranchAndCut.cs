using Isomer.Collections;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Lp;

namespace Isomer.Search;

/// <summary>
/// The strategy of a kernel that its relaxation leads. It cuts at the root, and then takes turns between complete runs
/// of reliability branching and short heuristic ones: dives, RENS (Berthold 2014) and RINS (Danna, Rothberg and Le Pape
/// 2005).
/// </summary>
internal sealed class BranchAndCut : IStrategy
{
    private const double Tolerance = 1e-6, LeastHeuristicShare = 0.05;

    private readonly Kernel kernel;
    private readonly Store store;
    private readonly Tuning tuning;
    private readonly LpPropagator lp;
    private readonly SolutionPhase phase;
    private readonly SplitMix random;
    private readonly CutRounds cuts;
    private readonly LpBrancher brancher;
    private readonly Assumptions assumptions;
    private readonly IBrancher[] chain;
    private readonly FadingShare heuristicShare;
    private Run run;
    private bool isStarted;
    private int heuristicRuns, liveAtLastCuts = int.MaxValue;
    private double completeLength, heuristicCredit;
    private long lastConflict, workAtStart, heuristicWork;

    public BranchAndCut(Kernel kernel, Encoding encoding, SolutionPhase phase, SearchContext context, LpPropagator lp)
    {
        this.kernel = kernel;
        this.lp = lp;
        this.phase = phase;
        lp.FollowsFloats = !lp.Program.Relaxation.HasAllFloatConstraints;
        store = kernel.Store;
        tuning = kernel.Tuning;
        random = new SplitMix(context.Seed);
        cuts = new CutRounds(kernel, lp, random);
        brancher = new LpBrancher(kernel, lp, phase);
        assumptions = new Assumptions(store);
        var rest =
            new Branchers(kernel, context.Model, encoding, phase, random).ByActivity(isShuffled: false).BySolution;
        chain = [assumptions, brancher, .. rest];
        heuristicShare = new FadingShare(LeastHeuristicShare, tuning.LpHeuristicPatience, growth: 0.25);
        completeLength = tuning.FirstLpRun;
    }

    private enum Run
    {
        Complete,
        Dive,
        Rens,
        Rins,
    }

    public string? Method => run switch
    {
        Run.Complete => null,
        Run.Dive => "dive",
        Run.Rens => "RENS",
        _ => "RINS",
    };

    public bool IsRestartDue => kernel.Statistics.Conflicts >= lastConflict;

    public bool IsAtDeadEnd => assumptions.Refuted is not null;

    public bool WantsLp => store.Level == 0 || !(brancher.IsFollowing || assumptions.TryChoose(out _));

    public bool TryWorkAtRoot()
    {
        if (isStarted) return false;
        if (lp.HasPoint && cuts.IsDone && lp.Program.Live.Length < liveAtLastCuts) cuts.Resume();
        liveAtLastCuts = lp.Program.Live.Length;
        // One dive comes before the cuts: a solution lets reduced costs fix columns, which makes all else cheaper.
        if (lp.HasPoint && !cuts.IsDone && heuristicRuns > 0) cuts.Run();
        else Start();
        return true;
    }

    public bool TryChoose(out Atom decision) => chain.TryChoose(out decision);

    public void OnConflict(ReadOnlySpan<IntVar> involved) => brancher.OnConflict(involved);

    public void OnEnumeratedSolution() => brancher.Reset();

    public void OnImprovement(long cost, bool isOwn)
    {
        brancher.Reset();
        if (!isOwn) return;
        if (run != Run.Complete) heuristicShare.RecordGain(heuristicWork);
        // A neighbourhood that has given one solution may well hold a better one.
        if (run is Run.Dive or Run.Complete) StartRun();
    }

    public void StartRun()
    {
        if (isStarted) Account(store.Work - workAtStart);
        isStarted = false;
        lastConflict = long.MaxValue;
        assumptions.Clear();
        brancher.Reset();
    }

    private void Account(long work)
    {
        if (run == Run.Complete)
        {
            heuristicCredit += work * heuristicShare.At(heuristicWork, tuning.LpHeuristicShare);
            if (IsRestartDue) completeLength *= tuning.LpRunGrowth;
            return;
        }
        heuristicCredit -= work;
        heuristicWork += work;
    }

    private void Start()
    {
        if (cuts.IsDone) lp.Statistics.HasCutRoot = true;
        isStarted = true;
        workAtStart = store.Work;
        run = lp.HasPoint ? NextRun() : Run.Complete;
        brancher.Branching = LpBranching.Reliability;
        long length = run switch
        {
            Run.Complete => (long)completeLength,
            Run.Dive => PrepareDive(),
            _ => PrepareNeighbourhood(),
        };
        lastConflict = kernel.Statistics.Conflicts + length;
    }

    private Run NextRun()
    {
        // The first dive, and one run of each neighbourhood after the cuts, need no credit.
        const int FreeRuns = 3;
        if (heuristicRuns >= FreeRuns && heuristicCredit <= 0) return Run.Complete;
        if (heuristicRuns < FreeRuns) heuristicCredit = 0;
        int turn = heuristicRuns++;
        if (turn % 3 == 0) return tuning.UsesDives ? Run.Dive : Run.Complete;
        if (!tuning.UsesRins) return Run.Complete;
        return phase.HasSolution && turn != 1 ? Run.Rins : Run.Rens;
    }

    private long PrepareDive()
    {
        brancher.Branching = (lp.Statistics.Dives++ % 3) switch
        {
            0 => LpBranching.FractionalDive,
            1 => LpBranching.GuidedDive,
            _ => LpBranching.PseudoCostDive,
        };
        return tuning.ConflictsPerDive;
    }

    /// <summary>
    /// RENS confines each column to the roundings of its value. RINS fixes those on which the best solution agrees, but
    /// for a random few after the first time, so that it does not repeat itself.
    /// </summary>
    private long PrepareNeighbourhood()
    {
        double freeShare = lp.Statistics.Neighbourhoods++ < 2 ? 0 : random.Below(30) / 100.0;
        var program = lp.Program;
        foreach (int column in program.Live)
        {
            var x = lp[column];
            double low = Math.Floor(program.Values[column] + Tolerance);
            double high = Math.Ceiling(program.Values[column] - Tolerance);
            bool isUsable = lp.IsInKernel(column) && !x.IsFloat && Math.Abs(low) < Column.ExactLimit / 4;
            if (!isUsable || random.Below(1000) < 1000 * freeShare) continue;
            Atom? floor = low > x.Min(store) && low <= x.Max(store) ? x.AtLeast(low) : null;
            Atom? ceiling = high < x.Max(store) && high >= x.Min(store) ? x.AtMost(high) : null;
            if (run == Run.Rins && (low != high || Differs(floor) || Differs(ceiling))) continue;
            if (floor is { } atLeast) assumptions.Add(atLeast);
            if (ceiling is { } atMost) assumptions.Add(atMost);
        }
        store.Work += 2 * program.Live.Length;
        return tuning.ConflictsPerRins;
    }

    private bool Differs(Atom? bound) => bound is { } atom && phase.Orient(atom) != atom;
}
