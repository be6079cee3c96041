using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Tests.Support;

namespace Isomer.Tests.Constraints;

/// <summary>What propagation promises to leave, if no variable occurs twice.</summary>
internal enum Strength
{
    None,

    /// <summary>Once all variables but one are fixed, its bounds take part in solutions.</summary>
    ForwardBounds,

    /// <summary>Once all variables but one are fixed, each of its values takes part in a solution.</summary>
    ForwardChecking,

    /// <summary>Each bound takes part in a solution within the other variables' bounds.</summary>
    Bounds,

    /// <summary>Each value takes part in a solution.</summary>
    Domain,
}

/// <summary>
/// Posts a small model without presolve and compares the kernel with enumeration: on every assignment, and along random
/// dives, where each reason, for the bound that was set and for weaker ones, must have held and admit no
/// counterexample.
/// </summary>
internal sealed class Harness
{
    private const int Steps = 60, WeakerBoundsTried = 4;

    // No propagator is throttled, as one that skips a run promises nothing.
    private static readonly Tuning Unthrottled = UnthrottledWith();

    private readonly Model model;
    private readonly Random random;
    private readonly Kernel kernel;
    private readonly Store store;
    private readonly View[] views;

    // For each solution, the model's values and the lower bounds of everything in the kernel.
    private readonly List<(long[] Values, long[] Bounds)> solutions = [];

    private Harness(Model model, Random random, Func<Kernel, Encoding>? post = null, Tuning? tuning = null)
    {
        kernel = new Kernel(tuning ?? Unthrottled);
        this.model = model;
        this.random = random;
        store = kernel.Store;
        var encoding = post?.Invoke(kernel) ?? ModelPosting.Post(kernel, model);
        views = [.. Enumerable.Range(0, model.Domains.Length).Select(encoding.View)];
        foreach (var x in views.Where(x => !store.IsFixed(x)))
        {
            if (random.Chance(0.3)) store.EnsureEncoded(x.Var);
            if (random.Chance(0.5)) store.Literal(x.AtLeast(random.Pick([.. store.Values(x)])));
        }
    }

    public static Tuning UnthrottledWith(params (string Name, double Value)[] changes) =>
        Tuning.With([("ThrottleFirstRuns", 1_000_000), ("ThrottleSavedRuns", 1_000_000), .. changes]);

    public static void Check(int cases, Strength strength, Func<OperandSource, Constraint> draw) =>
        Check(cases, strength, source => [draw(source)]);

    public static void Check(int cases, Strength strength, Func<OperandSource, Constraint[]> draw) =>
        Check(cases, Unthrottled, strength, draw);

    public static void Check(
        int cases,
        Tuning tuning,
        Strength strength,
        Func<OperandSource, Constraint[]> draw) => Seeds.ForEach(cases, random =>
    {
        var source = new OperandSource(random, isPlain: strength != Strength.None && random.Chance(0.5), strength);
        foreach (var constraint in draw(source)) source.Builder.Add(constraint);
        new Harness(source.Builder.Build(), random, tuning: tuning).Run(source.IsPlain ? strength : Strength.None);
    });

    /// <summary>Checks the soundness of what is posted under other tuning values.</summary>
    public static void Check(int cases, Tuning tuning, Func<OperandSource, Constraint> draw) =>
        Seeds.ForEach(cases, random =>
        {
            var source = new OperandSource(random, isPlain: false, Strength.None);
            source.Builder.Add(draw(source));
            new Harness(source.Builder.Build(), random, tuning: tuning).Run(Strength.None);
        });

    /// <summary>
    /// Checks a kernel that is loaded in some other way, but must have exactly the model's solutions.
    /// </summary>
    public static void Check(Model model, Random random, Func<Kernel, Encoding> post) =>
        new Harness(model, random, post).Run(Strength.None);

    /// <summary>Checks a propagator that enforces no constraint of the model, but a relation of its own.</summary>
    public static void CheckAlone(
        int cases,
        Strength strength,
        Func<OperandSource, (Predicate<long[]> Holds, Func<Kernel, Model, Encoding> Post)> draw) =>
        Seeds.ForEach(cases, random =>
        {
            var source = new OperandSource(random, isPlain: strength != Strength.None && random.Chance(0.5), strength);
            var (holds, post) = draw(source);
            var model = source.Builder.Build();
            var harness = new Harness(model, random, kernel => post(kernel, model));
            harness.Run(source.IsPlain ? strength : Strength.None, holds);
        });

