using Isomer.Collections;
using Isomer.FlatZinc;
using Isomer.Modeling;
using Isomer.Structures.Symmetry;

namespace Isomer.Diagnosis;

/// <summary>
/// Says what a group of symmetries does to the modeller's arrays: "rows 1..7 of x are interchangeable".
/// </summary>
internal sealed class SymmetryWording(SymmetryGroup group, NamedVariables variables, Effort effort)
{
    private const int Values = -1, MostConjugates = 2000;

    private readonly PointSpace space = group.Space;

    public string[] Sentences()
    {
        var (matrices, loose) = InterchangeableRows.Find(space.Points.Length, group.Generators, effort);
        Permutation[] found = [.. matrices.SelectMany(matrix => matrix.AdjacentSwaps()), .. loose];
        var bySwapping =
            found.Select(symmetry => (Symmetry: symmetry, Effects: EffectsOf(symmetry)))
                .ToLookup(entry => IsSwap(entry.Effects));
        // Generators need not show every swap: that of two rows may be one of two columns, transposed.
        var conjugates = bySwapping[true].SelectMany(
            _ => bySwapping[false], (swap, other) => swap.Symmetry.ConjugateBy(other.Symmetry))
            .Take(MostConjugates).Select(EffectsOf).Where(IsSwap);
        return
        [
            .. bySwapping[true].Select(entry => entry.Effects).Concat(conjugates)
                .GroupBy(effects => (effects[0].Array, effects[0].Dimension)).SelectMany(Interchangeable),
            .. bySwapping[false].Select(entry => entry.Effects.Length == 0
                ? "some symmetries move only variables that are not shown"
                : string.Join(", with ", entry.Effects.Select(Describe)) + " is a symmetry").Distinct(),
        ];
    }

    private static bool IsSwap(Effect[] effects) => effects is [{ Map.Count: 2 }, ..];

    private static string Parts(NamedArray array, int dimension, IEnumerable<long>? which = null)
    {
        int dimensions = array.Cells[0].Indices.Length;
        string label = which is null ? "" : $" {(dimension == Values ? IntSet.Of(which) : array.Label(which))}";
        if (array.Name is null)
            return dimension == Values ? $"values{label} of the single variables" : $"variables{label}";
        string noun = dimension == Values ? "values"
            : dimensions == 1 ? "elements"
            : dimensions == 2 ? dimension == 0 ? "rows" : "columns"
            : $"slices along dimension {dimension + 1}";
        return $"{noun}{label} of {array.Name}";
    }

    private static string Describe(Effect effect) => effect switch
    {
        { Map: { Count: 2 } swap } => $"swapping {Parts(effect.Array, effect.Dimension, swap.Keys)}",
        { Map: { } map } when map.All(entry => entry.Key + entry.Value == map.Keys.Min() + map.Keys.Max()) =>
            $"reversing the {Parts(effect.Array, effect.Dimension)}",
        { Map: { } map } => $"permuting {Parts(effect.Array, effect.Dimension, map.Keys)}",
        _ => $"{effect.Action} {effect.Array.Name ?? "the single variables"}",
    };

    /// <summary>Swaps that connect some indices generate all their permutations.</summary>
    private static IEnumerable<string> Interchangeable(IGrouping<(NamedArray Array, int Dimension), Effect[]> swaps)
    {
        long[] indices = [.. swaps.SelectMany(effects => effects[0].Map!.Keys).Distinct().Order()];
        var classes = new DisjointSets(indices.Length);
        foreach (var (from, to) in swaps.Select(effects => effects[0].Map!.First()))
            classes.Join(Array.BinarySearch(indices, from), Array.BinarySearch(indices, to));
        foreach (var members in swaps.GroupBy(
            effects => classes.Find(Array.BinarySearch(indices, effects[0].Map!.First().Key))))
        {
            string[] others = [.. members.SelectMany(effects => effects[1..])
                .Select(effect => effect.Map is null
                ? effect.Array.Name ?? "single variables"
                : Parts(effect.Array, effect.Dimension))
                .Distinct()];
            yield return $"{Parts(swaps.Key.Array, swaps.Key.Dimension, members.SelectMany(effects => effects[0].Map!.Keys).Distinct())} "
                + $"are interchangeable{(others.Length == 0 ? "" : $", together with {SourceMap.List(others)}")}";
        }
    }

    /// <summary>The one function that explains some pairs, without its fixed points; null if there is none.</summary>
    private static Dictionary<long, long>? AsMap(IEnumerable<(long From, long To)> pairs)
    {
        Dictionary<long, long> map = [];
        foreach (var (from, to) in pairs)
            if (!map.TryAdd(from, to) && map[from] != to) return null;
        return map.Where(entry => entry.Key != entry.Value).ToDictionary();
    }

    private static Effect EffectOfMoves(NamedArray array, (long[] From, long[] To)[] moves)
    {
        if (moves.Any(move => move.To.Length != move.From.Length))
            return new(array) { Action = "exchanging other variables with" };
        int[] changed = [.. Enumerable.Range(0, moves[0].From.Length)
            .Where(axis => moves.Any(move => move.From[axis] != move.To[axis]))];
        if (changed is [int dimension]
            && AsMap(moves.Select(move => (move.From[dimension], move.To[dimension]))) is { } map)
            return new(array, dimension, map);
        return new(array)
        {
            Action = moves.All(move => move.From.SequenceEqual(move.To.Reverse())) ? "transposing" : "rearranging",
        };
    }

    private Effect[] EffectsOf(Permutation symmetry) =>
        [.. variables.Arrays.Select(array => EffectOn(array, symmetry)).OfType<Effect>()];

    private Effect? EffectOn(NamedArray array, Permutation symmetry)
    {
        var cells = array.Cells.Where(cell => PointsOf(cell.Operand.Variable).Any())
            .DistinctBy(cell => cell.Operand.Variable).ToArray();
        var points = cells.SelectMany(cell => PointsOf(cell.Operand.Variable),
            (cell, point) => (cell.Operand, From: space.Points[point], To: space.Points[symmetry[point]]));
        if (points.All(point => point.From == point.To)) return null;
        if (points.All(point => point.From.Variable == point.To.Variable))
        {
            if (points.Any(point => !point.From.IsValue && point.From != point.To))
                return new(array) { Action = "reflecting values of" };
            var values = AsMap(points.Select(
                point => (point.Operand.ValueAt(point.From.Value), point.Operand.ValueAt(point.To.Value))));
            return new(array, Values, values) { Action = "exchanging values within part of" };
        }
        if (!Array.TrueForAll(cells, cell => space.KeepsValues(symmetry, cell.Operand.Variable)))
            return new(array) { Action = "changing positions and values in" };

        var cellOf = cells.ToDictionary(cell => cell.Operand.Variable, cell => cell.Indices);
        return EffectOfMoves(array, [.. cellOf.Select(cell =>
            (cell.Value,
                cellOf.GetValueOrDefault(space.Points[symmetry[space.BlockOf(cell.Key).First]].Variable, [])))]);
    }

    private IEnumerable<int> PointsOf(int variable) =>
        space.BlockOf(variable) is var (first, count) ? Enumerable.Range(first, count) : [];

    /// <summary>
    /// What a symmetry does to one array: it maps the indices along a dimension or the values, or does something else.
    /// </summary>
    private sealed record Effect(NamedArray Array, int Dimension = Values, Dictionary<long, long>? Map = null)
    {
        public string? Action { get; init; }
    }
}
