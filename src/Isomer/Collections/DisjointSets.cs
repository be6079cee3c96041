namespace Isomer.Collections;

/// <summary>Union-find over the numbers below a count. The least member stands for each set.</summary>
internal sealed class DisjointSets
{
    // A root holds the negated size of its set.
    private readonly int[] parents;

    public DisjointSets(int count)
    {
        parents = new int[count];
        Array.Fill(parents, -1);
    }

    public int Find(int member)
    {
        while (parents[member] >= 0)
        {
            int parent = parents[member];
            if (parents[parent] >= 0) parents[member] = parents[parent];
            member = parents[member];
        }
        return member;
    }

    public int SizeOf(int member) => -parents[Find(member)];

    /// <summary>False if the two were in one set already.</summary>
    public bool Join(int a, int b)
    {
        int first = Find(a);
        int second = Find(b);
        if (first == second) return false;
        if (first > second) (first, second) = (second, first);
        parents[first] += parents[second];
        parents[second] = first;
        return true;
    }
}
