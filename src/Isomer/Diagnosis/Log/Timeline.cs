using Isomer.Modeling;
using Isomer.Solving;

namespace Isomer.Diagnosis;

/// <summary>What a run is doing. They follow each other in this order, and any may be left out.</summary>
internal enum Phase
{
    Reading,
    Presolving,
    Preparing,
    Searching,
    Explaining,
    Ended,
}

/// <summary>What a worker has cost, and by how much it has moved the objective and the bound.</summary>
internal sealed record WorkerSummary(
    string Name, TimeSpan Time, long Work, long Solutions, double ObjectiveGain, long Bounds, double BoundGain);

/// <summary>
/// What happened when in a run. A solver's callbacks feed it, from any thread, until it enters the last phase.
/// </summary>
/// <param name="clock">It tells the time since the run began.</param>
internal sealed class Timeline(Func<TimeSpan> clock)
{
    private const int MostNotes = 200;

    private readonly Lock gate = new();
    private readonly List<(Phase Phase, TimeSpan Start)> phases = [(Phase.Reading, TimeSpan.Zero)];
    private readonly List<(TimeSpan Time, string Text)> notes = [];
    private readonly Series solutions = new();
    private readonly Series bounds = new();
    private volatile Phase phase;

    public event Action<string>? Noted;

    public event Action<Milestone>? Solved;

    public event Action<Milestone>? Bounded;

    public TimeSpan Now => clock();

    public Phase Phase => phase;

    public Standing Standing => Locked(() => new Standing(solutions.Count, solutions.Last?.Value, bounds.Last?.Value));

    public Milestone[] Solutions => Locked(solutions.Sample);

    public Milestone[] Bounds => Locked(bounds.Sample);

    /// <summary>The first of the lines in which presolve and the analyses said what they found.</summary>
    public (TimeSpan Time, string Text)[] Notes => Locked(notes.ToArray);

    /// <summary>How long each phase took, or has taken so far.</summary>
    public (Phase Phase, TimeSpan Length)[] Phases => Locked(() =>
    {
        var ends = phases.Skip(1).Select(next => next.Start).Append(Now);
        var lengths = phases.Zip(ends, (entry, end) => (entry.Phase, end - entry.Start));
        return lengths.Where(entry => entry.Phase != Phase.Ended).ToArray();
    });

    public static string Describe(Phase phase) => phase switch
    {
        Phase.Reading => "reading",
        Phase.Presolving => "presolving",
        Phase.Preparing => "preparing the search",
        Phase.Searching => "searching",
        Phase.Explaining => "explaining",
        Phase.Ended => "ended",
    };

    /// <summary>When the run came to a phase or a later one; the present if it has not.</summary>
    public TimeSpan StartOf(Phase wanted) =>
        Locked(() => phases.Append((Phase: Phase.Ended, Start: Now)).First(entry => entry.Phase >= wanted).Start);

    /// <summary>A phase that is not a later one is ignored.</summary>
    public void Enter(Phase next)
    {
        if (next <= phase) return;
        lock (gate)
        {
            if (next <= phase) return;
            phases.Add((next, Now));
            phase = next;
        }
    }

    public void Note(string text)
    {
        lock (gate)
        {
            if (phase == Phase.Ended) return;
            if (notes.Count < MostNotes) notes.Add((Now, text));
        }
        Noted?.Invoke(text);
    }

    public void AddSolution(Solution solution) => Add(solutions, solution.Objective, solution.Finder, Solved);

    public void AddBound(ObjectiveValue bound, string finder) => Add(bounds, bound, finder, Bounded);

    /// <summary>The workers that have had a turn, the costliest first. Those of one name count as one.</summary>
    public WorkerSummary[] Summarise(SolverStatistics statistics) => Locked(() => statistics.Workers
        .Where(account => account.Work > 0 || account.Solutions > 0)
        .GroupBy(account => account.Name)
        .Select(accounts => new WorkerSummary(
            accounts.Key,
            TimeSpan.FromTicks(accounts.Sum(account => account.Time.Ticks)),
            accounts.Sum(account => account.Work),
            accounts.Sum(account => (long)account.Solutions),
            solutions.GainOf(accounts.Key),
            accounts.Sum(account => (long)account.Bounds),
            bounds.GainOf(accounts.Key)))
        .OrderByDescending(worker => worker.Time)
        .ToArray());

    private void Add(Series series, ObjectiveValue? value, string finder, Action<Milestone>? listeners)
    {
        Milestone milestone;
        lock (gate)
        {
            if (phase == Phase.Ended) return;
            milestone = series.Add(Now, value, finder);
        }
        listeners?.Invoke(milestone);
    }

    private T Locked<T>(Func<T> read)
    {
        lock (gate) return read();
    }
}
