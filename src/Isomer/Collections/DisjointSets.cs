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
        while (parents[member] is var parent and >= 0)
        {
            if (parents[parent] >= 0) parents[member] = parents[parent];
            member = parents[member];
        }
        return member;
    }

    public int SizeOf(int member) => -parents[Find(member)];

    /// <summary>False if the two were in one set already.</summary>
    public bool Join(int a, int b)
    {
        (a, b) = (Find(a), Find(b));
        if (a == b) return false;
        if (a > b) (a, b) = (b, a);
        parents[a] += parents[b];
        parents[b] = a;
        return true;
    }
}
