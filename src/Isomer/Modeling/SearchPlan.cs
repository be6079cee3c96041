namespace Isomer.Modeling;

/// <summary>The modeller's search annotations: phases that run one after another, and when to restart.</summary>
internal sealed record SearchPlan(SearchPhase[] Phases, RestartPlan? Restarts = null)
{
    public static SearchPlan None { get; } = new([]);

    /// <summary>If there are any, only a search that gives them their values may find solutions.</summary>
    public RestartFunction[] Functions { get; init; } = [];

    /// <summary>Whether the model can end the search by its own word, without a proof.</summary>
    public bool MayDeclareItsEnd => Array.Exists(Functions, function => function.Kind == RestartFunctionKind.Complete);

    /// <summary>Whether it prescribes a search, as opposed to only suggesting values.</summary>
    public bool IsPrescriptive => Phases.Any(phase => phase is IntegerPhase or SetPhase or FloatPhase or PriorityPhase);

    /// <summary>The variables that it mentions.</summary>
    public List<int> Variables()
    {
        List<int> variables = [];
        Map(Note);
        return variables;

        Affine Note(Affine operand)
        {
            variables.Add(operand.Variable);
            return operand;
        }
    }

    /// <summary>The same plan over other operands.</summary>
    public SearchPlan Map(Converter<Affine, Affine> map) => this with
    {
        Phases = Array.ConvertAll(Phases, phase => phase.Map(map)),
        Functions = Array.ConvertAll(Functions, function => function.Map(map)),
    };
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

/// <summary>Searches that each run to their end, in the order in which a selection ranks an operand for each.</summary>
internal sealed record PriorityPhase(Affine[] Operands, SearchPhase[][] Searches, VariableSelection Selection)
    : SearchPhase
{
    public override SearchPhase Map(Converter<Affine, Affine> map) =>
        MapSearches(phase => phase.Map(map)) with { Operands = Array.ConvertAll(Operands, map) };

    public PriorityPhase MapSearches(Converter<SearchPhase, SearchPhase> map) =>
        this with { Searches = Array.ConvertAll(Searches, search => Array.ConvertAll(search, map)) };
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
    SmallestLargest,
    LargestSmallest,
    Random,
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
