namespace Isomer.Collections;

/// <summary>Sorts for the inner loop. Compiled natively, the framework's makes a virtual call a comparison.</summary>
internal static class Sorting
{
    private const int LongestInsertionSort = 20;

    /// <summary>Insertion sort by key, for an order that changes little from run to run.</summary>
    public static void Resort<T>(this Span<(long Key, T Item)> entries)
    {
        for (int i = 1; i < entries.Length; i++)
        {
            var entry = entries[i];
            int j = i;
            for (; j > 0 && entries[j - 1].Key > entry.Key; j--) entries[j] = entries[j - 1];
            entries[j] = entry;
        }
    }

    /// <summary>Quicksort by key.</summary>
    public static void SortByKey<T>(this Span<(long Key, T Item)> entries)
    {
        for (ulong scramble = 1; entries.Length > LongestInsertionSort;)
        {
            // A scattered pivot, as the orders that arise in search are far from random.
            scramble = unchecked((scramble + (ulong)entries.Length) * 0x9E3779B97F4A7C15);
            long pivot = entries[(int)Math.BigMul(scramble, (ulong)entries.Length, out _)].Key;
            int low = 0, high = entries.Length - 1;
            while (low <= high)
            {
                while (entries[low].Key < pivot) low++;
                while (entries[high].Key > pivot) high--;
                if (low > high) break;
                (entries[low], entries[high]) = (entries[high], entries[low]);
                low++;
                high--;
            }
            bool isLeftShorter = high < entries.Length - low;
            (isLeftShorter ? entries[..(high + 1)] : entries[low..]).SortByKey();
            entries = isLeftShorter ? entries[low..] : entries[..(high + 1)];
        }
        entries.Resort();
    }
}
