namespace Isomer.Structures.CostNetworks;

/// <summary>Values for a cluster and for all below it.</summary>
internal sealed record SubtreeAssignment(TreeCluster Cluster, int[] Values, SubtreeAssignment[] Children)
{
    /// <summary>About what it takes in memory, without the children.</summary>
    public long Bytes => 96 + (4 * Values.Length) + (8 * Children.Length);

    /// <summary>Writes them into an assignment of the whole network.</summary>
    public void CopyTo(int[] values)
    {
        for (int i = 0; i < Cluster.Variables.Length; i++) values[Cluster.Variables[i]] = Values[i];
        foreach (var child in Children) child.CopyTo(values);
    }
}
