using Isomer.Collections;
using Isomer.FlatZinc;
using Isomer.Modeling;
using Isomer.Structures.Symmetry;

namespace Isomer.Diagnosis;

/// <summary>
/// Says what a group of symmetries does to the modeller's arrays, as in "rows 1..7 of x are interchangeable", and how
/// a modeller could break it.
/// </summary>
internal sealed class SymmetryWording
{
    private const string Unnamed =
        "some symmetries move only variables without a name in FlatZinc; put their arrays in the output to see how";

    // About the work of following one symmetry on one point.
    private const int WorkPerPoint = 20, MostConjugates = 2000;

    private readonly SymmetryEffects effects;
    private readonly NamedVariables variables;
    private readonly List<Interchangeable> classes = [];
    private readonly List<string> others = [];

    /// <summary>If the effort does not cover all generators, the first ones are described.</summary>
    public SymmetryWording(SymmetryGroup group, NamedVariables variables, Effort effort)
    {
        this.variables = variables;
        effects = new SymmetryEffects(group.Space, variables);
        int points = group.Space.Points.Length;
        int affordable = (int)Math.Clamp(effort.Limit / WorkPerPoint / Math.Max(1, points), 1, int.MaxValue);
        var (matrices, loose) = InterchangeableRows.Find(points, group.Generators, effort);
        Permutation[] found = [.. matrices.SelectMany(matrix => matrix.AdjacentSwaps()), .. loose];
        var byKind = found.Take(affordable)
            .Select(symmetry => (Symmetry: symmetry, Effects: effects.Of(symmetry)))
            .ToLookup(entry => IsSwap(entry.Effects));
        // Generators need not show every swap: that of two rows may be one of two columns, transposed.
        var conjugates = byKind[true]
            .SelectMany(_ => byKind[false], (swap, other) => swap.Symmetry.ConjugateBy(other.Symmetry))
            .Take(Math.Clamp(affordable - found.Length, 0, MostConjugates))
            .Select(effects.Of)
            .Where(IsSwap);
        var swaps = byKind[true].Select(entry => entry.Effects).Concat(conjugates);
        foreach (var alike in swaps.GroupBy(swap => (swap[0].Array, ((Mapping)swap[0]).Dimension)))
            classes.AddRange(Classes(alike.Key.Array, alike.Key.Dimension, [.. alike]));
        others.AddRange(byKind[false].Select(entry => Describe(entry.Effects)).Distinct());
        if (found.Length > affordable) others.Add("there are more, which would take too long to describe");
    }

    public string[] Sentences() => [.. classes.Select(Describe), .. others.OrderBy(sentence => sentence == Unnamed)];

    /// <summary>
    /// Constraints that break some of the symmetries. They can be stated together, as each follows from one order of
    /// all cells: array by array, and row by row.
    /// </summary>
    public string[] Remedies() => [.. classes.Where(IsRegular).Select(RemedyFor)];

    private static bool IsSwap(Effect[] effects) => effects is [Mapping { Map.Count: 2 }, ..];

    private static string Parts(NamedArray array, int dimension, IEnumerable<long>? which = null)
    {
        bool areValues = dimension == Mapping.Values;
        string label = which is null ? "" : " " + (areValues ? $"{IntSet.Of(which)}" : array.Label(which));
        if (array.Name is null) return areValues ? $"values{label} of the single variables" : $"variables{label}";
        string noun = (array.Extents.Length, dimension) switch
        {
            _ when areValues => "values",
            _ when dimension == array.Extents.Length => "members",
            (1, _) => "elements",
            (2, 0) => "rows",
            (2, 1) => "columns",
            _ => $"slices along dimension {dimension + 1}",
        };
        return $"{noun}{label} of {array.Name}";
    }

    private static string Describe(Effect[] effects) =>
        effects.Length == 0 ? Unnamed : string.Join(", and ", effects.Select(Describe).Distinct()) + " is a symmetry";

    private static string Describe(Effect effect)
    {
        if (effect is not Mapping(var array, var dimension, var map)) return ((Rearrangement)effect).Phrase;
        if (map.Count == 2) return $"swapping {Parts(array, dimension, map.Keys)}";
        long sumOfEnds = map.Keys.Min() + map.Keys.Max();
        if (map.All(entry => entry.Key + entry.Value == sumOfEnds)) return $"reversing the {Parts(array, dimension)}";
        string Label(long index) => dimension == Mapping.Values ? $"{index}" : array.Label([index]).Trim('{', '}');
        string steps = SourceMap.List([.. map.Select(entry => $"{Label(entry.Key)} to {Label(entry.Value)}")]);
        return $"permuting {Parts(array, dimension)} ({steps})";
    }

    private static string Describe(Interchangeable set)
    {
        string company = set.Company.Length == 0 ? "" : $", together with {SourceMap.List(set.Company)}";
        return $"{Parts(set.Array, set.Dimension, set.Indices)} are interchangeable{company}";
    }

    private static string RemedyFor(Interchangeable set)
    {
        string predicate = set.Dimension == Mapping.Values ? "value_precede_chain"
            : set.Array.Extents.Length == 1 ? "increasing"
            : "lex_lesseq";
        return $"order {Parts(set.Array, set.Dimension, set.Indices)} with {predicate}";
    }

    /// <summary>Swaps that connect some indices generate all their permutations.</summary>
    private static IEnumerable<Interchangeable> Classes(NamedArray array, int dimension, Effect[][] swaps)
    {
        static IEnumerable<long> Swapped(Effect[] swap) => ((Mapping)swap[0]).Map.Keys;
        static string Companion(Effect effect) => effect is Mapping mapping
            ? Parts(mapping.Array, mapping.Dimension)
            : effect.Array.Name ?? "single variables";

        long[] indices = [.. swaps.SelectMany(Swapped).Distinct().Order()];
        int PositionOf(long index) => Array.BinarySearch(indices, index);
        var connected = new DisjointSets(indices.Length);
        foreach (var pair in swaps.Select(Swapped)) connected.Join(PositionOf(pair.First()), PositionOf(pair.Last()));
        foreach (var members in swaps.GroupBy(swap => connected.Find(PositionOf(Swapped(swap).First()))))
        {
            string[] company = [.. members.SelectMany(swap => swap[1..]).Select(Companion).Distinct()];
            yield return new(array, dimension, [.. members.SelectMany(Swapped)], company);
        }
    }

    /// <summary>
    /// Whether an order on the modeller's cells is one on the variables that the symmetries move: none of the cells
    /// is fixed or repeats another, and all are the same view of their variables.
    /// </summary>
    private bool IsRegular(Interchangeable set)
    {
        var (array, dimension, indices, _) = set;
        bool areValues = dimension == Mapping.Values;
        if (array.HoldsSets || !variables.Shown.Contains(array) || (areValues && array.Name is null)) return false;
        long all = array.Extents.Aggregate((product, extent) => product * extent);
        long expected = areValues ? all : all / array.Extents[dimension] * indices.Count;
        var cells = Array.FindAll(
            effects.MovableCells(array), cell => areValues || indices.Contains(cell.Indices[dimension]));
        int views = cells.DistinctBy(cell => (cell.Operand.Scale, cell.Operand.Offset)).Count();
        return cells.Length == expected && views == 1;
    }

    /// <summary>Indices or values that can be permuted at will, and what else moves with them.</summary>
    private sealed record Interchangeable(NamedArray Array, int Dimension, HashSet<long> Indices, string[] Company);
}
