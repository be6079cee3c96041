using Isomer.Modeling;

namespace Isomer.Diagnosis;

/// <summary>A solution or a better bound.</summary>
/// <param name="Time">When it was found.</param>
/// <param name="Number">Its place among the run's solutions, or among its bounds, from 1 on.</param>
/// <param name="Value">The objective or the bound; null for a solution of a satisfaction problem.</param>
/// <param name="Finder">The worker, and after a colon its method if it has several.</param>
internal readonly record struct Milestone(TimeSpan Time, long Number, ObjectiveValue? Value, string Finder)
{
    public string Worker => Finder.IndexOf(':') is var colon and >= 0 ? Finder[..colon] : Finder;
}

/// <summary>
/// The solutions or the bounds of a run. Of very many it keeps an even sample and the last, so it stays small.
/// </summary>
internal sealed class Series
{
    public const int MostKept = 4000;

    private readonly List<Milestone> sample = [];
    private readonly Dictionary<string, double> gains = [];
    private long stride = 1;

    public Milestone? Last { get; private set; }

    public long Count => Last?.Number ?? 0;

    public Milestone Add(TimeSpan time, ObjectiveValue? value, string finder)
    {
        var milestone = new Milestone(time, Count + 1, value, finder);
        if (value?.Float - Last?.Value?.Float is { } step)
            gains[milestone.Worker] = GainOf(milestone.Worker) + Math.Abs(step);
        Last = milestone;
        if (IsSampled(milestone)) sample.Add(milestone);
        if (sample.Count <= MostKept) return milestone;
        stride *= 2;
        sample.RemoveAll(kept => !IsSampled(kept));
        return milestone;
    }

    public Milestone[] Sample() => Last is { } last && !IsSampled(last) ? [.. sample, last] : [.. sample];

    /// <summary>How far a worker has moved the value, in all.</summary>
    public double GainOf(string worker) => gains.GetValueOrDefault(worker);

    private bool IsSampled(Milestone milestone) => (milestone.Number - 1) % stride == 0;
}
