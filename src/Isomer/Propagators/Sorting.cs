namespace Isomer.Propagators;

internal static class Sorting
{
    /// <summary>Insertion sort, for an order that changes little from run to run.</summary>
    public static void Resort(this (long Bound, int Index)[] entries)
    {
        for (int i = 1; i < entries.Length; i++)
        {
            var entry = entries[i];
            int j = i;
            for (; j > 0 && entries[j - 1].Bound > entry.Bound; j--) entries[j] = entries[j - 1];
            entries[j] = entry;
        }
    }
}
