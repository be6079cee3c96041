using System.Numerics;

namespace Isomer.Presolve;

/// <summary>
/// The integer solutions of linear equations, without regard to bounds. Each equation is brought to a coefficient of 1
/// by Euclid's algorithm, and then defines an unknown by the others (Knuth, The Art of Computer Programming, 4.5.2).
/// </summary>
/// <param name="firstSpare">The numbers from this one on are free for unknowns of its own.</param>
/// <param name="workLimit">The work after which it leaves further equations out.</param>
internal sealed class Lattice(int firstSpare, long workLimit)
{
    /// <summary>Stands for the number 1 in a sum, whose coefficient is therefore the constant.</summary>
    public const int One = -1;

    private const int WorkPerTerm = 8;

    // A definition mentions only unknowns that are defined later, or not at all.
    private readonly OrderedDictionary<int, Dictionary<int, BigInteger>> definitions = [];
    private int spare = firstSpare;
    private long work;

    public bool IsSpent => work >= workLimit;

    public int NewUnknown() => spare++;

    /// <summary>Requires a sum, which it takes over, to be zero; false if that leaves no solution.</summary>
    public bool Require(Dictionary<int, BigInteger> sum)
    {
        while (TryExpand(sum))
        {
            var constant = sum.GetValueOrDefault(One);
            var factor = CommonFactor(sum);
            if (factor.IsZero) return constant.IsZero;
            if (!(constant % factor).IsZero) return false;

            var (pivot, least) = sum.Where(term => term.Key != One).MinBy(term => BigInteger.Abs(term.Value));
            var definition = sum
                .Where(term => term.Key != pivot && BigInteger.Abs(term.Value) >= BigInteger.Abs(least))
                .ToDictionary(term => term.Key, term => -term.Value / least);
            bool isSolved = BigInteger.Abs(least) == factor;
            if (!isSolved) definition[NewUnknown()] = 1;
            definitions.Add(pivot, definition);
            if (isSolved) break;
        }
        return true;
    }

    /// <summary>The unknown is the remainder plus any multiple of the modulus, which may be 0.</summary>
    public (BigInteger Modulus, BigInteger Remainder) CongruenceOf(int unknown)
    {
        Dictionary<int, BigInteger> sum = new() { [unknown] = 1 };
        return TryExpand(sum) ? (CommonFactor(sum), sum.GetValueOrDefault(One)) : (1, 0);
    }

    private static BigInteger CommonFactor(Dictionary<int, BigInteger> sum) => sum
        .Where(term => term.Key != One)
        .Aggregate(BigInteger.Zero, (factor, term) => BigInteger.GreatestCommonDivisor(factor, term.Value));

    /// <summary>Replaces the defined unknowns, the earliest first; false if the work runs out.</summary>
    private bool TryExpand(Dictionary<int, BigInteger> sum)
    {
        while (!IsSpent)
        {
            work += sum.Count;
            int earliest = sum.Keys.Select(definitions.IndexOf).Where(index => index >= 0).DefaultIfEmpty(-1).Min();
            if (earliest < 0) return true;
            var (unknown, definition) = definitions.GetAt(earliest);
            sum.Remove(unknown, out var weight);
            foreach (var (other, coefficient) in definition)
            {
                var total = sum.GetValueOrDefault(other) + (weight * coefficient);
                if (total.IsZero) sum.Remove(other);
                else sum[other] = total;
                work += WorkPerTerm + total.GetByteCount();
            }
        }
        return false;
    }
}
