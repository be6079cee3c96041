using System.Text;
using Isomer.FlatZinc;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;

namespace Isomer.Tests.Support;

/// <summary>A finished run: each solution as it would be printed, without blanks and line ends.</summary>
internal sealed record Answer(
    SearchOutcome Outcome, List<string> Solutions, ObjectiveValue? Value, SolverStatistics Statistics)
{
    public long? Objective => Value?.Integer;

    /// <summary>Who found each solution.</summary>
    public List<string> Finders { get; init; } = [];
}

internal static class Solve
{
    public static FlatZincProblem Read(string flatZinc, SourceMap? sources = null) =>
        FlatZincReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(flatZinc)), sources);

    public static Answer All(string flatZinc, bool free = false) =>
        With(flatZinc, new SolverOptions { SolutionLimit = 0, FreeSearch = free });

    public static Answer With(string flatZinc, SolverOptions options, int turns = int.MaxValue, long? work = null) =>
        With(Read(flatZinc), options, turns, work, CancellationToken.None);

    public static Answer With(
        FlatZincProblem problem, SolverOptions options, int turns, CancellationToken cancellation = default) =>
        With(problem, options, turns, work: null, cancellation);

    /// <summary>The search is stopped after so many turns of its workers, or so much work of all.</summary>
    private static Answer With(
        FlatZincProblem problem, SolverOptions options, int turns, long? work, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        List<string> solutions = [];
        List<string> finders = [];
        ObjectiveValue? objective = null;
        Solver? solver = null;
        solver = new Solver(problem.Model, options)
        {
            OnSolution = solution =>
            {
                var text = new StringBuilder();
                foreach (var item in problem.Outputs) item.AppendTo(text, solution.Values);
                solutions.Add(text.Replace(" ", "").Replace("\n", "").ToString());
                finders.Add(solution.Finder);
                objective = solution.Objective;
            },
            OnProgress = () =>
            {
                if (turns-- == 0) stop.Cancel();
                if (work is not null && solver!.Statistics.Workers.Sum(worker => worker.Work) > work) stop.Cancel();
            },
        };
        return new Answer(solver.Solve(stop.Token), solutions, objective, solver.Statistics) { Finders = finders };
    }
}
