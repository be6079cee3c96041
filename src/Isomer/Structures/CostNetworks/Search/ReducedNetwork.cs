namespace Isomer.Structures.CostNetworks;

/// <summary>What is left of a network once all that is cheap to eliminate has gone. Threads can share it.</summary>
internal sealed class ReducedNetwork
{
    private readonly NetworkEditor editor;
    private readonly int[] kept;

    private ReducedNetwork(NetworkEditor editor)
    {
        this.editor = editor;
        kept = [.. editor.Variables];
        Core = editor.Extract(kept);
        Components = [.. Reductions.Components(editor).Select(part => (Renumbered(part), editor.Extract(part)))];

        int[] Renumbered(int[] part) => Array.ConvertAll(part, x => Array.BinarySearch(kept, x));
    }

    /// <summary>The remaining variables, renumbered, and their functions.</summary>
    public CostNetwork Core { get; }

    /// <summary>What every assignment costs besides.</summary>
    public long Constant => editor.Constant;

    /// <summary>The connected components of the core, each with its variables there.</summary>
    public (int[] Variables, CostNetwork Network)[] Components { get; }

    /// <summary>Whether finite costs lay on several variables together even before the eliminations.</summary>
    public bool HasSharedCosts { get; private init; }

    public bool IsPacking { get; private init; }

    /// <summary>A packing as it is, since an elimination would put costs on pairs; null for other networks.</summary>
    public static ReducedNetwork? OfPacking(CostNetwork network, Tuning tuning) =>
        tuning.PackingSearch && Packing.Fits(network) ? new(new NetworkEditor(network)) { IsPacking = true } : null;

    /// <summary>Reduces a network further, and takes over its editor.</summary>
    public static ReducedNetwork Of(NetworkEditor editor, Tuning tuning, CancellationToken cancellation = default)
    {
        bool hasSharedCosts = editor.Extract([.. editor.Variables]).CellsWithSharedCosts() > 0;
        Reductions.EliminateLowDegrees(editor, tuning, cancellation);
        return new ReducedNetwork(editor) { HasSharedCosts = hasSharedCosts };
    }

    /// <summary>The best assignment of the original network that agrees with one of the core.</summary>
    public int[] Extend(int[] core)
    {
        int[] values = new int[editor.Sizes.Length];
        for (int i = 0; i < kept.Length; i++) values[kept[i]] = core[i];
        editor.Complete(values);
        return values;
    }

    /// <summary>The core's part of an assignment of the original network.</summary>
    public int[] Restrict(int[] values) => Array.ConvertAll(kept, x => values[x]);
}
