using System.Diagnostics;
using Isomer.Constraints;
using Isomer.Modeling;

namespace Isomer.Presolve;

/// <summary>
/// Undoes flattening. Each rule takes a constraint and returns a simpler one, or null once the domains and views say all
/// that it did.
/// </summary>
internal sealed class Presolver
{
    // Bounds can creep for ever, and the kernel finishes that job faster; only finding missing bounds earns more rounds.
    private const int UsualRounds = 8, MostRounds = 200;
    private const long LargestScalableWeight = 1L << 32;

    private readonly Workspace workspace;
    private readonly Variables variables;
    private readonly LogicRules logic;
    private readonly LinearRules linears;
    private readonly ArithmeticRules arithmetic;
    private readonly GlobalRules globals;
    private readonly SetLowering sets;
    private readonly List<int> simplifiedAt = [];
    private readonly List<int> scope = [];

    private Presolver(Model model)
    {
        workspace = new Workspace(model);
        variables = workspace.Variables;
        logic = new LogicRules(workspace);
        linears = new LinearRules(workspace);
        arithmetic = new ArithmeticRules(workspace);
        globals = new GlobalRules(workspace);
        sets = new SetLowering(workspace);
    }

    /// <summary>The presolved model, or null if there is no solution.</summary>
    /// <param name="model">The model.</param>
    /// <param name="protectedVariables">If given, it names the only variables that keep all their values in solutions.</param>
    /// <param name="cancellation">Ends presolve with an exception.</param>
    public static PresolvedModel? Run(Model model, Func<Model, int[]>? protectedVariables = null, CancellationToken cancellation = default)
    {
        var floats = model.HasFloats ? new FloatLowering(model) : null;
        model = floats?.Model ?? model;
        var presolver = new Presolver(model);
        presolver.Prepare(model);
        presolver.Simplify(cancellation);
        presolver.Reduce(() => Equivalences.State(presolver.workspace), cancellation);
        if (protectedVariables is not null)
            presolver.Reduce(
                () => new DualReductions(presolver.workspace).Apply([.. protectedVariables(model), .. model.Floats]), cancellation);
        return presolver.variables.IsInfeasible ? null : new Extraction(presolver.workspace, model).Build() with { Floats = floats, OriginalShown = model.Shown };
    }

    private void Prepare(Model model)
    {
        foreach (var constraint in model.Constraints)
        {
            if (constraint is AllDifferent distinct) foreach (var operand in distinct.Operands) variables.KeepValues(operand.Variable);
            if (constraint is not Linear linear) continue;
            if (linear is { Relation: Relation.NotEqual, IsUnconditional: true, Terms.Length: 2 })
                foreach (var term in linear.Terms) variables.KeepValues(term.Variable);
            ulong weight = 0;
            foreach (var term in linear.Terms) weight += (ulong)Math.Abs(term.Coefficient);
            if (weight > LargestScalableWeight) foreach (var term in linear.Terms) variables.ForbidScaling(term.Variable);
        }
        for (int variable = 1; variable < model.Domains.Length; variable++) variables.Normalise(variable);
    }

    /// <summary>Applies a reduction that looks at the whole model, and simplifies again if it found anything.</summary>
    private void Reduce(Action reduction, CancellationToken cancellation)
    {
        if (variables.IsInfeasible) return;
        var before = (variables.Clock, workspace.Constraints.Count);
        reduction();
        if (before != (variables.Clock, workspace.Constraints.Count)) Simplify(cancellation);
    }

    private void Simplify(CancellationToken cancellation)
    {
        for (int round = 1; ; round++)
        {
            var (clock, boundsFound) = (variables.Clock, variables.BoundsFound);
            Sweep(cancellation);
            if (variables.IsInfeasible) return;
            bool settled = variables.Clock == clock;
            bool exhausted = round >= (variables.BoundsFound > boundsFound ? MostRounds : UsualRounds);
            if (!settled && !exhausted) continue;

            int count = workspace.Constraints.Count;
            Duplicates.Remove(workspace);
            if (workspace.Constraints.Count == count) return;
            if (!exhausted) continue;
            Sweep(cancellation);
            return;
        }
    }

    /// <summary>Simplifies each constraint that is new or has a variable that changed.</summary>
    private void Sweep(CancellationToken cancellation)
    {
        var constraints = workspace.Constraints;
        for (int i = 0; i < constraints.Count && !variables.IsInfeasible; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (i == simplifiedAt.Count) simplifiedAt.Add(-1);
            else if (constraints[i] is null || !HasChangedSince(constraints[i]!, simplifiedAt[i])) continue;
            simplifiedAt[i] = variables.Clock;
            for (Type? kind = null; constraints[i] is { } constraint && constraint.GetType() != kind && !variables.IsInfeasible;)
            {
                kind = constraint.GetType();
                int firstDerived = constraints.Count;
                constraints[i] = Simplify(constraint);
                if (!constraint.IsMarkedAsymmetric) continue;
                // Presolve knows the definition of a Boolean by its identity, and a definition spoils nothing.
                if (constraints[i] is not Parity { IsUnconditional: true, Conditions.Length: 2 })
                    constraints[i] = constraints[i]?.MarkedLike(constraint);
                for (int derived = firstDerived; derived < constraints.Count; derived++)
                    constraints[derived] = constraints[derived]!.MarkedLike(constraint);
            }
        }
    }

    private bool HasChangedSince(Constraint constraint, int clock)
    {
        constraint.CollectVariables(scope);
        foreach (int variable in scope)
            if (variables.ChangedAt(variable) > clock) return true;
        return false;
    }

    private Constraint? Simplify(Constraint constraint) => constraint switch
    {
        Linear linear => linears.Simplify(linear),
        Clause clause => logic.Simplify(clause),
        Conjunction conjunction => logic.Simplify(conjunction),
        Parity parity => logic.Simplify(parity),
        Membership membership => logic.Simplify(membership),
        Arithmetic operation => arithmetic.Simplify(operation),
        Maximum maximum => arithmetic.Simplify(maximum),
        Element element => globals.Simplify(element),
        Table table => globals.Simplify(table),
        AllDifferent distinct => globals.Simplify(distinct),
        Cardinality cardinality => globals.Simplify(cardinality),
        Lex lex => globals.Simplify(lex),
        Circuit circuit => new Circuit(variables.Resolve(circuit.Successors)),
        Automaton automaton => new AutomatonLowering(workspace).Lower(automaton),
        Cumulative cumulative => globals.Simplify(cumulative),
        SetComparison comparison => sets.Lower(comparison),
        SetMembership membership => sets.Lower(membership),
        SetOperation operation => sets.Lower(operation),
        SetCardinality cardinality => SetLowering.Lower(cardinality),
        SetElement element => sets.Lower(element),
        FloatSum sum => variables.Resolve(sum.Guard) == Condition.False ? null : sum,
        FloatFunction function => function,
        _ => throw new UnreachableException(),
    };
}
