using Isomer.FlatZinc;
using Isomer.Symmetry.Detection;
using Isomer.Symmetry.Groups;

namespace Isomer.Diagnosis;

/// <summary>Says what a group of symmetries does to the modeller's arrays: "rows 1..7 of x are interchangeable".</summary>
internal sealed class SymmetryWording(SymmetryGroup group, NamedVariables variables, Effort effort)
{
    private const int Values = -1;

    private readonly PointSpace space = group.Space;

    public string[] Sentences()
    {
        var (matrices, loose) = InterchangeableRows.Find(space.Points.Length, group.Generators, effort);
        Effect[][] all = [.. matrices.SelectMany(matrix => matrix.AdjacentSwaps()).Concat(loose)
            .Select(symmetry => variables.Arrays.Select(array => EffectOn(array, symmetry)).OfType<Effect>().ToArray())];
        var bySwapping = all.Where(effects => effects.Length > 0).ToLookup(effects => effects[0].Map?.Count == 2);
        return
        [
            .. bySwapping[true].GroupBy(effects => (effects[0].Array, effects[0].Dimension)).SelectMany(Interchangeable),
            .. bySwapping[false].Select(effects => string.Join(", with ", effects.Select(Describe)) + " is a symmetry").Distinct(),
            .. Array.Exists(all, effects => effects.Length == 0) ? ["some symmetries move only variables that are not shown"] : Array.Empty<string>(),
        ];
    }

    private static string Parts(NamedArray array, int dimension, IEnumerable<long>? which = null)
    {
        int dimensions = array.Cells[0].Indices.Length;
        string label = which is null ? "" : $" {(dimension == Values ? Modeling.IntSet.Of(which) : array.Label(which))}";
        if (array.Name is null) return dimension == Values ? $"values{label} of the single variables" : $"variables{label}";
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
        foreach (var members in swaps.GroupBy(effects => classes.Find(Array.BinarySearch(indices, effects[0].Map!.First().Key))))
        {
            string[] others = [.. members.SelectMany(effects => effects[1..])
                .Select(effect => effect.Map is null ? effect.Array.Name ?? "single variables" : Parts(effect.Array, effect.Dimension)).Distinct()];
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

    private Effect? EffectOn(NamedArray array, Permutation symmetry)
    {
        var cells = Array.FindAll(array.Cells, cell => space.BlockOf(cell.Operand.Variable).Count > 0);
        effort.Spent += cells.Length;
        if (!Array.Exists(cells, cell => PointsOf(cell.Operand.Variable).Any(point => symmetry[point] != point))) return null;
        if (Array.TrueForAll(cells, cell => PointsOf(cell.Operand.Variable).All(point => ImageOf(point).Variable == cell.Operand.Variable)))
        {
            var values = AsMap(cells.SelectMany(cell => PointsOf(cell.Operand.Variable)
                .Select(point => (cell.Operand.ValueAt(space.Points[point].Value), cell.Operand.ValueAt(ImageOf(point).Value)))));
            bool listsValues = Array.TrueForAll(cells, cell => space.HasValuePoints(cell.Operand.Variable));
            return listsValues && values is not null ? new(array, Values, values) : new(array) { Action = "reflecting values of" };
        }

        var cellOf = cells.DistinctBy(cell => cell.Operand.Variable).ToDictionary(cell => cell.Operand.Variable, cell => cell.Indices);
        (long[] From, long[]? To)[] moves = [.. cellOf.Select(cell => (cell.Value, cellOf.GetValueOrDefault(ImageOf(PointsOf(cell.Key).First()).Variable)))];
        if (!cellOf.Keys.All(variable => space.KeepsValues(symmetry, variable))) return new(array) { Action = "changing positions and values in" };
        if (Array.Exists(moves, move => move.To?.Length != move.From.Length)) return new(array) { Action = "exchanging other variables with" };
        for (int dimension = 0; dimension < moves[0].From.Length; dimension++)
        {
            if (Array.TrueForAll(moves, move => move.From.Index().All(index => index.Index == dimension || move.To![index.Index] == index.Item))
                && AsMap(moves.Select(move => (move.From[dimension], move.To![dimension]))) is { } map)
                return new(array, dimension, map);
        }
        return new(array) { Action = Array.TrueForAll(moves, move => move.From.SequenceEqual(move.To!.Reverse())) ? "transposing" : "rearranging" };

        Point ImageOf(int point) => space.Points[symmetry[point]];
    }

    private IEnumerable<int> PointsOf(int variable) => space.BlockOf(variable) is var (first, count) ? Enumerable.Range(first, count) : [];

    /// <summary>What a symmetry does to one array: it maps the indices along a dimension or the values, or does something else.</summary>
    private sealed record Effect(NamedArray Array, int Dimension = Values, Dictionary<long, long>? Map = null)
    {
        public string? Action { get; init; }
    }
}
