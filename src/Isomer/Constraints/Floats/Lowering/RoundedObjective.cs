using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Rounds an objective that integers determine but that is no sum of fractions, such as a length of Euclidean
/// distances, to an integer one. It applies if nothing else reads or bounds the floats on the way, which can then be
/// computed afterwards.
/// </summary>
internal sealed class RoundedObjective(
    FloatWorkspace workspace, Constraint?[] constraints, ILookup<int, int> occurrences)
{
    // The cost is scaled to the first magnitude if that is precise enough: then it unfolds into terms that fit a cost
    // function network. The second is small enough for the sums of core-guided search.
    private const double UsualMagnitude = 1L << 40, LargestMagnitude = 1L << 48;
    private const double ShareOfTheGap = 0.1;

    private readonly List<FloatTerm> terms = [];
    private readonly List<(Affine Index, double[] Entries)> lookups = [];
    private readonly List<(int Variable, int Constraint)> definitions = [];
    private double constant;

    /// <summary>
    /// The floats that have left the model, each with its definition, in an order in which they can be computed.
    /// </summary>
    public List<(int Variable, Constraint Definition)> Dropped { get; } = [];

    public Real? TryRound(Real cost)
    {
        if (Unfold(cost, 1, reader: -1, depth: 0) is not var (min, max)) return null;
        double size = Math.Abs(constant)
            + terms.Sum(term => Math.Abs(term.Coefficient) * workspace.Magnitude(term.Operand))
            + lookups.Sum(lookup => lookup.Entries.Max(Math.Abs));
        double roundings = 1 + lookups.Count
            + terms.Sum(term => workspace.Magnitude(term.Operand) * term.Operand.Divisor);
        double allowedError = Tolerances.Of(ShareOfTheGap * Tolerances.Gap, Math.Clamp(0, min, max));
        double divisor = DivisorFor(UsualMagnitude);
        if (roundings / divisor > allowedError) divisor = DivisorFor(LargestMagnitude);
        if (!double.IsNormal(divisor) || roundings / divisor > allowedError) return null;

        foreach (var (variable, index) in definitions)
        {
            Dropped.Add((variable, constraints[index]!));
            constraints[index] = null;
        }
        var termWeights = terms.Select(term => Round(term.Coefficient / term.Operand.Divisor));
        long[] weights = [.. termWeights, .. lookups.Select(_ => 1L)];
        Affine[] operands = [.. terms.Select(term => term.Operand.Operand), .. lookups.Select(LookUp)];
        return new Real(workspace.Total(new WholeSum(weights, operands, divisor), Round(constant)), divisor);

        double DivisorFor(double magnitude) => Math.Pow(2, Math.Floor(Math.Log2(magnitude / size)));

        long Round(double value) => (long)Math.Round(value * divisor);

        Affine LookUp((Affine Index, double[] Entries) lookup)
        {
            long[] entries = Array.ConvertAll(lookup.Entries, Round);
            var result = workspace.NewVariable(IntSet.Range(entries.Min(), entries.Max()));
            workspace.Constraints.Add(new Element(lookup.Index, Array.ConvertAll(entries, Affine.Constant), result));
            return result;
        }
    }

    /// <summary>Adds weight · x to the cost and returns the range of x; null if that cannot be done.</summary>
    private (double Min, double Max)? Unfold(Real x, double weight, int reader, int depth)
    {
        if (!x.IsOrdinal)
        {
            terms.Add(new FloatTerm(x, weight));
            bool isSmall = workspace.Magnitude(x) is > 0 and < FloatWorkspace.LargestWhole;
            return isSmall ? (workspace.Min(x), workspace.Max(x)) : null;
        }
        if (x.Operand.Scale < 0) return Unfold(-x, -weight, reader, depth) is var (low, high) ? (-high, -low) : null;
        int variable = x.Operand.Variable;
        if (depth > Limits.Nesting) return null;
        if (occurrences[variable].Where(index => index != reader).ToArray() is not [int definition]) return null;
        var range = constraints[definition] switch
        {
            FloatSum { Relation: FloatRelation.Equal, IsUnconditional: true } sum =>
                UnfoldSum(workspace.Resolve(sum), x, weight, definition, depth),
            FloatElement element when element.Result == x => UnfoldLookup(element, weight),
            _ => null,
        };
        if (range is not var (min, max) || !workspace.Domains[variable].IsRange) return null;
        definitions.Add((variable, definition));
        bool isFree = workspace.Min(x) <= min + Tolerances.Of(Tolerances.Slack, min)
            && workspace.Max(x) >= max - Tolerances.Of(Tolerances.Slack, max);
        return isFree ? range : null;
    }

    private (double, double)? UnfoldSum(FloatSum equation, Real x, double weight, int index, int depth)
    {
        double own = Array.Find(equation.Terms, term => term.Operand == x).Coefficient;
        if (own == 0) return null;
        double min = equation.Constant / own;
        double max = min;
        constant += weight * min;
        foreach (var (operand, coefficient) in equation.Terms.Where(term => term.Operand != x))
        {
            double factor = -coefficient / own;
            if (Unfold(operand, weight * factor, index, depth + 1) is not var (low, high)) return null;
            min += factor * (factor > 0 ? low : high);
            max += factor * (factor > 0 ? high : low);
        }
        return (min, max);
    }

    private (double, double)? UnfoldLookup(FloatElement element, double weight)
    {
        var entries = Array.ConvertAll(element.Entries, workspace.Resolve);
        var positions = workspace.Domains[element.Index.Variable];
        Real[] reachable = [.. entries.Where((_, position) => element.Index.CanEqual(position + 1, positions))];
        if (reachable.Length == 0 || !Array.TrueForAll(entries, entry => entry.IsConstant)) return null;
        double min = reachable.Min(entry => entry.Value);
        double max = reachable.Max(entry => entry.Value);
        lookups.Add((element.Index, Array.ConvertAll(entries, entry => weight * Math.Clamp(entry.Value, min, max))));
        return (min, max);
    }
}
