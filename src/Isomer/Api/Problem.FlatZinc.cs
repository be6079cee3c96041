using Isomer.FlatZinc;
using Isomer.Modeling;

namespace Isomer;

// This part reads and writes FlatZinc.
public sealed partial class Problem
{
    private readonly (FlatZincProblem Problem, SourceMap Sources)? loaded;

    private Problem(FlatZincProblem problem, SourceMap sources)
    {
        Builder = new ModelBuilder(problem.Model);
        loaded = (problem, sources);
        foreach (var item in problem.Outputs) named[item.Name] = item;
    }

    /// <summary>Reads a FlatZinc file, as text or JSON, that MiniZinc has flattened for Isomer.</summary>
    /// <exception cref="ModelException">It is not such FlatZinc.</exception>
    /// <exception cref="IOException">It cannot be read.</exception>
    public static Problem Load(string path)
    {
        using var file = File.OpenRead(path);
        return Load(file);
    }

    /// <summary>Reads FlatZinc, as text or JSON, from a stream, which stays open.</summary>
    /// <exception cref="ModelException">It is not FlatZinc that Isomer can solve.</exception>
    public static Problem Load(Stream flatZinc)
    {
        var sources = new SourceMap();
        return new Problem(FlatZincReader.Read(flatZinc, sources), sources);
    }

    /// <summary>
    /// Writes the problem to a file as FlatZinc, with its objectives, hints, search order and names. A variable's name
    /// that is no identifier becomes a similar one, and variables without a name are shown as v1, v2 and so on.
    /// </summary>
    /// <exception cref="IOException">It cannot be written.</exception>
    /// <exception cref="ModelException">The problem is beyond the solver's limits.</exception>
    public void Save(string path)
    {
        var writer = CreateWriter();
        using var file = new StreamWriter(path, append: false, ModelWriter.Encoding);
        writer.WriteTo(file);
    }

    /// <summary>
    /// Writes the problem as <see cref="Save(string)"/> does, in UTF-8, to a stream, which stays open.
    /// </summary>
    /// <exception cref="ModelException">The problem is beyond the solver's limits.</exception>
    public void Save(Stream flatZinc)
    {
        var writer = CreateWriter();
        using var text = new StreamWriter(flatZinc, ModelWriter.Encoding, leaveOpen: true);
        writer.WriteTo(text);
    }

    private ModelWriter CreateWriter()
    {
        Dictionary<int, string> names = new(constraintNames);
        foreach (var statement in loaded?.Sources.Statements ?? [])
        {
            if (statement.Name is not { } name) continue;
            var (first, count) = statement.Constraints.GetOffsetAndLength(Builder.ConstraintCount);
            foreach (int position in Enumerable.Range(first, count)) names[position] = name;
        }
        var numbered = unnamed.Select((variable, i) => new OutputItem($"v{Literals.Int(i + 1)}", [], [variable]));
        return new ModelWriter(BuildModel(assumptions: []))
        {
            Outputs = [.. named.Values, .. numbered],
            ConstraintNames = names,
            Assumptions = loaded?.Problem.Assumptions ?? [],
        };
    }
}
