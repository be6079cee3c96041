using Isomer.FlatZinc;
using Isomer.Modeling;

namespace Isomer.Diagnosis;

/// <summary>
/// A constraint as the modeller sees it, which flattening may have made many. Two are equal only if they are the same.
/// </summary>
/// <param name="description">What it is called in an explanation.</param>
/// <param name="constraints">The very objects that the model holds.</param>
internal sealed class Culprit(string description, Constraint[] constraints)
{
    public string Description => description;

    public Constraint[] Constraints => constraints;

    /// <summary>The first of the FlatZinc items that state it, if it comes from FlatZinc.</summary>
    public Statement? Source { get; init; }

    public bool HoldsIn(long[] values) =>
        Array.TrueForAll(constraints, constraint => SolutionChecker.Holds(constraint, values));

    /// <summary>An indented line for each, or for the first hundred of a list that is not final.</summary>
    public static IEnumerable<string> List(Culprit[] culprits, bool isFinal)
    {
        const int MostOfAnUnfinishedList = 100;
        int shown = isFinal ? culprits.Length : Math.Min(culprits.Length, MostOfAnUnfinishedList);
        foreach (var culprit in culprits[..shown]) yield return "  " + culprit.Description;
        if (shown < culprits.Length) yield return $"  and {culprits.Length - shown} more";
    }
}
