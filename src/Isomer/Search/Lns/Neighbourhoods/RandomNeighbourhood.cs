namespace Isomer.Search;

/// <summary>Frees any variables.</summary>
internal sealed class RandomNeighbourhood : INeighbourhood
{
    public string Name => "random";

    public void Choose(Fragment fragment) => fragment.FillAtRandom();
}
