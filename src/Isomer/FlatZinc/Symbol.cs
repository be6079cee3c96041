namespace Isomer.FlatZinc;

/// <summary>
/// A word of the input. There is one object for each spelling, so what it means is looked up only once.
/// </summary>
internal sealed class Symbol(string name, int tokenType = FlatZincParser.NAME)
{
    public string Name { get; } = name;

    public int TokenType { get; } = tokenType;

    /// <summary>What a declaration bound the name to; of kind <see cref="ValueKind.Name"/> until then.</summary>
    public Value Value { get; set; }
}
