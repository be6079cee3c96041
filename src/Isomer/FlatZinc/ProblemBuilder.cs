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
    private const int LargestUnassignedArray = 10_000_000;

    private readonly ModelBuilder model = new();
    private readonly Builtins builtins = new();
    private readonly List<OutputItem> outputs = [];
    private readonly List<(int Line, string Text)> warnings = [];
    private readonly OpenSets openSets;

    public ProblemBuilder() => openSets = new OpenSets(model);

    /// <summary>Where the item being read begins.</summary>
    public int Line { get; set; }

    public void Declare(Symbol symbol, DeclaredType type, Value? assigned, Value[] annotations)
    {
        if (symbol.Value.Kind != ValueKind.Name) throw new ModelException($"'{symbol.Name}' is declared twice");
        if (type.IsVariable && type.Base == BaseType.Float)
            throw new ModelException($"'{symbol.Name}' is a float variable, and Isomer solves only integer, Boolean and set models");
        if (!type.IsVariable && assigned is null) throw new ModelException($"the parameter '{symbol.Name}' has no value");

        symbol.Value = type.Dimensions > 0 ? DeclareArray(symbol.Name, type, assigned)
            : assigned is { } value ? Conform(symbol.Name, type, value)
            : NewVariable(symbol.Name, type);
        foreach (var annotation in annotations)
            if (annotation.AnnotationName is "output_var" or "output_array") outputs.Add(OutputItem.From(symbol, annotation));
    }

    public void Constrain(string name, Value[] arguments, Value[] annotations)
    {
        var constraint = new Arguments(name, arguments, model, Line)
        {
            PrefersDomainPropagation =
                Array.Exists(annotations, annotation => annotation.AnnotationName is "domain" or "domain_propagation"),
            IsMarkedAsymmetric = Array.Exists(annotations, annotation => annotation.AnnotationName is "isomer_asymmetric"),
        };
        if (!openSets.HoldsBack(constraint)) builtins.Post(constraint);
    }

    public void Solve(Goal goal, Value objective, Value[] annotations)
    {
        int solveLine = Line;
        foreach (var constraint in openSets.Resolve())
        {
            Line = constraint.Line;
            builtins.Post(constraint);
        }
        Line = solveLine;
        outputs.ForEach(Show);

        if (goal != Goal.Satisfy)
        {
            if (objective.Kind is not (ValueKind.Int or ValueKind.Bool)) throw objective.Mismatch("the objective", "an integer");
            Arguments.RequireFits(objective.Operand.Offset);
            model.Objective = goal == Goal.Minimise ? new(objective.Operand) : new(-objective.Operand, IsMaximisation: true);
        }
        model.Search = new SearchAnnotations(model, text => warnings.Add((Line, text))).Read(annotations);
    }

    public FlatZincProblem Build() => new(model.Build(), [.. outputs], [.. warnings.Distinct()]);

    /// <summary>Ends beyond the solver's range count as infinite; the solver then knows not to trust its own narrowing.</summary>
    private static IntSet Widen(IntSet domain)
    {
        if (domain.IsBounded) return domain;
        Arguments.RequireFits(domain.Intervals[0].Max < 0 ? domain.Intervals[0].Max : 0);
        Arguments.RequireFits(domain.Intervals[^1].Min > 0 ? domain.Intervals[^1].Min : 0);
        return IntSet.Of(domain.Intervals.ToArray().Select(part => new Interval(
            Limits.Fits(part.Min) ? part.Min : -Limits.Infinity, Limits.Fits(part.Max) ? part.Max : Limits.Infinity)));
    }

    private Value DeclareArray(string name, DeclaredType type, Value? assigned)
    {
        if (type.Dimensions > 1 || type.IndexSet is not ({ IsEmpty: true } or { IsRange: true, Min: 1 }))
            throw new ModelException($"the index set of '{name}' must be a range that starts at 1");
        long length = type.IndexSet.Count;
        if (assigned is not { } array)
        {
            if (length > LargestUnassignedArray) throw new ModelException($"'{name}' has more than {LargestUnassignedArray} items");
            return Value.Array([.. Enumerable.Range(0, (int)length).Select(_ => NewVariable(name, type))]);
        }
        if (!array.IsArray) throw array.Mismatch($"the value of '{name}'", "an array");
        if (array.Length != length) throw new ModelException($"'{name}' is declared with {length} items, but is given {array.Length}");
        for (int i = 0; i < length; i++) Conform(name, type, array.ItemAt(i));
        return array;
    }

    private Value NewVariable(string name, DeclaredType type)
    {
        if (!type.IsSet)
        {
            return type.Base == BaseType.Bool
                ? Value.Scalar(ValueKind.Bool, model.NewVariable(IntSet.Boolean))
                : Value.Scalar(ValueKind.Int, model.NewVariable(Widen(type.Domain ?? IntSet.All)));
        }
        if (type.Domain is null) return openSets.Declare(name, Line);
        return type.Domain.Count <= Limits.SetUniverse
            ? Value.Set(model.NewSet(type.Domain))
            : throw new OpenSet(name, Line).LacksUniverse();
    }

    /// <summary>Checks a value against the type of the name that it is given, whose domain then applies to it too.</summary>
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
        if (type.Domain is null) return value;

        if (value.OpenSet is { } open) openSets.Confine(open, type.Domain);
        if (!type.IsSet) Arguments.RequireFits(value.Operand.Offset);
        Constraint inDomain = type.IsSet
            ? new SetComparison(Arguments.RequireFits(value.SetOperand), SetRelation.Subset,
                Arguments.RequireFits(new SetOperand(type.Domain)))
            : new Membership(value.Operand, Widen(type.Domain));
        model.Add(inDomain with { Line = Line });
        return value;
    }

    private void Show(OutputItem item)
    {
        foreach (var value in item.Values)
        {
            if (value.Kind != ValueKind.Set) model.Show(value.Operand);
            else if (!value.SetOperand.IsConstant) foreach (var (_, member) in value.SetOperand.Members) model.Show(member);
        }
    }
}
