using Isomer.FlatZinc;
using Isomer.Structures.Symmetry;

namespace Isomer.Diagnosis;

/// <summary>What a symmetry does to one array.</summary>
internal abstract record Effect(NamedArray Array);

/// <summary>It maps the indices along a dimension, or the values, alike in the whole array.</summary>
/// <param name="Array">The array.</param>
/// <param name="Dimension">The dimension, or <see cref="Values"/>.</param>
/// <param name="Map">The mapping, without its fixed points.</param>
internal sealed record Mapping(NamedArray Array, int Dimension, Dictionary<long, long> Map) : Effect(Array)
{
    public const int Values = -1;
}

/// <summary>It does something less regular, which a phrase tells by the cells that it touches.</summary>
internal sealed record Rearrangement(NamedArray Array, string Phrase) : Effect(Array);

/// <summary>Works out what the symmetries of a group do to the modeller's arrays.</summary>
internal sealed class SymmetryEffects(PointSpace space, NamedVariables variables)
{
    private const int MostExamples = 3;

    private readonly Dictionary<NamedArray, Cell[]> cellsWithPoints = new(ReferenceEqualityComparer.Instance);

    /// <summary>The effects on the arrays that are shown, or failing those on the others.</summary>
    public Effect[] Of(Permutation symmetry)
    {
        var shown = On(variables.Shown, symmetry);
        return shown.Length > 0 ? shown : On(variables.Hidden, symmetry);
    }

    /// <summary>The cells that symmetries can move. Of those that share a variable, it has the first.</summary>
    public Cell[] MovableCells(NamedArray array)
    {
        if (cellsWithPoints.TryGetValue(array, out var cells)) return cells;
        var movable = array.Cells.Where(cell => PointsOf(cell).Any()).DistinctBy(cell => cell.Operand.Variable);
        cellsWithPoints[array] = [.. movable];
        return cellsWithPoints[array];
    }

    /// <summary>The one function that explains some pairs, without its fixed points; null if there is none.</summary>
    private static Dictionary<long, long>? AsMap(IEnumerable<(long From, long To)> pairs)
    {
        Dictionary<long, long> map = [];
        foreach (var (from, to) in pairs)
            if (!map.TryAdd(from, to) && map[from] != to) return null;
        return map.Where(entry => entry.Key != entry.Value).ToDictionary();
    }

    private static string Examples<T>(T[] all, Func<T, string> describe)
    {
        int shown = all.Length <= MostExamples + 1 ? all.Length : MostExamples;
        string rest = shown == all.Length ? "" : $" and {all.Length - shown} more";
        return string.Join(", ", all[..shown].Select(describe)) + rest;
    }

    /// <summary>The effect of moves within an array, if they follow one dimension or transpose it.</summary>
    private static Effect? AsPattern(NamedArray array, (long[] From, long[] To)[] moves)
    {
        var dimensions = Enumerable.Range(0, moves[0].From.Length);
        int[] changed = [.. dimensions.Where(axis => moves.Any(move => move.From[axis] != move.To[axis]))];
        if (changed is [int only] && AsMap(moves.Select(move => (move.From[only], move.To[only]))) is { } map)
            return new Mapping(array, only, map);
        bool transposes = moves.All(move => move.From.SequenceEqual(move.To.Reverse()));
        return transposes ? new Rearrangement(array, $"transposing {array.Name}") : null;
    }

    private Effect[] On(NamedArray[] arrays, Permutation symmetry) =>
        [.. arrays.Select(array => On(array, symmetry)).OfType<Effect>()];

    private Effect? On(NamedArray array, Permutation symmetry)
    {
        var cells = MovableCells(array);
        var moved = Array.FindAll(cells, cell => PointsOf(cell).Any(point => symmetry[point] != point));
        if (moved.Length == 0) return null;
        if (Array.TrueForAll(moved, cell => StaysInPlace(cell, symmetry))) return OnValues(array, moved, symmetry);

        var cellOf = cells.ToDictionary(cell => cell.Operand.Variable);
        if (!Array.TrueForAll(moved, cell => space.KeepsValues(symmetry, cell.Operand.Variable)))
            return OnPlacesAndValues(array, moved, cellOf, symmetry);
        if (Array.TrueForAll(moved, cell => cellOf.ContainsKey(TargetOf(cell, symmetry))))
        {
            var moves = Array.ConvertAll(cells, cell => (cell.Indices, cellOf[TargetOf(cell, symmetry)].Indices));
            if (AsPattern(array, moves) is { } pattern) return pattern;
        }
        return OnPlaces(array, moved, cellOf, symmetry);
    }

