using Isomer.Collections;
using Isomer.FlatZinc;
using Isomer.Lp.Simplex;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Local search for a first solution, after feasibility jump (Luteberget and Sartor 2023). One variable of a violated constraint
/// jumps to the value that most lessens the weighted violation; where none does, the constraint gains weight.
/// </summary>
internal sealed class FeasibilityJump : IWorker
{
    private const int MostVariablesTried = 12, MostValuesTried = 12;
    private const double LeastShare = 0.07;

    private readonly SearchContext context;
    private readonly Model model;
    private readonly SplitMix random;
    private readonly FadingShare share;
    private readonly long[] values;
    private readonly double[] sums, violations, weights;
    private readonly int[][] scopes;
    private readonly List<(int Constraint, long Coefficient)>[] occurrences;
    private readonly List<int> violated = [];
    private readonly bool[] isListed;

    public FeasibilityJump(SearchContext context)
    {
        (this.context, model, random) = (context, context.Model, new SplitMix(context.Seed));
        share = new FadingShare(LeastShare, context.Tuning.JumpPatience);
        int count = model.Constraints.Length;
        values = Array.ConvertAll(model.Domains, domain => domain.FirstFrom(Math.Min(0, domain.Max.Value)));
        (sums, violations, weights, scopes, isListed) =
            (new double[count], new double[count], new double[count], new int[count][], new bool[count]);
        occurrences = Array.ConvertAll(model.Domains, _ => new List<(int, long)>());
        List<int> scope = [];
        foreach (var (index, constraint) in model.Constraints.Index())
        {
            constraint.CollectVariables(scope);
            scopes[index] = [.. scope.Where(variable => variable != 0).Distinct()];
            var coefficients = ((constraint as Linear)?.Terms ?? []).ToDictionary(term => term.Variable, term => term.Coefficient);
            foreach (int variable in scopes[index]) occurrences[variable].Add((index, coefficients.GetValueOrDefault(variable)));
            sums[index] = coefficients.Sum(term => (double)term.Value * values[term.Key]);
            weights[index] = 1;
            Update(index);
        }
    }

    public double Share => share.At(Work);

    public long Work { get; private set; }

    /// <summary>Whether the model has only constraints whose violation a single move can lessen.</summary>
    public static bool Suits(Model model) =>
        model.Domains.All(domain => domain.IsBounded)
            && model.Constraints.All(constraint => constraint is Linear or Clause or Parity or Membership);

    public SearchOutcome Run(long budget)
    {
        for (long end = Work + budget; Work < end; Work++)
        {
            if (context.Incumbent.Solution is not null) return SearchOutcome.Retired;
            if (violated.Count == 0)
            {
                // Sums are kept as floats, which the largest numbers could deceive.
                if (SolutionChecker.FindViolation(model, values) is null) context.Incumbent.Offer(values);
                return SearchOutcome.Retired;
            }
            int place = random.Below(violated.Count), constraint = violated[place];
            if (violations[constraint] > 0)
            {
                Repair(constraint);
                continue;
            }
            (violated[place], isListed[constraint]) = (violated[^1], false);
            violated.RemoveAt(violated.Count - 1);
        }
        return SearchOutcome.Unfinished;
    }

    private void Repair(int constraint)
    {
        var best = (Variable: 0, Value: 0L, Change: 0.0);
        int[] scope = scopes[constraint];
        for (int i = 0; i < Math.Min(scope.Length, MostVariablesTried); i++)
        {
            int variable = scope[scope.Length <= MostVariablesTried ? i : random.Below(scope.Length)];
            var domain = model.Domains[variable];
            for (int attempt = 0; attempt < Math.Min(domain.Span + 1, MostValuesTried); attempt++)
            {
                long value = domain.FirstFrom(domain.Span < MostValuesTried
                    ? domain.Min.Value + attempt
                    : Propose(variable, constraint, attempt));
                if (value != values[variable] && ChangeIf(variable, value) is var change && change < best.Change)
                    best = (variable, value, change);
            }
        }
        if (best.Variable == 0) weights[constraint] += 1;
        else Move(best.Variable, best.Value);
    }

    /// <summary>The two values around the one that just satisfies a sum, and then random ones.</summary>
    private long Propose(int variable, int constraint, int attempt)
    {
        var domain = model.Domains[variable];
        if (attempt >= 2 || model.Constraints[constraint] is not Linear linear)
            return domain.Min.Value + random.Below(domain.Span + 1);
        foreach (var (index, coefficient) in occurrences[variable])
        {
            if (index == constraint && coefficient != 0)
                return Math.Clamp((long)Math.Floor(values[variable] + (((double)linear.Constant - sums[index]) / coefficient) + attempt),
                    domain.Min.Value, domain.Max.Value);
        }
        return attempt == 0 ? domain.Min.Value : domain.Max.Value;
    }

    private double ChangeIf(int variable, long value)
    {
        (long old, values[variable]) = (values[variable], value);
        double change = 0;
        foreach (var (index, coefficient) in occurrences[variable])
            change += weights[index] * (Violation(index, sums[index] + ((double)coefficient * (value - old))) - violations[index]);
        values[variable] = old;
        return change;
    }

    private void Move(int variable, long value)
    {
        (long old, values[variable]) = (values[variable], value);
        foreach (var (index, coefficient) in occurrences[variable])
        {
            sums[index] += (double)coefficient * (value - old);
            Update(index);
        }
    }

    private void Update(int index)
    {
        violations[index] = Violation(index, sums[index]);
        if (violations[index] == 0 || isListed[index]) return;
        isListed[index] = true;
        violated.Add(index);
    }

    private double Violation(int index, double sum)
    {
        Work += 2;
        if (model.Constraints[index] is not Linear linear) return SolutionChecker.Holds(model.Constraints[index], values) ? 0 : 1;
        double excess = sum - (double)linear.Constant;
        double distance = linear.Relation switch
        {
            Relation.AtMost => Math.Max(0, excess),
            Relation.Equal => Math.Abs(excess),
            _ => excess == 0 ? 1 : 0,
        };
        // The root keeps one sum with large numbers from drowning out all other constraints.
        return linear.Guard.HoldsIn(values) ? Math.Sqrt(distance) : linear.IsEquivalence && distance == 0 ? 1 : 0;
    }
}
