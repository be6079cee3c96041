namespace Isomer.Search;

/// <summary>Frees variables of similar value, such as the jobs in a window of time.</summary>
internal sealed class WindowNeighbourhood : INeighbourhood
{
    public string Name => "window";

    public void Choose(Fragment fragment)
    {
        long[] solution = fragment.Solution;
        double middle = solution[fragment.DrawDecision()];
        fragment.FreeByRank(variable => Math.Abs(solution[variable] - middle));
    }
}
