namespace Isomer.Modeling;

/// <summary>In the order in which a restart gives them their values.</summary>
internal enum RestartFunctionKind : byte
{
    Status,
    LastValue,
    Uniform,
    SolutionValue,

    /// <summary>It gets no value: the search ends when the model makes its result true.</summary>
    Complete,
}

/// <summary>How the run before a restart ended, numbered as MiniZinc does.</summary>
internal enum RestartStatus
{
    Start = 1,
    Unknown,
    Unsatisfiable,
    Satisfied,
}

/// <summary>A variable that the search fixes anew at each restart. To the constraints it is like any other.</summary>
internal sealed record RestartFunction(RestartFunctionKind Kind, Affine Result)
{
    /// <summary>The operand whose earlier value it takes.</summary>
    public Affine Input { get; init; } = Affine.Constant(0);

    /// <summary>The range of a uniform one.</summary>
    public (long Min, long Max) Range { get; init; }

    public RestartFunction Map(Converter<Affine, Affine> map) => this with { Result = map(Result), Input = map(Input) };
}
