using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Finds the values of a cover that an operand can take, without looking at the others.</summary>
internal sealed class ValueIndex(IEnumerable<long> cover)
{
    /// <summary>The distinct values, in ascending order.</summary>
    public long[] Values { get; } = [.. cover.Distinct().Order()];

    public bool Contains(long value) => Array.BinarySearch(Values, value) >= 0;

    public ReadOnlySpan<long> Between(Bound min, Bound max)
    {
        int first = min.IsAbsent ? 0 : Array.BinarySearch(Values, min.Value);
        int last = max.IsAbsent ? ~Values.Length : Array.BinarySearch(Values, max.Value);
        return Values.AsSpan((first < 0 ? ~first : first)..(last < 0 ? ~last : last + 1));
    }

    /// <summary>Whether an operand has no value outside the cover.</summary>
    public bool Covers(Store store, View x) => store.Size(x.Var) <= Values.Length && store.Values(x).All(Contains);

    public bool Covers(Store store, View[] operands) => Array.TrueForAll(operands, x => Covers(store, x));

    /// <summary>
    /// The values of an operand with their literals. If it has more than so many outside the cover, the least of those
    /// stands for all, with a literal that says that it takes any.
    /// </summary>
    public (long Value, Lit Literal)[] ChoicesOf(Kernel kernel, View x, int mostOutside)
    {
        var store = kernel.Store;
        long[] covered = [.. Between(store.Min(x), store.Max(x)).ToArray().Where(value => store.Contains(x, value))];
        if (store.Size(x.Var) - covered.Length <= Math.Max(1, mostOutside)) return store.Encode(x);
        Lit[] literals = Array.ConvertAll(covered, value => store.Equality(x, value));
        var isOutside = store.NewLiteral();
        kernel.Activity.Bar(isOutside);
        kernel.AddClause([isOutside, .. literals]);
        foreach (var literal in literals) kernel.AddClause(!isOutside, !literal);
        if (covered.Length > 0)
        {
            var fromFirst = store.Literal(x.AtLeast(covered[0]));
            var upToLast = store.Literal(x.AtMost(covered[^1]));
            kernel.AddClause(isOutside, fromFirst);
            kernel.AddClause(isOutside, upToLast);
            if (covered[^1] - covered[0] < covered.Length) kernel.AddClause(!isOutside, !fromFirst, !upToLast);
        }
        return [(store.Values(x).First(value => !Contains(value)), isOutside), .. covered.Zip(literals)];
    }
}
