using Isomer.Diagnosis;
using Isomer.FlatZinc;
using Isomer.Search;
using Isomer.Solving;

namespace Isomer.Cli;

/// <summary>
/// Prints a run's answers on standard output. The solving thread hands in solutions while another may end the run at
/// any moment, after which only that one prints.
/// </summary>
internal sealed class Answers(TextWriter output, ProcessClock clock, bool printsImprovements)
{
    // Solutions of a list that come faster than this are written together.
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(5);

    private readonly ProtocolWriter protocol = new(output);
    private readonly Lock gate = new();
    private (OutputItem[] Items, Solution Solution)? unprinted;
    private TimeSpan nextWrite;
    private bool hasPrintedConflict;
    private bool isClosed;

    /// <summary>Hears of each solution that is taken, so that nothing counts one which came too late.</summary>
    public required Action<Solution> OnSolution { get; init; }

    public bool HasSolution { get; private set; }

    public void Add(OutputItem[] items, Solution solution)
    {
        lock (gate)
        {
            if (isClosed) return;
            if (!solution.IsImprovement) PrintBest();
            HasSolution = true;
            unprinted = (items, solution);
            if (!solution.IsImprovement || printsImprovements) PrintBest();
            OnSolution(solution);
        }
    }

    /// <summary>Prints the first half of an explanation at once, as the second may take long.</summary>
    public void AddConflict(Explanation explanation)
    {
        lock (gate)
        {
            if (isClosed) return;
            protocol.WriteComment(explanation.DescribeConflict());
            hasPrintedConflict = true;
        }
    }

    /// <summary>Writes the solutions that were held back.</summary>
    public void Flush()
    {
        lock (gate) protocol.Flush();
    }

    /// <summary>Prints the best solution, and takes no more. After an error, that is all.</summary>
    public void Close(SearchOutcome outcome)
    {
        lock (gate)
        {
            isClosed = true;
            // No solution of an unbounded goal is the best.
            if (outcome != SearchOutcome.Unbounded) PrintBest();
            protocol.Flush();
        }
    }

    public void PrintExplanation(Explanation explanation)
    {
        if (!hasPrintedConflict) protocol.WriteComment(explanation.DescribeConflict());
        if (explanation.DescribeCorrection().ToArray() is { Length: > 0 } lines) protocol.WriteComment(lines);
    }

    public void PrintCore(Conflict core) => protocol.WriteCore(core.Culprits.Select(culprit => culprit.Description));

    public void PrintStatus(SearchOutcome outcome)
    {
        if (outcome == SearchOutcome.Unbounded) protocol.WriteUnbounded();
        else protocol.WriteStatus(outcome == SearchOutcome.Exhausted, HasSolution);
    }

    public void PrintStatistics(IEnumerable<(string Name, object? Value)> statistics) =>
        protocol.WriteStatistics(statistics);

    private void PrintBest()
    {
        if (unprinted is not var (items, solution)) return;
        unprinted = null;
        var now = clock.Elapsed;
        bool mayWait = !solution.IsImprovement && now < nextWrite;
        if (!mayWait) nextWrite = now + ShortestPause;
        protocol.WriteSolution(items, solution.Values, mayWait);
    }
}
