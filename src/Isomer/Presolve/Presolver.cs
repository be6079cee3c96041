using Isomer.Constraints;
using Isomer.Modeling;

namespace Isomer.Presolve;

/// <summary>Undoes flattening: applies each family's rules until they settle, then reduces the whole model.</summary>
internal sealed class Presolver
{
    private readonly Workspace workspace;
    private readonly Variables variables;
    private readonly CancellationToken cancellation;
    private readonly Action<int, int>? onSweep;
    private readonly List<int> simplifiedAt = [];
    private readonly List<int> scope = [];
    private int sweeps;

    private Presolver(Workspace workspace, Action<int, int>? onSweep, CancellationToken cancellation)
    {
        this.onSweep = onSweep;
        this.workspace = workspace;
        this.cancellation = cancellation;
        variables = workspace.Variables;
    }

    /// <summary>The presolved model, or null if there is no solution.</summary>
    /// <param name="model">The model.</param>
    /// <param name="protectedVariables">If given, it names the only variables that keep all their values.</param>
    /// <param name="tuning">The tuning values, if not the default ones.</param>
    /// <param name="cancellation">Ends presolve with an exception.</param>
    public static PresolvedModel? Run(
        Model model,
        Func<Model, int[]>? protectedVariables = null,
        Tuning? tuning = null,
        CancellationToken cancellation = default) =>
        Run(model, protectedVariables, tuning, onSweep: null, cancellation);

    /// <summary>The same, telling after each sweep its number and how many constraints are left.</summary>
    public static PresolvedModel? Run(
        Model model,
        Func<Model, int[]>? protectedVariables,
        Tuning? tuning,
        Action<int, int>? onSweep,
        CancellationToken cancellation)
    {
        var floats = model.HasFloats ? new FloatLowering(model) : null;
        model = floats?.Model ?? model;
        var workspace = new Workspace(model, tuning ?? Tuning.Default);
        var presolver = new Presolver(workspace, onSweep, cancellation);
        presolver.Prepare(model);
        presolver.Simplify();
        presolver.Reduce(() => new Monomials(workspace).Apply());
        presolver.Reduce(() => new Congruences(workspace).Apply());
        presolver.Reduce(() => LinearBounds.Apply(workspace, model.Floats, cancellation));
        presolver.Reduce(() => Equivalences.State(workspace));
        if (protectedVariables is not null)
        {
            var kept = protectedVariables(model).Concat(model.Floats);
            presolver.Reduce(() => new DualReductions(workspace).Apply(kept));
        }
        if (workspace.Variables.IsInfeasible) return null;
        return new Extraction(workspace, model).Build() with { Floats = floats, OriginalShown = model.Shown };
    }

    private void Prepare(Model model)
    {
        foreach (var constraint in model.Constraints) Families.Of(constraint).Prepare(constraint, variables);
        for (int variable = 1; variable < model.Domains.Length; variable++) variables.Normalise(variable);
    }

    /// <summary>Applies a reduction that looks at the whole model, and simplifies again if it found anything.</summary>
    private void Reduce(Action reduction)
    {
        if (variables.IsInfeasible) return;
        int clock = variables.Clock;
        int count = workspace.Constraints.Count;
        reduction();
        if (variables.Clock != clock || workspace.Constraints.Count != count) Simplify();
    }

    private void Simplify()
    {
        var tuning = workspace.Tuning;
        for (int round = 1; ; round++)
        {
            int clock = variables.Clock;
            int boundsFound = variables.BoundsFound;
            Sweep();
            if (variables.IsInfeasible) return;
            bool isSettled = variables.Clock == clock;
            if (!isSettled && round == tuning.PresolveRounds) SweepAlongChains();
            if (variables.IsInfeasible) return;
            // Bounds can converge slowly, which the kernel handles faster; only finding absent ones earns more rounds.
            int rounds = variables.BoundsFound > boundsFound ? tuning.PresolveBoundingRounds : tuning.PresolveRounds;
            bool isExhausted = round >= rounds;
            if (!isSettled && !isExhausted) continue;

            int count = workspace.Constraints.Count;
            Duplicates.Remove(workspace);
            if (workspace.Constraints.Count == count) return;
            if (!isExhausted) continue;
            Sweep();
            return;
        }
    }

    /// <summary>Simplifies each constraint that is new or has a variable that changed.</summary>
    private void Sweep()
    {
        for (int i = 0; i < workspace.Constraints.Count && !variables.IsInfeasible; i++) Revisit(i);
        variables.ApplyDeferred();
        sweeps++;
        onSweep?.Invoke(sweeps, workspace.Constraints.Count(constraint => constraint is not null));
    }

    /// <summary>In the order of the input, a bound may move along a chain by only one link a sweep.</summary>
    private void SweepAlongChains()
    {
        var order = SweepOrder.DepthFirst(workspace);
        for (int i = order.Count - 1; i >= 0; i--) Revisit(order[i]);
        foreach (int index in order) Revisit(index);
        Sweep();
    }

    private void Revisit(int index)
    {
        cancellation.ThrowIfCancellationRequested();
        if (index == simplifiedAt.Count) simplifiedAt.Add(-1);
        else if (workspace.Constraints[index] is not { } old || !HasChangedSince(old, simplifiedAt[index])) return;
        simplifiedAt[index] = variables.Clock;
        SimplifyAt(index);
    }

    /// <summary>Applies the rules of a constraint's family, and goes on for as long as that changes its kind.</summary>
    private void SimplifyAt(int index)
    {
        var constraints = workspace.Constraints;
        while (constraints[index] is { } constraint && !variables.IsInfeasible)
        {
            int firstDerived = constraints.Count;
            constraints[index] = Families.Of(constraint).Simplify(constraint, workspace);
            PassOnSource(constraint, index, firstDerived);
            if (constraints[index]?.Kind == constraint.Kind) return;
        }
    }

    /// <summary>What a rule makes of a constraint gets its mark, and its line, by which a survey names it.</summary>
    private void PassOnSource(Constraint source, int index, int firstDerived)
    {
        var constraints = workspace.Constraints;
        // Presolve knows the definition of a Boolean by its identity, and a definition spoils nothing.
        if (constraints[index] is { } restated and not Parity { IsUnconditional: true, Conditions.Length: 2 })
            constraints[index] = Inherit(restated);
        for (int derived = firstDerived; derived < constraints.Count; derived++)
            constraints[derived] = Inherit(constraints[derived]!);

        Constraint Inherit(Constraint heir)
        {
            bool needsLine = heir is { Line: 0 } and not Parity && source.Line != 0;
            return (needsLine ? heir with { Line = source.Line } : heir).MarkedLike(source);
        }
    }

    private bool HasChangedSince(Constraint constraint, int clock)
    {
        constraint.CollectVariables(scope);
        foreach (int variable in scope)
            if (variables.ChangedAt(variable) > clock) return true;
        return false;
    }
}
