using Isomer.Evaluation;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Lookups in an array. One in an array of constants becomes a table.</summary>
internal sealed class ElementFamily : Family<Element>
{
    private const int MostEntriesPerIndexValue = 8;

    protected override Constraint? Simplify(Element element, Workspace workspace)
    {
        var variables = workspace.Variables;
        variables.Restrict(element.Index, IntSet.Range(1, element.Entries.Length));
        if (variables.IsInfeasible) return null;
        var index = variables.Resolve(element.Index);
        var result = variables.Resolve(element.Result);
        // Lookups that reach much of one array share its rows.
        bool isBroad = variables.Size(index) > element.Entries.Length / MostEntriesPerIndexValue;
        if (isBroad && workspace.Tables.RowsOf(element.Entries) is { } rows) return new Table([index, result], rows);
        var entries = variables.Resolve(element.Entries);
        if (index.IsConstant) return Linear.Difference(entries[index.Offset - 1], result, Relation.Equal);

        List<long> possible = [];
        List<Interval> reachable = [];
        bool allConstant = true;
        foreach (long position in variables.Values(index))
        {
            var entry = entries[position - 1];
            if (!MayBeEqual(variables, entry, result)) continue;
            possible.Add(position);
            reachable.Add(new Interval(variables.Min(entry), variables.Max(entry)));
            allConstant &= entry.IsConstant;
        }
        if (allConstant)
        {
            List<long> cells = [];
            foreach (long position in possible) cells.AddRange(position, entries[position - 1].Offset);
            return new Table([index, result], [.. cells]);
        }
        if (possible.Count < variables.Size(index)) variables.Restrict(index, IntSet.Of(possible));
        variables.Restrict(result, IntSet.Of(reachable));
        return new Element(index, entries, result);
    }

    protected override void Evaluate(Element element, EvaluatorBuilder gates) => ElementGates.Add(element, gates);

    protected override void Relax(Element element, RelaxationBuilder lp) => ElementRows.Add(element, lp);

    protected override void Post(Element element, Poster poster)
    {
        var encoding = poster.Encoding;
        var index = encoding.View(element.Index);
        var result = encoding.View(element.Result);
        var candidates = Array.ConvertAll(
            poster.Store.Encode(index),
            choice => new Candidate(choice.Literal, encoding.View(element.Entries[choice.Value - 1])));
        poster.Kernel.Add(new ElementBounds(index, candidates, result));
        poster.Elements.Add(candidates, result);
    }

    protected override int? HashBody(Element element) =>
        HashCode.Combine(element.Index, Sequences.Hash(element.Entries));

    protected override bool HaveSameBody(Element first, Element second) =>
        first.Index == second.Index && Sequences.AreEqual(first.Entries, second.Entries);

    protected override Affine? ResultOf(Element element) => element.Result;

    private static bool MayBeEqual(Variables variables, Affine entry, Affine result) => entry.IsConstant
        ? variables.Contains(result, entry.Offset)
        : variables.Min(entry) <= variables.Max(result) && variables.Max(entry) >= variables.Min(result);
}
