namespace Isomer.Modeling;

/// <summary>The modeller's search annotations: phases that run one after another, and when to restart.</summary>
internal sealed record SearchPlan(SearchPhase[] Phases, RestartPlan? Restarts = null)
{
    public static SearchPlan None { get; } = new([]);

    /// <summary>Whether it prescribes a search, as opposed to only suggesting values.</summary>
    public bool IsPrescriptive => Phases.Any(phase => phase is IntegerPhase or SetPhase or FloatPhase);

    /// <summary>The variables that it mentions.</summary>
    public List<int> Variables()
    {
        List<int> variables = [];
        foreach (var phase in Phases) phase.Map(Note);
        return variables;

        Affine Note(Affine operand)
        {
            variables.Add(operand.Variable);
            return operand;
        }
    }
}

internal abstract record SearchPhase
{
    /// <summary>The same phase over other operands.</summary>
    public abstract SearchPhase Map(Converter<Affine, Affine> map);
}

internal sealed record IntegerPhase(Affine[] Operands, VariableSelection Selection, ValueChoice Choice) : SearchPhase
{
    public override SearchPhase Map(Converter<Affine, Affine> map) =>
        this with { Operands = Array.ConvertAll(Operands, map) };
}

/// <summary>Each set lists its possible elements in ascending order, with the Boolean that includes each.</summary>
internal sealed record SetPhase(
    (long Element, Affine Member)[][] Sets, VariableSelection Selection, ValueChoice Choice) : SearchPhase
{
    public override SearchPhase Map(Converter<Affine, Affine> map) => this with
    {
        Sets = Array.ConvertAll(Sets, set => Array.ConvertAll(set, entry => (entry.Element, map(entry.Member)))),
    };
}

/// <summary>Splits floats until each is known to a precision.</summary>
internal sealed record FloatPhase(Real[] Operands, double Precision, VariableSelection Selection, ValueChoice Choice)
    : SearchPhase
{
    public override SearchPhase Map(Converter<Affine, Affine> map) =>
        this with { Operands = Array.ConvertAll(Operands, operand => operand.Map(map)) };
}

/// <summary>Values to try first, until there is a solution.</summary>
internal sealed record WarmStart((Affine Operand, long Value)[] Hints) : SearchPhase
{
    public override SearchPhase Map(Converter<Affine, Affine> map) =>
        new WarmStart(Array.ConvertAll(Hints, hint => (map(hint.Operand), hint.Value)));
}

/// <summary>
/// Neighbourhood search that keeps a given share of these operands at their values in the best solution.
/// </summary>
internal sealed record RelaxAndReconstruct(Affine[] Operands, int KeptPercent) : SearchPhase
{
    public override SearchPhase Map(Converter<Affine, Affine> map) =>
        this with { Operands = Array.ConvertAll(Operands, map) };
}

internal enum VariableSelection : byte
{
    InputOrder,
    FirstFail,
    AntiFirstFail,
    Smallest,
    Largest,
    Occurrence,
    MostConstrained,
    MaxRegret,
    DomainOverWeightedDegree,
    Impact,
}

internal enum ValueChoice : byte
{
    Min,
    Max,
    Median,
    Middle,
    Random,
    Split,
    ReverseSplit,
    SplitRandom,
    Interval,
    ExcludeMin,
    ExcludeMax,
    ExcludeMedian,
    ExcludeRandom,
}

internal enum RestartKind : byte
{
    Never,
    Constant,
    Linear,
    Geometric,
    Luby,
}

internal sealed record RestartPlan(RestartKind Kind, long Scale = 1, double Base = 1);
