namespace Isomer.Modeling;

internal enum Comparison : byte
{
    AtLeast,
    AtMost,
    Equal,
    NotEqual,
}

/// <summary>A comparison of one variable with a constant: the model's kind of literal.</summary>
internal readonly record struct Condition(int Variable, Comparison Comparison, long Value)
{
    public static Condition True => new(0, Comparison.AtLeast, 0);

    public static Condition False => !True;

    /// <summary>The values of the variable that satisfy it.</summary>
    public IntSet Values => Comparison switch
    {
        Comparison.AtLeast => IntSet.From(Value),
        Comparison.AtMost => IntSet.UpTo(Value),
        Comparison.Equal => IntSet.Range(Value, Value),
        Comparison.NotEqual => IntSet.Range(Value, Value).Complement(),
    };

    public static Condition Of(bool truth) => truth ? True : False;

    public static Condition operator !(Condition condition) => condition.Comparison switch
    {
        Comparison.AtLeast => new(condition.Variable, Comparison.AtMost, condition.Value - 1),
        Comparison.AtMost => new(condition.Variable, Comparison.AtLeast, condition.Value + 1),
        Comparison.Equal => condition with { Comparison = Comparison.NotEqual },
        Comparison.NotEqual => condition with { Comparison = Comparison.Equal },
    };

    public bool HoldsAt(long value) => Comparison switch
    {
        Comparison.AtLeast => value >= Value,
        Comparison.AtMost => value <= Value,
        Comparison.Equal => value == Value,
        Comparison.NotEqual => value != Value,
    };

    public bool HoldsIn(ReadOnlySpan<long> values) => HoldsAt(values[Variable]);
}
