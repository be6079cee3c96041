using Isomer.Collections;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Lp;

/// <summary>Strengthens the root by rounds of general cuts, for as long as they raise its bound.</summary>
internal sealed class CutRounds(Kernel kernel, LpPropagator lp, SplitMix random)
{
    private const double LeastEfficacy = 1e-5;

    private readonly RelaxedProgram program = lp.Program;
    private readonly Tuning tuning = kernel.Tuning;
    private readonly ProbingCuts probing = new(kernel, lp);
    private readonly IRounding rounding =
        lp.Program.Relaxation.IsWhole ? new WholeRounding(lp.Program) : new FloatRounding(lp.Program);
    private readonly double[] scattered = new double[lp.Program.Values.Length];
    private int rounds, stalls;
    private double firstBound = double.NaN, lastBound;

    /// <summary>Whether the present series of rounds has ended.</summary>
    public bool IsDone { get; private set; }

    /// <summary>Allows further rounds, since the root has changed.</summary>
    public void Resume()
    {
        IsDone = false;
        rounds = 0;
        stalls = tuning.StalledCutRounds - 1;
    }

    /// <summary>
    /// Adds a round of cuts. The kernel must be at its root fixpoint, and the program at its optimum there.
    /// </summary>
    public void Run()
    {
        long before = program.Work;
        if (HasStalled() || !TryAddCuts())
        {
            IsDone = true;
            program.RetireSlackRows(age: 0);
        }
        kernel.Store.Work += program.Work - before;
    }

    private bool HasStalled()
    {
        double bound = lp.Objective;
        if (double.IsNaN(firstBound)) firstBound = bound;
        double scale = Math.Min(bound - firstBound, lp.Cutoff - bound);
        bool hasGained =
            bound - lastBound > Math.Max(tuning.LeastCutGain * scale, Tolerances.Of(Tolerances.Gap, bound));
        if (rounds > 0) stalls = hasGained ? 0 : stalls + 1;
        lastBound = bound;
        return stalls >= tuning.StalledCutRounds || rounds++ >= tuning.MostCutRounds;
    }

    private bool TryAddCuts()
    {
        List<Row> cuts = [];
        long limit = tuning.WorkPerSeparation;
        if (tuning.UsesProbingCuts) probing.Separate(cuts, limit);
        if (tuning.UsesCoverCuts) CoverCuts.Separate(program, cuts);
        if (tuning.UsesMirCuts) new RowAggregation(program, rounding).Separate(cuts, random, limit);
        if (tuning.UsesGomoryCuts) GomoryCuts.Separate(program, rounding, cuts, tuning, limit);
        var chosen = Select(cuts);
        if (chosen.Count == 0) return false;
        program.RetireSlackRows(tuning.SlackCutAgeAtRoot);
        foreach (var cut in chosen) lp.AddCut(cut);
        return true;
    }

    /// <summary>The most violated cuts, by distance, that are not nearly parallel to better ones.</summary>
    private List<Row> Select(List<Row> cuts)
    {
        var ranked = cuts
            .Select(cut => (Cut: cut, Efficacy: cut.Violation(program.Values) / cut.Norm))
            .Where(entry => entry.Efficacy > LeastEfficacy)
            .OrderByDescending(entry => entry.Efficacy);
        List<Row> chosen = [];
        foreach (var (cut, _) in ranked.Take(4 * tuning.CutsPerRound))
        {
            for (int i = 0; i < cut.Columns.Length; i++) scattered[cut.Columns[i]] = cut.Coefficients[i] / cut.Norm;
            bool isNew = chosen.TrueForAll(other =>
            {
                program.Charge(1 + (other.Columns.Length / 8));
                return Math.Abs(other.Activity(scattered)) <= tuning.MostCutParallelism * other.Norm;
            });
            foreach (int column in cut.Columns) scattered[column] = 0;
            if (isNew) chosen.Add(cut);
            if (chosen.Count == tuning.CutsPerRound) break;
        }
        return chosen;
    }
}
