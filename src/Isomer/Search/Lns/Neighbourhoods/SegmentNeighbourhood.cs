namespace Isomer.Search;

/// <summary>
/// Frees up to three stretches, at the same relative places in each of the modeller's arrays: the rows that several
/// arrays have for the same things.
/// </summary>
internal sealed class SegmentNeighbourhood : INeighbourhood
{
    private const int MostSegments = 3, Places = 1 << 20;

    public string Name => "segment";

    public void Choose(Fragment fragment)
    {
        int segments = 1 + fragment.Random.Below(MostSegments);
        double share = (double)fragment.Size / fragment.Decisions.Count / segments;
        while (!fragment.IsFull)
        {
            long place = fragment.Random.Below(Places);
            foreach (int[] array in fragment.Decisions.Arrays)
            {
                long first = place * array.Length / Places;
                int length = (int)Math.Ceiling(share * array.Length);
                for (int i = 0; i < length; i++) fragment.Free(array[(first + i) % array.Length]);
                fragment.Work += length;
            }
        }
    }
}
