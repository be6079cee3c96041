using System.Text;
using Isomer.FlatZinc;
using Isomer.Search;
using Isomer.Solving;

namespace Isomer.Tests.Support;

/// <summary>A finished run: each solution as it would be printed, without blanks and line ends.</summary>
internal sealed record Answer(SearchOutcome Outcome, List<string> Solutions, long? Objective, SolverStatistics Statistics);

internal static class Solve
{
    public static FlatZincProblem Read(string flatZinc) => FlatZincReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(flatZinc)));

    public static Answer All(string flatZinc, bool free = false) =>
        With(flatZinc, new SolverOptions { SolutionLimit = 0, FreeSearch = free });

    public static Answer With(string flatZinc, SolverOptions options)
    {
        var problem = Read(flatZinc);
        List<string> solutions = [];
        long? objective = null;
        var solver = new Solver(problem.Model, options)
        {
            OnSolution = solution =>
            {
                var text = new StringBuilder();
                foreach (var item in problem.Outputs) item.AppendTo(text, solution.Values);
                solutions.Add(text.Replace(" ", "").Replace("\n", "").ToString());
                objective = solution.Objective;
            },
        };
        return new Answer(solver.Solve(), solutions, objective, solver.Statistics);
    }
}
