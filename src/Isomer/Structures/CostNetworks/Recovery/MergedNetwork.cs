namespace Isomer.Structures.CostNetworks;

/// <summary>A network as its modeller meant it: without slacks, and with one variable for each set of twins.</summary>
/// <param name="Network">What is left.</param>
/// <param name="Kept">The original network's variable for each of that one's.</param>
/// <param name="Links">The functions by which the other twins were merged into those.</param>
internal sealed record MergedNetwork(CostNetwork Network, int[] Kept, List<CostFunction> Links)
{
    /// <summary>Makes those changes in an editor.</summary>
    public static MergedNetwork Of(NetworkEditor editor)
    {
        Reductions.EliminateSlacks(editor);
        var links = Reductions.MergeTwins(editor);
        int[] kept = [.. editor.Variables];
        return new(editor.Extract(kept) with { Constant = editor.Constant }, kept, links);
    }
}
