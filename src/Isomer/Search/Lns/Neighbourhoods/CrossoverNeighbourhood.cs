namespace Isomer.Search;

/// <summary>Frees where the solution differs from another of the pool, and then what is near to that.</summary>
internal sealed class CrossoverNeighbourhood(SolutionPool pool, ConstraintWalk walk) : INeighbourhood
{
    public string Name => "crossover";

    public void Choose(Fragment fragment)
    {
        long[] other = pool.DrawAny(fragment.Random) ?? fragment.Solution;
        int[] differing = Array.FindAll(fragment.Decisions.Variables, x => fragment.Solution[x] != other[x]);
        fragment.Work += fragment.Decisions.Count;
        long[] chosen = fragment.Random.Sample(Math.Min(differing.Length, fragment.Size), differing.Length);
        walk.Fill(fragment, Array.ConvertAll(chosen, position => differing[position]), followsTightOnly: true);
    }
}
