using Isomer.Modeling;

namespace Isomer.Cluster;

/// <summary>
/// Of the interchangeable colours that a path has not used, a vertex takes either the least or none. So a clique gets
/// the first colours, and no two cubes differ only by the names of colours.
/// </summary>
internal sealed class ColourForks(Lookahead lookahead, int[] vertices, int[] clique, long[][] classes) : ISymmetricForks
{
    private readonly HashSet<int> vertexSet = [.. vertices];

    public bool Admits(int variable) => vertexSet.Contains(variable);

    public Fork? Leading(Condition[] path) =>
        clique.Select(vertex => On(vertex, path)).FirstOrDefault(fork => fork is not null);

    public Fork? On(int variable, Condition[] path)
    {
        if (!lookahead.CanSplit(variable)) return null;
        var used = path.Where(condition => condition.Comparison == Comparison.Equal).Select(equal => equal.Value);
        foreach (long[] colours in classes)
        {
            long[] unused = [.. colours.Except(used).Order()];
            if (unused.Length < 2 || !Array.Exists(unused, colour => lookahead.Contains(variable, colour))) continue;
            return new(
                [new(variable, Comparison.Equal, unused[0])],
                Array.ConvertAll(unused, colour => new Condition(variable, Comparison.NotEqual, colour)));
        }
        return null;
    }
}
