using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The rows of a lookup, on the indicators of its index.</summary>
internal static class ElementRows
{
    // Each entry has two big-M rows, which in a longer array are too weak for their number.
    private const int MostLinkedEntries = 100;

    public static void Add(Element element, RelaxationBuilder lp)
    {
        var index = element.Index;
        if (!lp.IsEncodable(index)) return;
        bool isOrdinal = lp.IsFloat(element.Result.Variable) || element.Entries.Any(x => lp.IsFloat(x.Variable));
        var result = RelaxationBuilder.AsReal(element.Result, isOrdinal);
        long[] positions =
            [.. lp.ValuesOf(index).Where(position => position >= 1 && position <= element.Entries.Length)];
        foreach (int sign in (ReadOnlySpan<int>)[1, -1])
        {
            var aboveFloor = lp.Sum().Plus(result, sign);
            foreach (long position in positions)
            {
                var entry = RelaxationBuilder.AsReal(element.Entries[position - 1], isOrdinal);
                aboveFloor.Plus(index.EqualTo(position), -lp.Sum().Plus(entry, sign).Min);
                if (!entry.IsConstant && positions.Length <= MostLinkedEntries)
                    lp.Implies(index.EqualTo(position), lp.Sum().Plus(entry, sign).Plus(result, -sign), 0);
            }
            lp.AtLeast(aboveFloor, 0, RowKind.Lazy);
        }
    }
}
