using System.Numerics;
using Isomer.Collections;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Implied constraints: a linear constraint holds for every image of a solution, and so for their mean, in which each
/// point has the mean mark of its orbit. Where the marks of an orbit have a known total, that says something new, such
/// as that the loads of identical machines add up to the length of all jobs.
/// </summary>
internal sealed class OrbitSums
{
    /// <summary>About what finding them takes for each unit of a model's size.</summary>
    public const long WorkPerSize = 10;

    private const long LargestNumber = 1L << 40;

    private readonly PointSpace space;
    private readonly IntSet[] domains;
    private readonly DisjointSets orbits;
    private readonly ILookup<int, int> members;

    // For each Boolean that is true exactly if a condition on a value point holds, that condition.
    private readonly Dictionary<int, Condition> equalities = [];

    // By an orbit's least point, the total of its marks, or null if that varies.
    private readonly Dictionary<int, BigInteger?> totals = [];
    private readonly List<(Mean Mean, bool IsEquation)> sums = [];

    public OrbitSums(SymmetryGroup group, Tuning tuning)
    {
        space = group.Space;
        domains = group.Model.Domains;
        orbits = OrbitPartition.Of(space.Points.Length, group.Generators);
        members = Enumerable.Range(0, space.Points.Length).ToLookup(orbits.Find);
        foreach (var parity in group.Model.Constraints.OfType<Parity>()) NoteEquality(parity);

        HashSet<string> seen = [];
        List<(Mean Mean, bool IsEquation)> means = [];
        foreach (var linear in group.Model.Constraints.OfType<Linear>())
        {
            if (!linear.IsUnconditional || linear.Relation == Relation.NotEqual) continue;
            if (MeanOf(linear) is not { } mean || !seen.Add($"{linear.Relation} {mean}")) continue;
            bool isEquation = linear.Relation == Relation.Equal;
            if (!isEquation || !TryFixTotal(mean)) means.Add((mean, isEquation));
        }

        int allowance = tuning.MostOrbitSumTerms;
        foreach (var (mean, isEquation) in means)
        {
            if (WithKnownTotals(mean) is not { } sum) continue;
            int terms = sum.Weights.Keys.Sum(orbits.SizeOf);
            bool holds = terms == 0 && (isEquation ? sum.Limit == 0 : sum.Limit >= 0);
            if (holds || terms > allowance) continue;
            allowance -= terms;
            sums.Add((sum, isEquation));
        }
    }

    public int Count => sums.Count;

    /// <summary>Posts them at the root. Several threads may do so at once.</summary>
    public void Post(Kernel kernel, Encoding encoding)
    {
        var posting = new LinearPosting(kernel, encoding);
        foreach (var (sum, isEquation) in sums)
        {
            foreach (int sign in isEquation ? (int[])[1, -1] : [1])
            {
                if (kernel.IsRefuted) return;
                var terms = from weight in sum.Weights
                            from point in members[weight.Key]
                            select (space.Points[point].MarkIn(encoding), sign * (long)weight.Value);
                posting.PostAtMost([.. terms], sign * (long)sum.Limit);
            }
        }
        posting.Finish();
    }

    private void NoteEquality(Parity parity)
    {
        if (parity is not { IsUnconditional: true, Conditions: [var boolean, var other] }) return;
        if (boolean != Affine.Of(boolean.Variable).IsTrue || !domains[boolean.Variable].IsBoolean) return;
        if (!space.HasValuePoints(other.Variable) || domains[other.Variable].Count == 2) return;
        var named = ValueUse.Normalise(!other, domains[other.Variable]);
        if (named.Comparison is Comparison.Equal or Comparison.NotEqual) equalities.TryAdd(boolean.Variable, named);
    }

    /// <summary>Null if a variable has no points or no bounds, or if the group moves none.</summary>
    private Mean? MeanOf(Linear linear)
    {
        if (!Array.TrueForAll(linear.Terms, term => IsFit(term.Variable))) return null;
        if (!Array.Exists(linear.Terms, term => orbits.SizeOf(space.BlockOf(term.Variable).First) > 1)) return null;
        var mean = new Mean { Limit = linear.Constant };
        foreach (var (variable, coefficient) in linear.Terms)
        {
            var (point, step, origin) = InMarks(variable);
            mean.Add(orbits.Find(point), coefficient * (BigInteger)step);
            mean.Limit -= coefficient * (BigInteger)origin;
        }
        return mean;

        bool IsFit(int variable) => space.BlockOf(variable).Count == 2 && !PointSpace.IsWide(domains[variable]);
    }

