using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The values that a factor can have, if the product's values all divide one number.</summary>
internal static class Divisors
{
    private const long MostProducts = 4096, LargestTrialDivisor = 1 << 16, MostDivisors = 1 << 14;

    /// <summary>Null if the product may be zero, or its divisors are too many or too hard to find.</summary>
    public static IntSet? Of(Variables variables, Affine product)
    {
        if (variables.Size(product) > MostProducts || variables.Contains(product, 0)) return null;
        long multiple = 1;
        foreach (long value in variables.Values(product))
        {
            multiple = IntMath.SaturatingProduct(multiple / IntMath.Gcd(multiple, value), Math.Abs(value));
            if (!Limits.Fits(multiple)) return null;
        }
        return Of(multiple) is { } divisors ? IntSet.Of(divisors.Concat(divisors.Select(divisor => -divisor))) : null;
    }

    private static List<long>? Of(long number)
    {
        List<long> divisors = [1];
        for (long prime = 2; number > 1; prime++)
        {
            if (prime > LargestTrialDivisor || divisors.Count > MostDivisors) return null;
            if (prime * prime > number) prime = number;
            int coprime = divisors.Count;
            for (; number % prime == 0; number /= prime)
                for (int i = 0; i < coprime; i++) divisors.Add(divisors[^coprime] * prime);
        }
        return divisors;
    }
}
