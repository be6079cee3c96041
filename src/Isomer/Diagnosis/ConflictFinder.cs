using Isomer.FlatZinc;
using Isomer.Modeling;
using Isomer.Search;
using Isomer.Solving;

namespace Isomer.Diagnosis;

/// <summary>A constraint as the modeller sees it, which flattening may have made many.</summary>
internal sealed record Culprit(string Description, Constraint[] Constraints);

/// <summary>Constraints that have no solution together, within the declared domains.</summary>
/// <param name="Culprits">The constraints.</param>
/// <param name="IsMinimal">Whether there is a solution as soon as any one of them is left out.</param>
internal sealed record Conflict(Culprit[] Culprits, bool IsMinimal)
{
    private const int MostShownOfALargeOne = 100;

    /// <summary>Whether the culprits are assumptions, each described by its name.</summary>
    public bool IsCore { get; init; }

    public IEnumerable<string> Describe()
    {
        int shown = IsMinimal ? Culprits.Length : Math.Min(Culprits.Length, MostShownOfALargeOne);
        yield return (Culprits.Length, IsMinimal) switch
        {
            (0, _) => "The declared domains leave no solution, whatever the constraints are.",
            (1, true) => "This constraint cannot hold within the declared domains:",
            (_, true) => $"These {Culprits.Length} constraints conflict, and no longer do if any one is left out:",
            _ => $"These {Culprits.Length} constraints conflict; the search for fewer was stopped:",
        };
        foreach (var culprit in Culprits[..shown]) yield return "  " + culprit.Description;
        if (shown < Culprits.Length) yield return $"  and {Culprits.Length - shown} more";
    }
}

/// <summary>
/// Shrinks an unsatisfiable model to a minimal conflict by leaving out ever smaller runs of constraints. A trial that
/// proves hard is put off until the others have had theirs, so that a stop finds the conflict as small as it can be.
/// </summary>
internal sealed class ConflictFinder
{
    private const int FirstTurns = 30, TurnsGrowth = 4, MostTurnsForACore = 500;

    private readonly Model model;
    private readonly SolverOptions options;
    private readonly Constraint[] background;
    private readonly long mostTurns = long.MaxValue;
    private volatile Conflict smallest;

    public ConflictFinder(Model model, SourceMap sources, SolverOptions options)
        : this(model, CulpritsOf(model, sources), options)
    {
    }

    /// <summary>Looks for a core. As nobody asked for a minimal one, it gives up on trials that prove hard.</summary>
    public ConflictFinder(Model model, Assumption[] assumptions, SolverOptions options)
        : this(
            model, Array.ConvertAll(assumptions, assumed => new Culprit(assumed.Name, [assumed.Constraint])), options)
    {
        mostTurns = MostTurnsForACore;
        smallest = smallest with { IsCore = true };
    }

    private ConflictFinder(Model model, Culprit[] culprits, SolverOptions options)
    {
        this.model = model with { Objective = null, TieBreaks = [], Search = new SearchPlan(model.Search.Phases) };
        this.options = new SolverOptions { FreeSearch = true, Threads = options.Threads, Seed = options.Seed };
        smallest = new Conflict(culprits, IsMinimal: false);
        background = [.. model.Constraints.Except<Constraint>(
            culprits.SelectMany(culprit => culprit.Constraints), ReferenceEqualityComparer.Instance)];
    }

    /// <summary>The smallest conflict so far. Another thread may ask for it.</summary>
    public Conflict Smallest => smallest;

    /// <summary>The model must be known to have no solution.</summary>
    public void Shrink(CancellationToken cancellation)
    {
        HashSet<Culprit> needed = new(ReferenceEqualityComparer.Instance),
        undecidable = new(ReferenceEqualityComparer.Instance);
        for (long turns = FirstTurns; Open() is { Length: > 0 } open; turns *= TurnsGrowth)
        {
            if (turns > mostTurns) return;
            for (var runs = new Stack<Culprit[]>(Halves(open)); runs.TryPop(out var run);)
            {
                if (cancellation.IsCancellationRequested) return;
                Culprit[] rest = [.. smallest.Culprits.Except<Culprit>(run, ReferenceEqualityComparer.Instance)];
                var (outcome, hasSolution) = Try(rest, turns, cancellation);
                if (outcome == SearchOutcome.Exhausted && !hasSolution) smallest = smallest with { Culprits = rest };
                else if (run.Length > 1) foreach (var half in Halves(run)) runs.Push(half);
                else if (hasSolution) needed.Add(run[0]);
                else if (outcome == SearchOutcome.ExhaustedWithinRange) undecidable.Add(run[0]);
            }
        }
        smallest = smallest with { IsMinimal = undecidable.Count == 0 };

        Culprit[] Open() =>
            Array.FindAll(smallest.Culprits, culprit => !needed.Contains(culprit) && !undecidable.Contains(culprit));
    }

    private static Culprit[] CulpritsOf(Model model, SourceMap sources)
    {
        var culprits = sources.Statements.Where(statement => !OnlyNamesATruth(statement))
            .GroupBy(statement =>
            (Text: sources.Describe(statement), Own: statement is { Name: null, Origin: null } ? statement : null))
            .Select(group =>
            new Culprit(group.Key.Text, [.. group.SelectMany(statement => model.Constraints[statement.Constraints])]));
        return [.. culprits];

        // Several of the modeller's constraints may share such a definition, which carries the origin of the first.
        bool OnlyNamesATruth(Statement statement) => statement is { IsDefinition: true, Origin: not null }
            && (statement.Predicate == "bool2int"
            || model.Constraints[statement.Constraints] is [Reifiable { IsEquivalence: true }]);
    }

    private static Culprit[][] Halves(Culprit[] run) =>
        run.Length == 1 ? [run] : [run[..(run.Length / 2)], run[(run.Length / 2)..]];

    private (SearchOutcome Outcome, bool HasSolution) Try(
        Culprit[] culprits, long turns, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        bool hasSolution = false;
        var part = model with { Constraints = [.. background, .. culprits.SelectMany(culprit => culprit.Constraints)] };
        var solver = new Solver(part, options)
        {
            OnSolution = _ => hasSolution = true,
            OnProgress = () =>
            {
                if (turns-- == 0) stop.Cancel();
            },
        };
        return (solver.Solve(stop.Token), hasSolution);
    }
}
