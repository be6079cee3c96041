using System.Text;

namespace Isomer.Tests.Api;

/// <summary>Ways to make and to read problems that several tests share.</summary>
internal static class Problems
{
    public static SolveOptions All { get; } = new() { AllSolutions = true };

    public static Problem Read(string flatZinc) => Problem.Load(new MemoryStream(Encoding.UTF8.GetBytes(flatZinc)));

    public static string Text(this Problem problem)
    {
        using var stream = new MemoryStream();
        problem.Save(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    public static long[] Values(this Assignment solution, IntExpr[] variables) =>
        Array.ConvertAll(variables, x => solution[x]);

    public static List<Assignment> Solutions(this Problem problem, SolveOptions options)
    {
        List<Assignment> found = [];
        problem.Solve(options, found.Add);
        return found;
    }

    /// <summary>It has more solutions than any search could list.</summary>
    public static Problem Endless()
    {
        var problem = new Problem();
        problem.NewInts(30, 1, 9, "x");
        return problem;
    }

    /// <summary>Its search finds 1, 2 and so on up to the optimum, 50.</summary>
    public static Problem Climbing()
    {
        var problem = new Problem();
        var x = problem.NewInt(1, 50, "x");
        problem.Branch([x]);
        problem.Maximise(x);
        return problem;
    }
}
