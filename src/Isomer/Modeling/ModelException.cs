namespace Isomer.Modeling;

/// <summary>The input is malformed or asks for something unsupported. The message is meant for the user.</summary>
/// <param name="message">The cause.</param>
/// <param name="line">The line of the input at fault, or zero if there is none.</param>
internal sealed class ModelException(string message, int line = 0) : Exception(message)
{
    public int Line { get; } = line;
}
