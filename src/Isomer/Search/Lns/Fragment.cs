using Isomer.Collections;

namespace Isomer.Search;

/// <summary>The decision variables that one try frees, while a neighbourhood chooses them and afterwards.</summary>
internal sealed class Fragment(int variableCount, SplitMix random)
{
    private readonly bool[] isFreed = new bool[variableCount];
    private readonly List<int> freed = [];

    public SplitMix Random => random;

    /// <summary>The variables to choose from.</summary>
    public DecisionSet Decisions { get; private set; } = null!;

    /// <summary>The solution of which the rest is kept.</summary>
    public long[] Solution { get; private set; } = [];

    /// <summary>How many variables are wanted, which is no more than there are.</summary>
    public int Size { get; private set; }

    public IReadOnlyList<int> Freed => freed;

    public bool IsFull => freed.Count >= Size;

    /// <summary>The work of choosing this fragment.</summary>
    public long Work { get; set; }

    public void Reset(DecisionSet decisions, long[] solution, int size)
    {
        foreach (int variable in freed) isFreed[variable] = false;
        freed.Clear();
        Decisions = decisions;
        Solution = solution;
        Size = Math.Min(size, decisions.Count);
        Work = Size;
    }

    public bool Contains(int variable) => isFreed[variable];

    /// <summary>Frees a variable if it is one of the decisions and there is room.</summary>
    public void Free(int variable)
    {
        if (IsFull || isFreed[variable] || !Decisions.Contains(variable)) return;
        isFreed[variable] = true;
        freed.Add(variable);
    }

    public int DrawDecision() => Decisions.Variables[random.Below(Decisions.Count)];

    /// <summary>Fills up with the decisions of least rank, of which those of equal rank come in random order.</summary>
    public void FreeByRank(Func<int, double> rankOf)
    {
        const int TieBits = 20;
        var ranking = Array.ConvertAll(Decisions.Variables, variable =>
        {
            long rank = (long)Math.Min(rankOf(variable), 1L << 40);
            return (Key: (rank << TieBits) + random.Below(1 << TieBits), Item: variable);
        });
        ranking.AsSpan().SortByKey();
        foreach (var (_, variable) in ranking) Free(variable);
        Work += 6 * ranking.Length;
    }

    public void FillAtRandom()
    {
        while (!IsFull) Free(DrawDecision());
    }
}
