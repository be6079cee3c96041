using System.Runtime.CompilerServices;

namespace Isomer.Lp.Simplex;

/// <summary>A set of small integers, listed in the order of insertion.</summary>
internal sealed class IndexSet
{
    public int[] Items = [];
    public bool[] Contains = [];
    public int Count;

    public ReadOnlySpan<int> Members => Items.AsSpan(0, Count);

    public void Reserve(int size)
    {
        Arrays.Reserve(ref Items, size + 1);
        Arrays.Reserve(ref Contains, size);
    }

    public void Add(int index) => AddIf(index, true);

    /// <summary>Has no branch, since the condition is hard to predict in the inner loops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddIf(int index, bool condition)
    {
        ref bool contained = ref Contains.At(index);
        Items.At(Count) = index;
        Count += condition & !contained ? 1 : 0;
        contained |= condition;
    }

    public void Clear()
    {
        foreach (int index in Members) Contains.At(index) = false;
        Count = 0;
    }

    public void Transfer(Snapshot snapshot)
    {
        if (snapshot.IsRestoring) Clear();
        snapshot.Transfer(ref Count);
        snapshot.Transfer(Items, Count);
        foreach (int index in Members) Contains.At(index) = true;
    }
}