    /// <summary>
    /// A variable as an origin plus a step times a mark. Of two marks it takes that of the lower orbit.
    /// </summary>
    private (int Point, long Step, long Origin) InMarks(int variable)
    {
        if (equalities.TryGetValue(variable, out var named))
        {
            int point = space.ValuePoint(named.Variable, named.Value);
            return named.Comparison == Comparison.Equal ? (point, 1, 0) : (point, -1, 1);
        }
        var domain = domains[variable];
        int rising = space.EndPoint(variable, rising: true);
        int falling = space.EndPoint(variable, rising: false);
        long step = space.HasValuePoints(variable) ? domain.Span : 1;
        return orbits.Find(rising) <= orbits.Find(falling)
            ? (rising, step, domain.Min.Value)
            : (falling, -step, domain.Max.Value);
    }

    /// <summary>An equation on a single orbit tells its total.</summary>
    private bool TryFixTotal(Mean mean)
    {
        if (mean.Weights.Count != 1) return false;
        var (orbit, weight) = mean.Weights.First();
        var (total, remainder) = BigInteger.DivRem(mean.Limit * orbits.SizeOf(orbit), weight);
        if (remainder != 0 || TotalOf(orbit) is not null) return false;
        totals[orbit] = total;
        return true;
    }

    /// <summary>All the points of a variable have a fixed total, and so has an orbit that is made of such.</summary>
    private BigInteger? TotalOf(int orbit)
    {
        if (totals.TryGetValue(orbit, out var total)) return total;
        int[] variables = [.. members[orbit].Select(point => space.Points[point].Variable).Distinct()];
        if (space.CountPoints(variables) == orbits.SizeOf(orbit))
            total = variables.Length * (BigInteger)(space.Points[orbit].IsValue ? 1 : space.DomainAt(orbit).Span);
        totals[orbit] = total;
        return total;
    }

    /// <summary>
    /// The mean with a whole weight for each point of the orbits whose totals vary. Null if hardly any points drop
    /// out, as a kernel then finds the same from the constraint and its image, or if its numbers are too large.
    /// </summary>
    private Mean? WithKnownTotals(Mean mean)
    {
        if (mean.Weights.Keys.Where(orbit => TotalOf(orbit) is not null).Sum(orbits.SizeOf) <= 2) return null;
        var scale = BigInteger.One;
        foreach (int size in mean.Weights.Keys.Select(orbits.SizeOf))
            scale *= size / BigInteger.GreatestCommonDivisor(scale, size);
        var sum = new Mean { Limit = scale * mean.Limit };
        foreach (var (orbit, weight) in mean.Weights)
        {
            var each = weight * scale / orbits.SizeOf(orbit);
            if (TotalOf(orbit) is { } total) sum.Limit -= each * total;
            else sum.Add(orbit, each);
        }
        sum.Reduce();
        return sum.Weights.Values.Append(sum.Limit).All(number => BigInteger.Abs(number) < LargestNumber) ? sum : null;
    }

    /// <summary>Weights on orbits, each named by its least point, and the limit of their sum.</summary>
    private sealed class Mean
    {
        public SortedDictionary<int, BigInteger> Weights { get; } = [];

        public BigInteger Limit { get; set; }

        public void Add(int orbit, BigInteger weight)
        {
            Weights[orbit] = Weights.GetValueOrDefault(orbit) + weight;
            if (Weights[orbit].IsZero) Weights.Remove(orbit);
        }

        public void Reduce()
        {
            var divisor = Weights.Values.Aggregate(BigInteger.Abs(Limit), BigInteger.GreatestCommonDivisor);
            if (divisor <= 1) return;
            Limit /= divisor;
            foreach (int orbit in Weights.Keys.ToArray()) Weights[orbit] /= divisor;
        }

        public override string ToString() => $"{string.Join(' ', Weights)} {Limit}";
    }
}
