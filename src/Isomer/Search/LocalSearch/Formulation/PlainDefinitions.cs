using Isomer.Constraints;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Lets constraints define the variables that no circuit has claimed: results, counts, guards.</summary>
internal sealed class PlainDefinitions(DerivationPlan plan, HashSet<int> checks) : IDefinitionPolicy
{
    private readonly Model model = plan.Model;
    private readonly ModellersDecisions modellers = new(plan.Model);

    private readonly HashSet<int> distinct =
        [.. plan.Model.Constraints.OfType<AllDifferent>().SelectMany(all => all.Operands, (_, x) => x.Variable)];

    public void Derive()
    {
        DefineCounts();
        DefineDivisions();
        var graph = new DefinitionGraph(plan.Index, this);
        for (int number = 0; number < model.Constraints.Length; number++)
        {
            if (!graph.IsDefining(number)) continue;
            foreach (int variable in plan.Index.ScopeOf(number))
            {
                if (ReferenceEquals(graph.DefinitionOf(variable)?.Constraint, model.Constraints[number]))
                    plan.Define(number, variable);
            }
        }
        DefineHalfGuards();
    }

    public IEnumerable<int> Rank(int constraint, IReadOnlyList<int> candidates)
    {
        int[] open = [.. candidates.Where(plan.IsOpen)];
        if (checks.Contains(constraint) || open.Length == 0) return [];
        var ranked = modellers.Rank(constraint, open);

        // Even a searched variable is better computed if all else in its equation is.
        bool isForced = open is [int only] && !distinct.Contains(only) && model.Constraints[constraint] is Linear sum
            && Array.Exists(sum.Terms, term => term.Variable == only && Math.Abs(term.Coefficient) == 1);
        return isForced ? open : ranked;
    }

    public bool IsBetterDecision(int variable, int other) => modellers.IsBetterDecision(variable, other);

    private void DefineCounts()
    {
        HashSet<int> counted =
            [.. model.Constraints.OfType<Cardinality>().SelectMany(all => all.Operands, (_, x) => x.Variable)];
        foreach (var (number, constraint) in model.Constraints.Index())
        {
            if (constraint is not Cardinality cardinality) continue;
            var counts = cardinality.Counts.Select(count => count.Variable);
            plan.Define(number, [.. counts.Where(variable => plan.IsOpen(variable) && !counted.Contains(variable))]);
        }
    }

    /// <summary>Presolve writes a division by a constant as x = c · q + r, where q and r are newer than x.</summary>
    private void DefineDivisions()
    {
        foreach (var (number, constraint) in model.Constraints.Index())
        {
            if (!DefinitionGraph.IsEquation(constraint) || constraint is not Linear { Terms.Length: 3 } sum) continue;
            Term[] newest = [.. sum.Terms.OrderBy(term => term.Variable).Skip(1)];
            var rest = newest.MinBy(term => Math.Abs(term.Coefficient));
            var quotient = newest.MaxBy(term => Math.Abs(term.Coefficient));
            long divisor = quotient.Coefficient * Math.Sign(rest.Coefficient);
            bool isDivision = Math.Abs(rest.Coefficient) == 1 && divisor > 1 && newest.All(IsUnclaimed)
                && model.Domains[rest.Variable].IsSubsetOf(IntSet.Range(0, divisor - 1))
                && model.Domains[quotient.Variable].Min >= 0;
            if (!isDivision) continue;
            var signed = rest.Coefficient < 0 ? sum : sum.Mirror();
            var dividend = signed.Terms.MinBy(term => term.Variable);
            plan.Derive(Affine.Of(quotient.Variable), [dividend.Variable], () => plan.Gates.Calculate(
                Operation.Divide,
                plan.Gates.Total(LinearGates.Excess(signed with { Terms = [dividend] }, 0, plan.Gates)),
                Affine.Constant(divisor)));
            plan.Define(number, rest.Variable);
        }

        bool IsUnclaimed(Term term)
        {
            foreach (int number in plan.Index.OccurrencesOf(term.Variable))
                if (DefinitionGraph.OutputOf(model.Constraints[number]) == term.Variable) return false;
            return plan.IsOpen(term.Variable) && !distinct.Contains(term.Variable);
        }
    }

    /// <summary>A Boolean that obliges one constraint and nothing else is best true whenever that holds.</summary>
    private void DefineHalfGuards()
    {
        foreach (var (number, constraint) in model.Constraints.Index())
        {
            if (constraint is not Reifiable { IsEquivalence: false, Guard: var guard }) continue;
            if (!plan.IsOpen(guard.Variable) || !model.Domains[guard.Variable].IsBoolean) continue;
            if (!ObligesMore(guard, number)) plan.Define(number, guard.Variable);
        }
    }

    private bool ObligesMore(Condition guard, int constraint)
    {
        foreach (int number in plan.Index.OccurrencesOf(guard.Variable))
        {
            bool isHarmless = number == constraint || model.Constraints[number] switch
            {
                Reifiable { IsEquivalence: false } other when IsOpposite(other.Guard) => true,
                Clause clause when clause.Guard.Variable != guard.Variable => !clause.Conditions.Any(IsOpposite),
                Linear { Relation: Relation.AtMost, IsUnconditional: true } sum => Array.Exists(sum.Terms, IsRelieved),
                _ => false,
            };
            if (!isHarmless) return true;
        }
        return false;

        bool IsOpposite(Condition other) => other.Variable == guard.Variable && other.HoldsAt(1) != guard.HoldsAt(1);

        bool IsRelieved(Term term) => term.Variable == guard.Variable && term.Coefficient < 0 == guard.HoldsAt(1);
    }
}
