using Isomer.Engine;
using Isomer.Evaluation;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Clauses. Presolve leaves plain and fully reified ones, and applies those on one variable.</summary>
internal sealed class ClauseFamily : Family<Clause>
{
    protected override Constraint? Simplify(Clause clause, Workspace workspace)
    {
        var variables = workspace.Variables;
        var guard = variables.Resolve(clause.Guard);
        bool isReified = clause.IsEquivalence && guard != Condition.True;
        if (isReified && guard == Condition.False) return new Conjunction(LogicRules.Negate(clause.Conditions));

        var kept = workspace.ConditionBuffer;
        kept.Clear();
        if (!isReified && guard != Condition.True) kept.Add(!guard);
        foreach (var condition in clause.Conditions) kept.Add(variables.Resolve(condition));
        bool isTautology = SortAndMerge(kept);
        if (isReified)
        {
            if (isTautology) return LogicRules.Equivalence(guard, Condition.True);
            if (kept.Count <= 1) return LogicRules.Equivalence(guard, kept.FirstOrDefault(Condition.False));
            return new Clause([.. kept]) { Guard = guard, IsEquivalence = true };
        }
        if (isTautology) return null;
        if (kept.Count <= 1)
        {
            variables.Require(kept.FirstOrDefault(Condition.False));
            return null;
        }
        if (kept[0].Variable != kept[^1].Variable) return new Clause([.. kept]);
        var allowed = IntSet.Of(kept.SelectMany(condition => condition.Values.Intervals.ToArray()));
        variables.RestrictEventually(kept[0].Variable, allowed);
        return null;
    }

    protected override void Evaluate(Clause clause, EvaluatorBuilder gates) => LogicGates.Add(clause, gates);

    protected override void Relax(Clause clause, RelaxationBuilder lp) => LogicRows.Add(clause, lp);

    protected override void Post(Clause clause, Poster poster)
    {
        var encoding = poster.Encoding;
        if (clause is { IsUnconditional: true, Conditions: [var a, var b] })
        {
            poster.Exclusions.Add(encoding.Literal(!a), encoding.Literal(!b));
            return;
        }
        var literals = new Lit[clause.Conditions.Length + 1];
        var guard = encoding.Literal(clause.Guard);
        for (int i = 0; i < clause.Conditions.Length; i++)
        {
            literals[i] = encoding.Literal(clause.Conditions[i]);
            if (clause.IsEquivalence) poster.Kernel.AddClause(!literals[i], guard);
        }
        literals[^1] = !guard;
        poster.Kernel.AddClause(literals);
    }

    protected override int? HashBody(Clause clause) => Sequences.Hash(clause.Conditions);

    protected override bool HaveSameBody(Clause first, Clause second) =>
        Sequences.AreEqual(first.Conditions, second.Conditions);

    /// <summary>Orders the conditions and drops false and repeated ones; true if one of them must hold.</summary>
    private static bool SortAndMerge(List<Condition> conditions)
    {
        conditions.Sort(Compare);
        int count = 0;
        for (int i = 0; i < conditions.Count; i++)
        {
            var condition = conditions[i];
            if (condition == Condition.True || (count > 0 && condition == !conditions[count - 1])) return true;
            bool repeats = count > 0 && condition == conditions[count - 1];
            if (condition != Condition.False && !repeats) conditions[count++] = condition;
        }
        conditions.RemoveRange(count, conditions.Count - count);
        return false;
    }

    private static int Compare(Condition a, Condition b)
    {
        if (a.Variable != b.Variable) return a.Variable - b.Variable;
        return a.Value != b.Value ? a.Value.CompareTo(b.Value) : (int)a.Comparison - (int)b.Comparison;
    }
}
