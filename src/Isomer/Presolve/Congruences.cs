using System.Numerics;
using Isomer.Constraints;
using Isomer.Modeling;

namespace Isomer.Presolve;

/// <summary>
/// Finds the remainders that the equations on wide variables imply together, or that they clash. Bounds would creep
/// toward the same result one step at a time. A domain whose values are evenly spaced counts as an equation.
/// </summary>
internal sealed class Congruences(Workspace workspace)
{
    // A modulus is stated if it is this many times one that the model shows anyway, as creeping takes as many steps.
    private const long LeastGain = 16;
    private const int MostResiduesTried = 10_000, MostRelatedRemainders = 16;

    private readonly Variables variables = workspace.Variables;
    private readonly Dictionary<int, long> strides = [];

    // For each variable of the equations, the greatest modulus that its domain or one of them shows by itself.
    private readonly OrderedDictionary<int, long> evidentModuli = [];
    private int residuesTried;

    public void Apply()
    {
        var lattice = new Lattice(variables.Count, workspace.Tuning.WorkOnCongruences);
        bool isSolvable = TrySolve(lattice)
            && workspace.Constraints.OfType<Arithmetic>().All(arithmetic => HasResidue(arithmetic, lattice));
        variables.IsInfeasible |= !isSolvable;
        if (!isSolvable) return;
        foreach (var (variable, evident) in evidentModuli)
        {
            var (modulus, remainder) = lattice.CongruenceOf(variable);
            bool isWorthStating = modulus.IsZero || (IsWide(variable) && modulus / LeastGain >= evident);
            if (isWorthStating) State(variable, modulus, remainder);
            else if (!IsWide(variable) && modulus > evident) Filter(variable, modulus, remainder);
        }
        RelateRemainders();
    }

    private bool TrySolve(Lattice lattice)
    {
        Linear[] equations =
            [.. workspace.Constraints.OfType<Linear>().Where(MayCreep).Select(workspace.Linears.Resolve)];
        if (!equations.Any(equation => equation.Terms.Any(HasGaps))) return true;
        return equations.OrderBy(equation => equation.Terms.Length)
            .All(equation => lattice.IsSpent || Add(equation, lattice));
    }

    /// <summary>Whether a fixed power can have the remainder that its result must have.</summary>
    private bool HasResidue(Arithmetic arithmetic, Lattice lattice)
    {
        var (operation, x, y, result) = arithmetic;
        long exponent = operation switch
        {
            Operation.Times when x == y => 2,
            Operation.Power when y.IsConstant => y.Offset,
            _ => 0,
        };
        if (exponent < 2 || !IsWide(x.Variable) || residuesTried > MostResiduesTried) return true;
        var z = variables.Resolve(result);
        var (modulus, remainder) = evidentModuli.ContainsKey(z.Variable) ? lattice.CongruenceOf(z.Variable) : (1, 0);
        modulus *= Math.Abs(z.Scale);
        remainder = (remainder * z.Scale) + z.Offset;
        if (modulus.IsZero || modulus > MostResiduesTried) return true;
        residuesTried += (int)modulus;
        return Enumerable.Range(0, (int)modulus)
            .Any(root => ((BigInteger.ModPow(root, exponent, modulus) - remainder) % modulus).IsZero);
    }

    /// <summary>Two remainders of one wide dividend differ by a multiple of the divisors' common factor.</summary>
    private void RelateRemainders()
    {
        var divisions = workspace.Divisions
            .Where(division => division.Key.Divisor.IsConstant && IsWide(division.Key.Dividend.Variable))
            .GroupBy(entry => entry.Key.Dividend, entry => (entry.Key.Divisor.Offset, entry.Value.Remainder));
        foreach (var group in divisions)
        {
            (long Divisor, Affine Remainder)[] related = [.. group.Take(MostRelatedRemainders)];
            for (int i = 0; i < related.Length; i++)
            {
                foreach (var (divisor, remainder) in related[..i])
                {
                    long factor = IntMath.Gcd(divisor, related[i].Divisor);
                    if (factor <= 1 || factor > int.MaxValue) continue;
                    Affine[] operands = [remainder, related[i].Remainder, variables.New(IntSet.All)];
                    workspace.Add(Linear.Of([1, -1, factor], operands, Relation.Equal, 0));
                }
            }
        }
    }

    private void Filter(int variable, BigInteger modulus, BigInteger remainder)
    {
        var kept = variables.Domain(variable).Values.Where(value => ((value - remainder) % modulus).IsZero);
        variables.Restrict(Affine.Of(variable), IntSet.Of(kept));
    }

    private bool MayCreep(Linear linear) => linear is { Relation: Relation.Equal, IsUnconditional: true }
        && linear.Terms.Count(term => IsWide(term.Variable) || StrideOf(term.Variable) > 1) >= 2;

    private bool IsWide(int variable) => variables.Domain(variable).Count >= workspace.Tuning.NarrowestCongruentDomain;

    private bool HasGaps(Term term) => Math.Abs(term.Coefficient) > 1 || StrideOf(term.Variable) > 1;

    /// <summary>The greatest number that divides all differences of a variable's values.</summary>
    private long StrideOf(int variable)
    {
        var domain = variables.Domain(variable);
        if (domain.IsRange || !domain.IsBounded) return 1;
        if (strides.TryGetValue(variable, out long stride)) return stride;
        foreach (long value in domain.Values)
        {
            stride = IntMath.Gcd(value - domain.Min.Value, stride);
            if (stride == 1) break;
        }
        return strides[variable] = stride;
    }

    private bool Add(Linear equation, Lattice lattice)
    {
        foreach (var (variable, _) in equation.Terms)
        {
            long stride = StrideOf(variable);
            if (!evidentModuli.TryAdd(variable, stride) || stride == 1) continue;
            long first = variables.Domain(variable).Min.Value;
            lattice.Require(new() { [variable] = -1, [lattice.NewUnknown()] = stride, [Lattice.One] = first });
        }
        if (Array.FindAll(equation.Terms, term => Math.Abs(term.Coefficient) == 1) is [var total])
        {
            long factor = equation.Terms.Except([total]).Select(term => term.Coefficient).Aggregate(0L, IntMath.Gcd);
            evidentModuli[total.Variable] = Math.Max(evidentModuli[total.Variable], factor);
        }
        var sum = equation.Terms.ToDictionary(term => term.Variable, term => (BigInteger)term.Coefficient);
        sum[Lattice.One] = -equation.Constant;
        return lattice.Require(sum);
    }

    private void State(int variable, BigInteger modulus, BigInteger remainder)
    {
        if (!modulus.IsZero) remainder %= modulus;
        if (modulus > Limits.Value / 4 || BigInteger.Abs(remainder) > Limits.Value) return;
        var quotient = modulus.IsZero ? Affine.Constant(0) : variables.New(IntSet.All);
        workspace.Add(Linear.Of([1, -(long)modulus], [Affine.Of(variable), quotient], Relation.Equal, (long)remainder));
    }
}
