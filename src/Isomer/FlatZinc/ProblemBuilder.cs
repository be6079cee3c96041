using Isomer.Modeling;

namespace Isomer.FlatZinc;

internal enum Goal : byte
{
    Satisfy,
    Minimise,
    Maximise,
}

/// <summary>Checks the items of a FlatZinc file and adds them to a model.</summary>
internal sealed class ProblemBuilder
{
    private const int ItemsBetweenProgress = 1 << 14;

    private readonly ModelBuilder model = new();
    private readonly Builtins builtins = new();
    private readonly List<OutputItem> outputs = [];
    private readonly List<(int Line, string Text)> warnings = [];
    private readonly OpenSets openSets;
    private readonly Directives directives;
    private readonly SourceMap? sources;
    private int items;
    private int setVariables;

    public ProblemBuilder(SourceMap? sources)
    {
        this.sources = sources;
        openSets = new OpenSets(model);
        directives = new Directives(model);
    }

    public bool KeepsSources => sources is not null;

    /// <summary>Hears now and then how many variables and constraints there are so far.</summary>
    public Action<int, int>? OnProgress { get; init; }

    /// <summary>Where the item being read begins.</summary>
    public int Line { get; set; } = 1;

    public void Declare(Symbol symbol, DeclaredType type, Value? assigned, Value[] annotations)
    {
        if (symbol.Value.Kind != ValueKind.Name) throw new ModelException($"'{symbol.Name}' is declared twice");
        if (type is { IsVariable: true, IsSet: true, Base: not BaseType.Int })
            throw new ModelException($"the set variable '{symbol.Name}' can only hold integers");
        if (!type.IsVariable && assigned is null)
            throw new ModelException($"the parameter '{symbol.Name}' has no value");

        symbol.Value = type.Dimensions > 0 ? DeclareArray(symbol.Name, type, assigned)
            : assigned is { } value ? Conform(symbol.Name, type, value)
            : NewVariable(symbol.Name, type);
        directives.Declare(symbol);
        var shown = Array.Find(annotations, annotation => annotation.AnnotationName is "output_var" or "output_array");
        var output = shown.AnnotationName is null ? null : OutputItem.From(symbol, shown);
        if (output is not null) outputs.Add(output);
        if (type.IsVariable) sources?.Declare(symbol, output);
        CountItem();
    }

    public void Constrain(string name, Value[] arguments, Value[] annotations)
    {
        var constraint = new Arguments(name, arguments, model, Line) { Annotations = annotations };
        if (!openSets.HoldsBack(constraint)) Post(constraint);
        CountItem();
    }

    public void Solve(Goal goal, Value objective, Value[] annotations)
    {
        int solveLine = Line;
        foreach (var constraint in openSets.Resolve())
        {
            Line = constraint.Line;
            Post(constraint);
        }
        Line = solveLine;
        outputs.ForEach(Show);

        model.Search = new SearchAnnotations(model, directives, text => warnings.Add((Line, text))).Read(annotations);
        if (goal != Goal.Satisfy && objective.AsObjective(goal == Goal.Maximise) is var last
            && !model.Objectives.Contains(last))
            model.Objectives.Add(last);
    }

    public FlatZincProblem Build() => new(model.Build(), [.. outputs], [.. warnings.Distinct()])
    {
        Assumptions = directives.Assumptions,
        SetVariables = setVariables,
    };

    private void CountItem()
    {
        items++;
        if (items % ItemsBetweenProgress == 0) OnProgress?.Invoke(model.VariableCount - 1, model.ConstraintCount);
    }

    /// <summary>
    /// Ends beyond the solver's range count as infinite; the solver then knows not to trust its own narrowing.
    /// </summary>
    private IntSet Widen(IntSet domain)
    {
        if (domain.IsBounded) return domain;
        model.HasWidenedDomains |= !(domain.Min.Fits || domain.Min.IsAbsent)
            || !(domain.Max.Fits || domain.Max.IsAbsent);
        Limits.Require(domain.Intervals[0].Max < 0 ? domain.Intervals[0].Max : 0);
        Limits.Require(domain.Intervals[^1].Min > 0 ? domain.Intervals[^1].Min : 0);
        return IntSet.Of(domain.Intervals.ToArray().Select(part => new Interval(
            part.Min.Fits ? part.Min : Bound.MinusInfinity, part.Max.Fits ? part.Max : Bound.PlusInfinity)));
    }

