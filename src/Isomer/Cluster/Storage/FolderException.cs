namespace Isomer.Cluster;

/// <summary>A folder cannot be used. The message says why, and leaves it to the caller to name the folder.</summary>
internal sealed class FolderException(string message) : Exception(message);
