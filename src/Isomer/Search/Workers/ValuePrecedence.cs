namespace Isomer.Search;

/// <summary>
/// Keeps only the solutions in which the values of each class first occur in ascending order along some variables. The
/// best solution that is lexicographically least on those variables is one of them.
/// </summary>
/// <param name="Variables">The variables, in that order.</param>
/// <param name="Classes">Disjoint sets of interchangeable values, each in ascending order.</param>
internal sealed record ValuePrecedence(int[] Variables, long[][] Classes)
{
    /// <summary>
    /// A solution with the values of those variables renamed into that order; the very same array if they are in it.
    /// </summary>
    public long[] Rename(long[] solution)
    {
        Dictionary<long, int> classOf = [];
        foreach (var (number, values) in Classes.Index())
            foreach (long value in values) classOf[value] = number;

        int[] used = new int[Classes.Length];
        Dictionary<long, long> names = [];
        long[] renamed = [.. solution];
        foreach (int variable in Variables)
        {
            long value = solution[variable];
            if (!classOf.TryGetValue(value, out int own)) continue;
            if (!names.TryGetValue(value, out long name))
            {
                name = Classes[own][used[own]];
                names[value] = name;
                used[own]++;
            }
            renamed[variable] = name;
        }
        return renamed.AsSpan().SequenceEqual(solution) ? solution : renamed;
    }
}
