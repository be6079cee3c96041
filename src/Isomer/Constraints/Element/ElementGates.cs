using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Lookups in an array for local search.</summary>
internal static class ElementGates
{
    public static void Add(Element element, EvaluatorBuilder gates)
    {
        var index = gates.Read(element.Index);
        gates.Require(new GateSum(index), 1, element.Entries.Length);

        // An entry that the index never chooses is not read, as it may well be the result itself.
        var entries = new Affine[element.Entries.Length];
        int known = -1;
        for (int i = 0; i < entries.Length; i++)
        {
            if (!element.Entries[i].IsConstant && !gates.MayEqual(index, i + 1)) continue;
            entries[i] = gates.Read(element.Entries[i]);
            known = i;
        }
        var filler = known < 0 ? Affine.Constant(0) : entries[known];
        entries.AsSpan().Replace(default, filler);
        gates.Equate(element.Result, gates.Element(index + -1, entries));
    }
}
