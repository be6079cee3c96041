using System.Diagnostics;
using System.Numerics;
using Isomer.Engine;
using Isomer.Evaluation;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Exclusive ors, of which those of two conditions are the equivalences. Duplicates stay, since one may be the
/// definition of a Boolean, which <see cref="BooleanDefinitions"/> keeps unique.
/// </summary>
internal sealed class ParityFamily : Family<Parity>
{
    // A longer one is cut into pieces, as its clauses double with each literal.
    private const int LongestDirectParity = 4;

    // In a longer one, repeats are found by hashing.
    private const int LongestScannedParity = 16;

    protected override Constraint? Simplify(Parity parity, Workspace workspace)
    {
        if (workspace.Booleans.Refresh(parity) is { } definer) return definer;
        var variables = workspace.Variables;
        var guard = parity.IsEquivalence ? Condition.True : variables.Resolve(parity.Guard);
        if (guard == Condition.False) return null;

        var kept = workspace.ConditionBuffer;
        kept.Clear();
        if (parity.IsEquivalence) kept.Add(variables.Resolve(!parity.Guard));
        foreach (var condition in parity.Conditions) kept.Add(variables.Resolve(condition));
        bool isFlipped = Cancel(kept);
        if (kept.Count == 0) return new Clause(!guard, Condition.Of(isFlipped));
        if (isFlipped) kept[^1] = !kept[^1];
        if (kept.Count == 1) return new Clause(!guard, kept[0]);
        if (kept.Count == 2 && guard == Condition.True) return workspace.Booleans.Oppose(kept[0], kept[1]);
        return new Parity([.. kept]) { Guard = guard };
    }

    protected override void Evaluate(Parity parity, EvaluatorBuilder gates) => LogicGates.Add(parity, gates);

    protected override void Relax(Parity parity, RelaxationBuilder lp) => LogicRows.Add(parity, lp);

    protected override void Post(Parity parity, Poster poster)
    {
        Debug.Assert(!parity.IsEquivalence, "presolve makes the guard of an equivalence one of the conditions");
        Queue<Lit> literals = new(parity.Conditions.Select(poster.Encoding.Literal));
        while (literals.Count > LongestDirectParity)
        {
            var partial = poster.Store.NewLiteral();
            PostClauses(poster.Kernel, Lit.True, literals.Dequeue(), literals.Dequeue(), literals.Dequeue(), !partial);
            literals.Enqueue(partial);
        }
        PostClauses(poster.Kernel, poster.Encoding.Literal(parity.Guard), [.. literals]);
    }

    /// <summary>Drops constants and pairs of equal or opposite conditions; true if that flips the parity.</summary>
    private static bool Cancel(List<Condition> conditions)
    {
        bool isFlipped = false;
        var positions = conditions.Count > LongestScannedParity ? new Dictionary<Condition, int>() : null;
        for (int i = 0; i < conditions.Count; i++)
        {
            var condition = conditions[i];
            // What cancels is overwritten by False, which adds nothing to a parity.
            if (condition == Condition.False) continue;
            conditions[i] = Condition.False;
            if (condition == Condition.True || TryRemove(!condition, i))
            {
                isFlipped = !isFlipped;
            }
            else if (!TryRemove(condition, i))
            {
                conditions[i] = condition;
                positions?.Add(condition, i);
            }
        }
        conditions.RemoveAll(condition => condition == Condition.False);
        return isFlipped;

        bool TryRemove(Condition condition, int end)
        {
            int position;
            if (positions is null) position = conditions.IndexOf(condition, 0, end);
            else if (!positions.Remove(condition, out position)) return false;
            if (position >= 0) conditions[position] = Condition.False;
            return position >= 0;
        }
    }

    /// <summary>Forbids each assignment in which an even number of the literals are true.</summary>
    private static void PostClauses(Kernel kernel, Lit guard, params ReadOnlySpan<Lit> literals)
    {
        Span<Lit> clause = [.. literals, !guard];
        for (uint trueOnes = 0; trueOnes < 1u << literals.Length; trueOnes++)
        {
            if (BitOperations.PopCount(trueOnes) % 2 == 1) continue;
            for (int i = 0; i < literals.Length; i++) clause[i] = (trueOnes >> i & 1) == 1 ? !literals[i] : literals[i];
            kernel.AddClause(clause);
        }
    }
}
