using System.Text;
using Isomer.FlatZinc;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;

namespace Isomer.Tests.Support;

/// <summary>A finished run: each solution as it would be printed, without blanks and line ends.</summary>
internal sealed record Answer(SearchOutcome Outcome, List<string> Solutions, ObjectiveValue? Value, SolverStatistics Statistics)
{
    public long? Objective => Value?.Integer;
}

internal static class Solve
{
    public static FlatZincProblem Read(string flatZinc, SourceMap? sources = null) =>
        FlatZincReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(flatZinc)), sources);

    public static Answer All(string flatZinc, bool free = false) =>
        With(flatZinc, new SolverOptions { SolutionLimit = 0, FreeSearch = free });

    public static Answer With(string flatZinc, SolverOptions options, int turns = int.MaxValue) => With(Read(flatZinc), options, turns);

    /// <summary>The search is stopped after so many turns of its workers.</summary>
    public static Answer With(FlatZincProblem problem, SolverOptions options, int turns, CancellationToken cancellation = default)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        List<string> solutions = [];
        ObjectiveValue? objective = null;
        var solver = new Solver(problem.Model, options)
        {
            OnSolution = solution =>
            {
                var text = new StringBuilder();
                foreach (var item in problem.Outputs) item.AppendTo(text, solution.Values);
                solutions.Add(text.Replace(" ", "").Replace("\n", "").ToString());
                objective = solution.Objective;
            },
            OnProgress = () =>
            {
                if (turns-- == 0) stop.Cancel();
            },
        };
        return new Answer(solver.Solve(stop.Token), solutions, objective, solver.Statistics);
    }
}
