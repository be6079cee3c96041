using System.Text;
using Isomer.FlatZinc;
using Isomer.Solving;

namespace Isomer.Diagnosis;

/// <summary>
/// Why a FlatZinc model has no solution: a minimal conflict, a smallest correction set, and what the way in which it
/// was compiled may hide. Another thread may read the findings while they are being searched for.
/// </summary>
internal sealed class Explanation
{
    private const string Folding =
        "The real cause may not be listed: without -g, MiniZinc folds simple constraints into domains.";

    private readonly SourceMap sources;
    private readonly ConflictFinder conflicts;
    private readonly CorrectionFinder corrections;

    /// <summary>The model must be known to have no solution.</summary>
    public Explanation(FlatZincProblem problem, SourceMap sources, SolverOptions options)
    {
        var culprits = CulpritGrouping.Of(problem.Model, sources);
        Outputs = problem.Outputs;
        this.sources = sources;
        conflicts = new(problem.Model, culprits, options);
        corrections = new(problem.Model, culprits, options);
    }

    public OutputItem[] Outputs { get; }

    public Conflict Conflict => conflicts.Smallest;

    public Correction? Correction => corrections.Smallest;

    /// <summary>Whether MiniZinc may have folded the real cause into domains. Only -g leaves a trace.</summary>
    public bool MayHideCause => !sources.HasDomainChanges;

    /// <summary>The flags of MiniZinc that would make the answer better.</summary>
    public string[] MissingFlags => (MayHideCause, sources.HasPaths) switch
    {
        (true, false) => ["-g", "--keep-paths"],
        (true, true) => ["-g"],
        (false, false) => ["--keep-paths"],
        (false, true) => [],
    };

    /// <summary>Sentences that say what those flags would change.</summary>
    public IEnumerable<string> Caveats
    {
        get
        {
            if (MayHideCause) yield return Folding;
            if (MissingFlags.Length == 0) yield break;
            string gain = MayHideCause ? "an exact answer" : "lines and loop indices";
            yield return $"For {gain}, run minizinc with -g --keep-paths.";
        }
    }

    public void FindConflict(CancellationToken cancellation) => conflicts.Shrink(cancellation);

    public void FindCorrection(CancellationToken cancellation) => corrections.Search(Conflict, cancellation);

    public IEnumerable<string> DescribeConflict() => Conflict.Describe().Concat(Caveats);

    public IEnumerable<string> DescribeCorrection()
    {
        if (Correction is not { } correction)
            return Conflict.Culprits.Length == 0 ? [] : ["The search for constraints to leave out did not finish."];
        string[] solution = [.. Assignments(correction).Select(line => "  " + line)];
        return solution.Length == 0 ? correction.Describe() : [.. correction.Describe(), "That solution:", .. solution];
    }

    /// <summary>The solution of a correction set as FlatZinc prints it, a line for each output item.</summary>
    public IEnumerable<string> Assignments(Correction correction)
    {
        foreach (var item in Outputs)
        {
            var text = new StringBuilder();
            item.AppendTo(text, correction.Solution);
            yield return text.ToString().TrimEnd();
        }
    }
}
