using Isomer.FlatZinc;
using Isomer.Modeling;
using Isomer.Presolve;

namespace Isomer.Diagnosis;

/// <summary>A place in an array that presolve left open.</summary>
/// <param name="Indices">Its index in each dimension. The elements of a set count as one more dimension.</param>
/// <param name="Operand">What stands there, over the variables of the presolved model.</param>
internal sealed record Cell(long[] Indices, Affine Operand);

/// <summary>An array of the modeller's. The single variables make one without a name.</summary>
/// <param name="Name">Its name, or null for the single variables.</param>
/// <param name="Extents">How many indices each dimension has.</param>
/// <param name="Cells">The cells that are still open.</param>
internal sealed record NamedArray(string? Name, long[] Extents, Cell[] Cells)
{
    /// <summary>The names of the single variables, by their index.</summary>
    public string[] Singles { get; init; } = [];

    public bool HoldsSets => Cells[0].Indices.Length > Extents.Length;

    /// <summary>The text for some indices along a dimension.</summary>
    public string Label(IEnumerable<long> indices) =>
        Name is null ? SourceMap.List([.. indices.Order().Select(index => Singles[index])]) : $"{IntSet.Of(indices)}";

    public string NameOf(Cell cell)
    {
        if (Name is null) return Singles[cell.Indices[0]];
        string place = $"{Name}[{string.Join(',', cell.Indices[..Extents.Length])}]";
        return HoldsSets ? $"({cell.Indices[^1]} in {place})" : place;
    }
}

/// <summary>The modeller's names for the variables of a presolved model.</summary>
internal sealed class NamedVariables
{
    private readonly Dictionary<int, string> names = [];
    private readonly PresolvedModel presolved;

    public NamedVariables(FlatZincProblem problem, SourceMap sources, PresolvedModel presolved)
    {
        this.presolved = presolved;
        foreach (int original in problem.Model.Shown.Concat(Enumerable.Range(0, problem.Model.Domains.Length)))
        {
            var image = ImageOf(original);
            if (image.IsConstant || sources.NameOf(original) is not { } name) continue;
            bool isBetter = !names.TryGetValue(image.Variable, out string? old)
                || (SourceMap.IsIntroduced(old) && !SourceMap.IsIntroduced(name));
            if (isBetter) names[image.Variable] = name;
        }

        OutputItem[] hidden = [.. sources.Hidden];
        Shown = ArraysOf(problem.Outputs);
        Hidden = ArraysOf(hidden);
    }

    public NamedArray[] Shown { get; }

    /// <summary>FlatZinc keeps only some of the arrays that are not shown, and those with one dimension.</summary>
    public NamedArray[] Hidden { get; }

    public string[] Of(IEnumerable<int> variables) =>
        [.. variables.Distinct().Select(names.GetValueOrDefault).OfType<string>()];

    /// <summary>The arrays and single variables that some variables belong to.</summary>
    public string[] Owners(IEnumerable<int> variables) =>
        [.. Of(variables).Select(name => name.Split('[')[0]).Where(name => !SourceMap.IsIntroduced(name)).Distinct()];

    private NamedArray[] ArraysOf(OutputItem[] items)
    {
        var singles = Array.FindAll(items, item => item is { IndexSets: [], Values: [{ Kind: not ValueKind.Set }] });
        var cells = singles.SelectMany((item, index) => Cells([index], item.Values[0]));
        return
        [
            .. items.Where(item => item.IndexSets.Length > 0).Select(ArrayOf),
            new(null, [singles.Length], [.. cells]) { Singles = Array.ConvertAll(singles, item => item.Name) },
        ];
    }

    private NamedArray ArrayOf(OutputItem item)
    {
        var cells = item.Values.SelectMany((value, position) => Cells(item.IndicesAt(position), value));
        return new(item.Name, Array.ConvertAll(item.IndexSets, set => set.Count), [.. cells]);
    }

    private Affine ImageOf(int original)
    {
        var image = presolved.Images[original];
        return image.Variable < presolved.Model.Domains.Length ? image : Affine.Constant(0);
    }

    private IEnumerable<Cell> Cells(long[] indices, Value value)
    {
        IEnumerable<Cell> all = value is { Kind: ValueKind.Set, SetOperand: { IsConstant: false } set }
            ? set.Members.Select(entry => new Cell([.. indices, entry.Element], ImageOf(entry.Member.Variable)))
            : [new Cell(indices, ImageOf(SourceMap.VariableOf(value)))];
        return all.Where(cell => !cell.Operand.IsConstant);
    }
}
