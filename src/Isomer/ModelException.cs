namespace Isomer;

/// <summary>A model is malformed, or beyond the solver's limits. The message is meant for the user.</summary>
public sealed class ModelException : Exception
{
    internal ModelException(string message, int line = 0)
        : base(message) => Line = line;

    /// <summary>The line of the FlatZinc at fault, or zero if there is none.</summary>
    public int Line { get; }
}
