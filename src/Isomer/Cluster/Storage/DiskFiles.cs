namespace Isomer.Cluster;

/// <summary>A directory of a local or a network file system.</summary>
internal sealed class DiskFiles(string root) : ISharedFiles
{
    /// <summary>Where files lie until they are complete.</summary>
    public const string Drafts = "drafts";

    public string[] List(string directory) => Directory.Exists(Locate(directory))
        ? [.. Directory.EnumerateFileSystemEntries(Locate(directory)).Select(path => Path.GetFileName(path))]
        : [];

    public byte[]? Read(string path)
    {
        try
        {
            // On Windows, a reader would otherwise keep the file's owner from deleting it.
            const FileShare Sharing = FileShare.ReadWrite | FileShare.Delete;
            using var file = new FileStream(Locate(path), FileMode.Open, FileAccess.Read, Sharing, bufferSize: 0);
            byte[] content = new byte[file.Length];
            file.ReadExactly(content);
            return content;
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    public void Write(string path, byte[] content)
    {
        string draft = Prepare($"{Drafts}/{Guid.NewGuid():N}");
        try
        {
            using (var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Read, 0))
            {
                file.Write(content);
                file.Flush(flushToDisk: true);
            }
            File.Move(draft, Prepare(path), overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    public bool TryCreate(string path)
    {
        try
        {
            File.OpenHandle(Prepare(path), FileMode.CreateNew, FileAccess.Write, FileShare.Read).Dispose();
            return true;
        }
        catch (IOException) when (File.Exists(Locate(path)))
        {
            return false;
        }
    }

    public DateTimeOffset? TimeOf(string path) =>
        new FileInfo(Locate(path)) is { Exists: true } file ? file.LastWriteTimeUtc : null;

    public void Touch(string path, DateTimeOffset time) => File.SetLastWriteTimeUtc(Locate(path), time.UtcDateTime);

    public void Delete(string path) => File.Delete(Locate(path));

    private string Locate(string path) => Path.Combine(root, path);

    private string Prepare(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Locate(path))!);
        return Locate(path);
    }
}
