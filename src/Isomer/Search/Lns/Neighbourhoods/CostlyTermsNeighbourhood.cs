using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Draws a few terms of the objective, each by how far it is above its least, and frees what is near them, or only
/// what holds them there. For a makespan that is a critical path.
/// </summary>
internal sealed class CostlyTermsNeighbourhood(ModelIndex index, ConstraintWalk walk, bool followsTightOnly)
    : INeighbourhood
{
    private const int MostTerms = 3;

    public string Name => followsTightOnly ? "critical terms" : "costly terms";

    public void Choose(Fragment fragment)
    {
        var terms = index.UnfoldedCost.Terms;
        double[] totals = new double[terms.Length];
        double total = 0;
        for (int i = 0; i < terms.Length; i++)
        {
            total += ExcessOf(terms[i], fragment.Solution);
            totals[i] = total;
        }
        fragment.Work += terms.Length;

        List<int> starts = [];
        for (int wanted = 1 + fragment.Random.Below(MostTerms); total > 0 && starts.Count < wanted;)
        {
            double draw = total * fragment.Random.Below(1 << 30) / (1 << 30);
            starts.Add(terms[Array.FindIndex(totals, sum => sum > draw)].Variable);
        }
        walk.Fill(fragment, starts, followsTightOnly);
    }

    private double ExcessOf(Term term, long[] solution)
    {
        var domain = index.Model.Domains[term.Variable];
        var cheapest = term.Coefficient > 0 ? domain.Min : domain.Max;
        return ((double)solution[term.Variable] - cheapest.Saturated) * term.Coefficient;
    }
}
