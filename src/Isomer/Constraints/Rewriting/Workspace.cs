using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The model while presolve rewrites it, and what the families remember meanwhile.</summary>
internal sealed class Workspace
{
    public Workspace(Model model, Tuning tuning)
    {
        Tuning = tuning;
        Variables = new Variables(model.Domains, tuning);
        Constraints = [.. model.Constraints];
        Linears = new LinearRules(Variables);
        Booleans = new BooleanDefinitions(Variables);
        Tables = new TableRestatements(Variables, tuning);
    }

    public Tuning Tuning { get; }

    public Variables Variables { get; }

    /// <summary>A constraint that has gone leaves a null.</summary>
    public List<Constraint?> Constraints { get; }

    /// <summary>Variables that have left the model. Each is the constant of its sum less the terms.</summary>
    public List<(int Variable, Linear Sum)> Slacks { get; } = [];

    public LinearRules Linears { get; }

    public BooleanDefinitions Booleans { get; }

    public TableRestatements Tables { get; }

    /// <summary>
    /// The divisions stated so far, so that a quotient and a remainder of the same operands share one.
    /// </summary>
    public Dictionary<(Affine Dividend, Affine Divisor), (Affine Quotient, Affine Remainder)> Divisions { get; } = [];

    /// <summary>A list that any rule may clear and use until it returns.</summary>
    public List<Condition> ConditionBuffer { get; } = [];

    public void Add(Constraint constraint) => Constraints.Add(constraint);

    /// <summary>A new Boolean that is true exactly if the constraint holds.</summary>
    public Condition Reify(Reifiable constraint)
    {
        var holds = Variables.New(IntSet.Boolean).IsTrue;
        Add(constraint with { Guard = holds, IsEquivalence = true });
        return holds;
    }
}