    private void Run(Strength strength, Predicate<long[]>? holds = null)
    {
        holds ??= values => SolutionChecker.FindViolation(model, values) is null;
        bool consistent = !kernel.IsRefuted && kernel.Propagate();
        foreach (long[] values in BruteForce.Assignments(model))
        {
            bool accepted = consistent && Impose(values);
            Assert.AreEqual(holds(values), accepted, $"on {string.Join(' ', values)}");
            if (accepted) solutions.Add(([.. values],
                [.. Enumerable.Range(0, store.IdCount).Select(id => store.Min(new IntVar(id)))]));
            kernel.Backtrack(0);
        }
        for (int step = 0; step < Steps && consistent; step++) Dive(strength);
    }

    private bool Impose(long[] values)
    {
        foreach (var bound in views.Zip(values, (x, value) =>
            new[] { x.AtLeast(value), x.AtMost(value) }).SelectMany(pair => pair))
        {
            if (store.Holds(bound)) continue;
            if (store.Holds(!bound)) return false;
            kernel.Decide(bound);
            if (!kernel.Propagate()) return false;
        }
        return true;
    }

    private void Dive(Strength strength)
    {
        CheckStrength(strength);
        var open = Array.FindAll(views, x => !store.IsFixed(x));
        if (open.Length == 0)
        {
            kernel.Backtrack(random.Next(Math.Max(1, store.Level)));
            return;
        }
        var x = random.Pick(open);
        long value = random.Pick([.. store.Values(x).Skip(1)]);
        var atom = random.Chance(0.5) && store.TryFindEquality(x, value,
            out var equality) ? store.AtomOf(equality) : x.AtLeast(value);
        kernel.Decide(random.Chance(0.5) ? atom : !atom);
        bool consistent = kernel.Propagate();

        for (int position = store.LevelStart(store.Level) + 1; position < store.TrailLength; position++)
        {
            var change = store.ChangeAt(position);
            for (long bound =
                change.Claimed; bound > Math.Max(change.OldMin, change.Claimed - WeakerBoundsTried); bound--)
            {
                var reason = NewReason();
                kernel.Explainer.ExplainChange(position, bound, reason);
                CheckReason([.. reason.Atoms.Span], position, new Atom(change.Var, bound));
            }
        }
        if (consistent) return;
        var conflict = NewReason();
        kernel.Explainer.ExplainConflict(conflict);
        CheckReason([.. conflict.Atoms.Span], store.TrailLength, store.AtomOf(Lit.False));
        kernel.Backtrack(random.Next(store.Level));
    }

    /// <summary>A buffer whose nogood holds some true bounds, as reasons may lean on those.</summary>
    private Reason NewReason()
    {
        var nogood = new Nogood();
        nogood.Reset(store.IdCount);
        foreach (var atom in views.SelectMany(x => new[] { store.MinAtom(x), store.MaxAtom(x) }))
            if (!store.HoldsAtRoot(atom) && random.Chance(0.2)) nogood.Put(atom, store.PositionOf(atom));
        return new Reason(store, nogood);
    }

    private void CheckReason(Atom[] reason, int position, Atom implied)
    {
        foreach (var atom in reason)
            Assert.IsTrue(new Snapshot(store, position).Holds(atom), $"{atom} did not hold before {implied}");
        foreach (var (values, bounds) in solutions)
        {
            bool Holds(Atom atom) => HoldsIn(bounds, atom);
            if (Holds(!implied) && Array.TrueForAll(reason, Holds))
                Assert.Fail($"{string.Join(' ', values)} refutes the reason of {implied}");
        }
    }

    /// <summary>The literal of a value may have been made after the solution was noted.</summary>
    private bool HoldsIn(long[] bounds, Atom atom)
    {
        if (atom.Var.Id < bounds.Length) return bounds[atom.Var.Id] >= atom.Bound;
        Assert.IsTrue(store.IsEquality(atom.Var, out var owner, out long value));
        long truth = bounds[owner.Id] == value ? 1 : 0;
        return (atom.Var.IsNegated ? -truth : truth) >= atom.Bound;
    }

    private void CheckStrength(Strength strength)
    {
        if (strength == Strength.None) return;
        bool isForward = strength is Strength.ForwardBounds or Strength.ForwardChecking;
        if (isForward && views.Count(x => !store.IsFixed(x)) > 1) return;
        bool onValues = strength is Strength.Domain or Strength.ForwardChecking;
        bool Remains(View x, long value) =>
            onValues ? store.Contains(x, value) : value >= store.Min(x) && value <= store.Max(x);
        var remaining = solutions.FindAll(solution => views.Zip(solution.Values, Remains).All(remains => remains));
        for (int i = 0; i < views.Length; i++)
        {
            foreach (long value in onValues ? store.Values(views[i]) : [store.Min(views[i]), store.Max(views[i])])
                Assert.IsTrue(remaining.Exists(solution => solution.Values[i] == value),
                    $"variable {i} kept the unsupported value {value}");
        }
    }
}
