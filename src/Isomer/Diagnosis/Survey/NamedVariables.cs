using Isomer.FlatZinc;
using Isomer.Modeling;
using Isomer.Presolve;

namespace Isomer.Diagnosis;

/// <summary>
/// An array that the model shows, over the variables that presolve left. Single variables make one without a name.
/// </summary>
/// <param name="Name">Its name, or null for the single variables.</param>
/// <param name="Cells">The index in each dimension of each cell that is still open, with its operand.</param>
/// <param name="Label">The text for some indices along a dimension.</param>
internal sealed record NamedArray(
    string? Name, (long[] Indices, Affine Operand)[] Cells, Func<IEnumerable<long>, string> Label);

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
            if (sources.NameOf(original) is not { } name
                || ImageOf(original) is not { IsConstant: false, Variable: var variable })
                continue;
            if (!names.TryGetValue(variable, out string? old)
                || (SourceMap.IsIntroduced(old) && !SourceMap.IsIntroduced(name)))
                names[variable] = name;
        }

        OutputItem[] singles = Array.FindAll(problem.Outputs, item => item.IndexSets.Length == 0);
        Arrays =
        [
            .. problem.Outputs.Where(item => item.IndexSets.Length > 0).Select(item => new NamedArray(
                item.Name,
                [.. item.Values.SelectMany((value, position) => Cells(item.IndicesAt(position), value))],
                indices => $"{IntSet.Of(indices)}")),
            new(null, [.. singles.SelectMany(
                (item, index) => item.Values[0].Kind == ValueKind.Set ? [] : Cells([index], item.Values[0]))],
                indices => SourceMap.List([.. indices.Order().Select(index => singles[index].Name)])),
        ];
    }

    public NamedArray[] Arrays { get; }

    public string[] Of(IEnumerable<int> variables) =>
        [.. variables.Distinct().Select(names.GetValueOrDefault).OfType<string>()];

    /// <summary>The arrays and single variables that some variables belong to.</summary>
    public string[] Owners(IEnumerable<int> variables) =>
        [.. Of(variables).Select(name => name.Split('[')[0]).Where(name => !SourceMap.IsIntroduced(name)).Distinct()];

    private Affine ImageOf(int original) =>
        presolved.Images[original] is var image && image.Variable < presolved.Model.Domains.Length
            ? image
            : Affine.Constant(0);

    /// <summary>The elements of a set count as one more dimension.</summary>
    private IEnumerable<(long[], Affine)> Cells(long[] indices, Value value) =>
        (value is { Kind: ValueKind.Set, SetOperand: { IsConstant: false } set }
            ? set.Members.Select(entry => ((long[])[.. indices, entry.Element], ImageOf(entry.Member.Variable)))
            : [(indices, ImageOf(SourceMap.VariableOf(value)))]).Where(cell => !cell.Item2.IsConstant);
}
