using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The Booleans that say which elements a set holds. All constraints on sets are restated over them.</summary>
internal static class SetMembers
{
    public static Affine Of(SetOperand set, long element)
    {
        if (!set.Universe.Contains(element)) return Affine.Constant(0);
        if (set.IsConstant) return Affine.Constant(1);
        return Affine.Of(set.FirstMember + (int)set.Universe.CountBetween(set.Universe.Min.Value, element) - 1);
    }

    /// <summary>
    /// For each element in ascending order, whether each set holds it. A run of elements that only constant sets hold,
    /// and all alike, gets one row, so a huge constant costs nothing.
    /// </summary>
    public static Affine[][] Align(params SetOperand[] sets)
    {
        SortedSet<long> elements = [];
        foreach (var set in sets)
        {
            if (!set.IsConstant) elements.UnionWith(set.Universe.Values);
            foreach (var (min, max) in set.Universe.Intervals) elements.UnionWith([min.Value, max.Value + 1]);
        }
        var held = elements.Where(element => sets.Any(set => set.Universe.Contains(element)));
        return [.. held.Select(element => Array.ConvertAll(sets, set => Of(set, element)))];
    }
}
