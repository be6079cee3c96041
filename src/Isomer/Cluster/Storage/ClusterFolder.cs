using System.Text;
using Isomer.FlatZinc;

namespace Isomer.Cluster;

/// <summary>
/// A model, its manifest, and the records that tasks have written on it. A record never changes, has a name that no
/// other task uses, and ends with a checksum, so tasks need no locks and a damaged record is like a missing one.
/// </summary>
internal sealed class ClusterFolder
{
    public const string ModelName = "model.fzn";

    private const string Records = "records";

    private readonly Checksum identity;

    private ClusterFolder(ISharedFiles files, Manifest manifest, FlatZincProblem problem)
    {
        Files = files;
        Manifest = manifest;
        Problem = problem;
        identity = manifest.Identity;
    }

    public ISharedFiles Files { get; }

    public Manifest Manifest { get; }

    public FlatZincProblem Problem { get; }

    /// <summary>Sets up an empty folder, or takes one that is already about the same.</summary>
    /// <exception cref="ModelException">The model cannot be split.</exception>
    /// <exception cref="FolderException">The folder holds something else.</exception>
    public static ClusterFolder Create(
        ISharedFiles files, byte[] text, FlatZincProblem problem, Question question, string[] flags)
    {
        if (problem.Model.Search.Functions.Length > 0)
        {
            throw new ModelException(
                "a model with restart functions cannot be split: each of its restarts depends on the one before");
        }
        var manifest = Manifest.Of(text, problem.Model, question, flags);
        if (files.Read(Manifest.FileName) is { } content) RequireSame(Manifest.Parse(content), manifest);
        else RequireUnused(files, text);
        files.Write(ModelName, text);
        files.Write(Manifest.FileName, manifest.Serialise());
        return new(files, manifest, problem);
    }

    /// <exception cref="FolderException">It is no such folder, or its parts do not belong together.</exception>
    public static ClusterFolder Open(ISharedFiles files)
    {
        var manifest = Manifest.Parse(
            files.Read(Manifest.FileName)
            ?? throw new FolderException($"it has no {Manifest.FileName}; 'fzn-isomer cluster split' makes one"));
        byte[] text = files.Read(ModelName) ?? throw new FolderException($"its {ModelName} is missing");
        if (Checksum.Empty.With(text).ToString() != manifest.Model)
            throw new FolderException($"its {ModelName} is not the model that was split");
        var problem = FlatZincReader.Read(new MemoryStream(text));
        RequireSame(manifest, Manifest.Of(text, problem.Model, manifest.Question, manifest.Flags));
        return new(files, manifest, problem);
    }

    public string[] ListRecords() => Files.List(Records);

    public void Write(string name, string body)
    {
        byte[] content = Encoding.UTF8.GetBytes(body + "\n");
        Files.Write($"{Records}/{name}", [.. content, .. SealOf(name, content)]);
    }

    /// <summary>The body of a record, or null if it is missing or damaged.</summary>
    public string? Read(string name)
    {
        byte[] content = Files.Read($"{Records}/{name}") ?? [];
        int length = content.Length - SealOf(name, []).Length;
        bool isWhole = length > 0 && content.AsSpan(length).SequenceEqual(SealOf(name, content.AsSpan(0, length)));
        return isWhole ? Encoding.UTF8.GetString(content, 0, length - 1) : null;
    }

    public void Delete(string name) => Files.Delete($"{Records}/{name}");

    private static void RequireSame(Manifest found, Manifest wanted)
    {
        if (found.Model != wanted.Model) throw new FolderException("it belongs to another model");
        if (found.Layout != wanted.Layout)
            throw new FolderException("it was split by a version of Isomer that numbers the variables differently");
        if (found.Question != wanted.Question)
            throw new FolderException("it was split with other flags for solutions, gaps or the target");
    }

    /// <summary>A split that was killed may have left the model behind.</summary>
    private static void RequireUnused(ISharedFiles files, byte[] text)
    {
        bool hasOtherModel = files.Read(ModelName) is { } found && !found.AsSpan().SequenceEqual(text);
        if (hasOtherModel || files.List("").Any(name => name is not (ModelName or DiskFiles.Drafts)))
            throw new FolderException("it is not empty");
    }

    private byte[] SealOf(string name, ReadOnlySpan<byte> content) =>
        Encoding.UTF8.GetBytes($"{identity.With(name).With(content)}\n");
}
