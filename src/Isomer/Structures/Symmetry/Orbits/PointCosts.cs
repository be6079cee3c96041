namespace Isomer.Structures.Symmetry;

/// <summary>
/// A lower bound on the cost of any solution, as a constant plus the marks of its points with weights that are not
/// negative. It is the cost itself if that is a sum of functions of single variables.
/// </summary>
internal sealed class PointCosts
{
    // Below this, sums of weighted marks fit in 64 bits in any arrangement.
    private const double LargestTotal = 1L << 56;

    private readonly SymmetricPart part;
    private readonly PointSpace space;
    private readonly Int128[] weights;
    private readonly long[] scratch;
    private Int128 constant;

    private PointCosts(SymmetricPart part, PointSpace space)
    {
        this.part = part;
        this.space = space;
        weights = new Int128[space.Points.Length];
        scratch = new long[part.Whole.Domains.Length];
    }

    public long Constant { get; private set; }

    public long[] Weights { get; private set; } = [];

    /// <summary>Null without an objective, or if a term is unbounded or the numbers are too large.</summary>
    public static PointCosts? Of(SymmetricPart part, PointSpace space)
    {
        if (part.Whole.Objective is not { Cost: var cost }) return null;
        var unfolded = part.Index.UnfoldedCost;
        long scale = Math.Abs(cost.Scale);
        double magnitude = Math.Abs((double)cost.Offset) + (scale * Math.Abs((double)unfolded.Constant));
        foreach (var (variable, coefficient) in unfolded.Terms)
            magnitude += scale * Math.Abs((double)coefficient) * (1 + part.Whole.Domains[variable].Magnitude.AsFloat);
        bool areBounded = Array.TrueForAll(part.SymmetricModel.Domains, domain => !PointSpace.IsWide(domain));
        if (!(magnitude < LargestTotal) || !areBounded) return null;

        var costs = new PointCosts(part, space) { constant = cost.Offset + (scale * unfolded.Constant) };
        foreach (var (variable, coefficient) in unfolded.Terms) costs.Add(variable, scale * coefficient);
        return costs.TryNarrow() ? costs : null;
    }

    private void Add(int variable, long coefficient)
    {
        var domain = part.Whole.Domains[variable];
        long least = coefficient * (coefficient > 0 ? domain.Min : domain.Max).Value;
        if (space.HasValuePoints(variable))
        {
            AddByValue(variable, value => Math.BigMul(coefficient, value));
        }
        else if (space.BlockOf(variable).Count > 0)
        {
            int end = space.EndPoint(variable, rising: coefficient > 0);
            weights[end] += Math.Abs(coefficient);
            constant += Math.BigMul(coefficient, space.Points[end].Value);
        }
        else if (part.DefinitionOf(variable) is { Inputs: [int input] } definition && space.HasValuePoints(input))
        {
            AddByValue(input, value =>
            {
                scratch[input] = value;
                return definition.TryApply(scratch) ? coefficient * scratch[variable] : least;
            });
        }
        else
        {
            constant += least;
        }
    }

    private void AddByValue(int variable, Func<long, Int128> costOf)
    {
        var (first, count) = space.BlockOf(variable);
        var costs = Array.ConvertAll(space.Points[first..(first + count)], point => costOf(point.Value));
        var least = costs.Min();
        constant += least;
        for (int i = 0; i < count; i++) weights[first + i] += costs[i] - least;
    }

    /// <summary>
    /// The symmetric part may have wider domains than the terms, so the numbers are checked once more.
    /// </summary>
    private bool TryNarrow()
    {
        double total = Math.Abs((double)constant);
        foreach (var (point, weight) in weights.Index())
            total += (double)weight * (space.Points[point].IsValue ? 1 : space.DomainAt(point).Span);
        if (total >= LargestTotal) return false;
        Constant = (long)constant;
        Weights = Array.ConvertAll(weights, weight => (long)weight);
        return true;
    }
}
