using Isomer.Collections;

namespace Isomer.Constraints;

/// <summary>Nodes in the order in which they were added, so that it also serves as the queue of a search.</summary>
internal sealed class NodeSet(int nodeCount)
{
    private readonly bool[] isMember = new bool[nodeCount];
    private Vec<int> members = new();

    public int Count => members.Count;

    public ReadOnlySpan<int> Members => members.Span;

    public int this[int index] => members[index];

    public bool Contains(int node) => isMember[node];

    /// <summary>False if it was a member already.</summary>
    public bool Add(int node)
    {
        if (isMember[node]) return false;
        isMember[node] = true;
        members.Add(node);
        return true;
    }

    public void Clear()
    {
        foreach (int node in members.Span) isMember[node] = false;
        members.Clear();
    }

    public void StartFrom(int node)
    {
        Clear();
        Add(node);
    }
}
