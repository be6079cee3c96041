using Isomer.Constraints;
using Isomer.Lp;
using Isomer.Lp.Simplex;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Solves a linear program as such, without a kernel. If rounding defeats it, it leaves the model to one.
/// </summary>
internal sealed class SimplexWorker : IWorker
{
    private const int MostAttempts = 2;

    private readonly SearchContext context;
    private readonly RelaxedProgram program;

    public SimplexWorker(SearchContext context)
    {
        this.context = context;
        var relaxation = ModelRelaxation.Build(context.Model, context.Tuning, context.Cancellation);
        program = new RelaxedProgram(relaxation, context.Tuning);
        Statistics = new LpStatistics { Columns = program.Live.Length, Rows = relaxation.Rows.Length };
    }

    public LpStatistics Statistics { get; }

    public long Work => program.Work;

    /// <summary>Whether the model has only continuous variables, and only sums that always hold.</summary>
    public static bool Suits(Model model) =>
        model.Floats.Length == model.Domains.Length - 1 && model.Floats.Length > 0
        && Array.TrueForAll(model.Constraints, constraint => constraint is FloatSum { IsUnconditional: true });

    public SearchOutcome Run(long budget)
    {
        var status = program.SolveFully(budget, context.Cancellation);
        Statistics.Iterations = program.Iterations;
        if (status == LpStatus.Limit) return SearchOutcome.Unfinished;
        Statistics.Solves++;
        var proof = DualProof.For(program);
        if (status == LpStatus.Infeasible)
        {
            bool isRefuted = proof.TryForm(program.FarkasRay, withCost: false) && proof.SlackUnder(0) < 0;
            return isRefuted ? SearchOutcome.Exhausted : SearchOutcome.Retired;
        }

        long[] values = new long[context.Model.Domains.Length];
        if (status == LpStatus.Failed
            || !PointCompletion.TryComplete(program, context.Model, values, context.Cancellation))
            return Statistics.Solves < MostAttempts ? SearchOutcome.Unfinished : SearchOutcome.Retired;
        context.Incumbent.Offer(values);
        if (status == LpStatus.Optimal && context.Model.Objective is { Cost.IsConstant: false }
            && proof.TryForm(program.Duals(), true))
        {
            Statistics.RootBound = Ordinals.Of(proof.CostBound - Tolerances.Of(Tolerances.Slack, proof.CostBound));
            context.Incumbent.RaiseBound(Statistics.RootBound.Value);
        }
        return SearchOutcome.Retired;
    }
}
