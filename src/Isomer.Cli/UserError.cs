namespace Isomer.Cli;

/// <summary>Something that the user can put right. The message names the place and the cause.</summary>
internal sealed class UserError(string message) : Exception(message);
