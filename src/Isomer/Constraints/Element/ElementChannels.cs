using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>
/// Channels single values between the entries and the result of small elements. That pays only if other constraints
/// have given the entries literals for their values, so it waits until all are posted.
/// </summary>
internal sealed class ElementChannels(Kernel kernel, LinearPosting linears)
{
    private readonly List<(Candidate[] Candidates, View Result)> elements = [];

    public void Add(Candidate[] candidates, View result) => elements.Add((candidates, result));

    public void Finish()
    {
        // Channelling makes literals, which must not sway the choice of the other elements.
        var chosen = elements.FindAll(element => IsWorthChannelling(element.Candidates, element.Result));
        foreach (var (candidates, result) in chosen)
            foreach (var (isChosen, entry) in candidates) linears.PostSameValue(isChosen, entry, result);
    }

    private bool IsWorthChannelling(Candidate[] candidates, View result)
    {
        var store = kernel.Store;
        int mostValues = kernel.Tuning.MostChannelledValues;
        return !store.IsBoolean(result.Var)
            && store.Size(result.Var) <= mostValues / Math.Max(1, candidates.Length)
            && Array.TrueForAll(candidates, candidate => store.IsEncoded(candidate.Entry.Var))
            && candidates.Sum(candidate => store.Size(candidate.Entry.Var)) <= mostValues;
    }
}
