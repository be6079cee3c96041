namespace Isomer.Cluster;

/// <summary>
/// The files that tasks share, by paths with forward slashes. Each operation may throw an <see cref="IOException"/>.
/// </summary>
internal interface ISharedFiles
{
    /// <summary>The names in a directory; none if it does not exist.</summary>
    string[] List(string directory);

    /// <summary>The content of a file, or null if there is none.</summary>
    byte[]? Read(string path);

    /// <summary>Writes a file so that others see all of it or nothing, as far as the system can promise that.</summary>
    void Write(string path, byte[] content);

    /// <summary>Makes an empty file; false if it exists.</summary>
    bool TryCreate(string path);

    /// <summary>When a file was made or last touched, or null if there is none.</summary>
    DateTimeOffset? TimeOf(string path);

    void Touch(string path, DateTimeOffset time);

    void Delete(string path);
}