    private void Post(Arguments constraint)
    {
        int first = model.ConstraintCount;
        bool isDirective = directives.TryRead(constraint);
        if (!isDirective) builtins.Post(constraint);
        if (!isDirective || model.ConstraintCount > first) sources?.Add(constraint, first..model.ConstraintCount);
    }

    private Value DeclareArray(string name, DeclaredType type, Value? assigned)
    {
        if (type.Dimensions > 1 || type.IndexSet is not ({ IsEmpty: true } or { IsRange: true, Min.Saturated: 1 }))
            throw new ModelException($"the index set of '{name}' must be a range that starts at 1");
        long length = type.IndexSet.Count;
        if (length > Limits.ArrayLength) throw new ModelException($"'{name}' has more than {Limits.ArrayLength} items");
        if (assigned is not { } array)
        {
            model.RequireRoom(length * (type.IsSet ? Math.Min(type.Domain?.Count ?? 1, Limits.SetUniverse) : 1));
            return Value.Array([.. Enumerable.Range(0, (int)length).Select(_ => NewVariable(name, type))]);
        }
        if (!array.IsArray) throw array.Mismatch($"the value of '{name}'", "an array");
        if (array.Length != length)
            throw new ModelException($"'{name}' is declared with {length} items, but is given {array.Length}");
        for (int i = 0; i < length; i++) Conform(name, type, array.ItemAt(i));
        return array;
    }

    private Value NewVariable(string name, DeclaredType type)
    {
        sources?.Count(type);
        if (type.Base == BaseType.Bool) return Value.Scalar(ValueKind.Bool, model.NewVariable(IntSet.Boolean));
        if (type.Base == BaseType.Float)
            return Value.Scalar(ValueKind.Float, model.NewFloat(type.Domain ?? Ordinals.All).Operand);
        if (!type.IsSet) return Value.Scalar(ValueKind.Int, model.NewVariable(Widen(type.Domain ?? IntSet.All)));
        setVariables++;
        if (type.Domain is null) return openSets.Declare(name, Line);
        return type.Domain.Count <= Limits.SetUniverse
            ? Value.Set(model.NewSet(type.Domain))
            : throw new OpenSet(name, Line).LacksUniverse();
    }

    /// <summary>
    /// Checks a value against the type of the name that it is given, whose domain then applies to it too.
    /// </summary>
    private Value Conform(string name, DeclaredType type, Value value)
    {
        var (fits, wanted) = (type.IsSet, type.Base) switch
        {
            (true, BaseType.Float) => (value.Kind is ValueKind.FloatSet or ValueKind.Set, "a set of floats"),
            (true, _) => (value.Kind == ValueKind.Set, "a set"),
            (_, BaseType.Float) => (value.Kind == ValueKind.Float || value.IsConstantInt, "a float"),
            (_, BaseType.Bool) => (value.Kind == ValueKind.Bool, "a Boolean"),
            _ => (value.Kind == ValueKind.Int, "an integer"),
        };
        if (!fits) throw value.Mismatch($"the value of '{name}'", wanted);
        if (!type.IsVariable && !(value.Kind == ValueKind.Set ? value.SetOperand.IsConstant : value.Operand.IsConstant))
            throw value.Mismatch($"the value of the parameter '{name}'", "a constant");
        if (type is { Base: BaseType.Float, IsSet: false } && value.IsConstantInt)
            value = Value.Float(value.FloatValue);
        if (type.Domain is null || type is { Base: BaseType.Float, IsSet: true }) return value;

        if (value.OpenSet is { } open) openSets.Confine(open, type.Domain);
        if (!type.IsSet) Limits.Require(value.Operand.Offset);
        Constraint inDomain = type.IsSet
            ? new SetComparison(Arguments.RequireFits(value.SetOperand), SetRelation.Subset,
                Arguments.RequireFits(new SetOperand(type.Domain)))
            : type.Base == BaseType.Float ? new FloatMembership(value.Real, type.Domain)
            : new Membership(value.Operand, Widen(type.Domain));
        model.Add(inDomain with { Line = Line });
        return value;
    }

    private void Show(OutputItem item)
    {
        foreach (var value in item.Values)
        {
            if (value.Kind != ValueKind.Set) model.Show(value.Operand);
            else if (!value.SetOperand.IsConstant)
                foreach (var (_, member) in value.SetOperand.Members) model.Show(member);
        }
    }
}