    private Effect OnValues(NamedArray array, Cell[] moved, Permutation symmetry)
    {
        string places = SourceMap.List(Array.ConvertAll(moved, array.NameOf));
        if (!Array.TrueForAll(moved, HasValuePoints))
            return new Rearrangement(array, $"mirroring the values of {places} between their bounds");
        var cells = MovableCells(array);
        if (Array.TrueForAll(cells, HasValuePoints) && AsMap(cells.SelectMany(ValuePairs)) is { } everywhere)
            return new Mapping(array, Mapping.Values, everywhere);
        if (AsMap(moved.SelectMany(ValuePairs)) is { Count: 2 } swap)
            return new Rearrangement(array, $"swapping values {swap.Keys.Min()} and {swap.Keys.Max()} in {places}");
        return OnPlacesAndValues(array, moved, moved.ToDictionary(cell => cell.Operand.Variable), symmetry);

        bool HasValuePoints(Cell cell) => space.Points[PointsOf(cell).First()].IsValue;

        IEnumerable<(long, long)> ValuePairs(Cell cell) =>
            PointsOf(cell).Select(point => (ValueAt(cell, point), ValueAt(cell, symmetry[point])));
    }

    private Rearrangement OnPlaces(NamedArray array, Cell[] moved, Dictionary<int, Cell> cellOf, Permutation symmetry)
    {
        bool swaps = moved.Select(cell => PointsOf(cell).First()).All(point => symmetry[symmetry[point]] == point);
        if (!swaps) return new(array, $"moving {Examples(moved, cell => Pair(cell, "to"))}");
        var pairs = moved.DistinctBy(cell => Math.Min(cell.Operand.Variable, TargetOf(cell, symmetry)));
        return new(array, $"swapping {Examples([.. pairs], cell => Pair(cell, "with"))}");

        string Pair(Cell cell, string word) =>
            $"{array.NameOf(cell)} {word} {NameOf(TargetOf(cell, symmetry), array, cellOf)}";
    }

    private Rearrangement OnPlacesAndValues(
        NamedArray array, Cell[] moved, Dictionary<int, Cell> cellOf, Permutation symmetry)
    {
        return new(array, $"turning {Examples(moved, Example)}");

        string Example(Cell cell)
        {
            int point = PointsOf(cell).First(point => symmetry[point] != point);
            var image = space.Points[symmetry[point]];
            string target = NameOf(image.Variable, array, cellOf);
            string source = array.NameOf(cell);
            if (image.IsValue && cellOf.TryGetValue(image.Variable, out var other))
                return $"{source} = {ValueAt(cell, point)} into {target} = {ValueAt(other, symmetry[point])}";
            bool keepsValues = space.KeepsValues(symmetry, cell.Operand.Variable);
            string change = keepsValues ? "" : image.IsValue ? " with other values" : " mirrored or shifted";
            return $"{source} into {target}{change}";
        }
    }

    private string NameOf(int variable, NamedArray array, Dictionary<int, Cell> cellOf)
    {
        if (cellOf.TryGetValue(variable, out var cell)) return array.NameOf(cell);
        return variables.Of([variable]).FirstOrDefault(name => !SourceMap.IsIntroduced(name))
            ?? "an introduced variable";
    }

    private long ValueAt(Cell cell, int point) => cell.Operand.ValueAt(space.Points[point].Value);

    private int TargetOf(Cell cell, Permutation symmetry) => space.Points[symmetry[PointsOf(cell).First()]].Variable;

    private bool StaysInPlace(Cell cell, Permutation symmetry) =>
        PointsOf(cell).All(point => space.Points[symmetry[point]].Variable == cell.Operand.Variable);

    private IEnumerable<int> PointsOf(Cell cell)
    {
        var (first, count) = space.BlockOf(cell.Operand.Variable);
        return Enumerable.Range(first, count);
    }
}
