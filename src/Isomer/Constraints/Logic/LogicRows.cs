using System.Numerics;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The rows of clauses, parities and membership.</summary>
internal static class LogicRows
{
    // A parity's rows double with each condition, and those of a longer one hardly cut anything off.
    private const int LongestParity = 3;

    public static void Add(Clause clause, RelaxationBuilder lp)
    {
        bool isCore = clause.IsUnconditional && clause.Conditions.Length > 2;
        AddClause(lp, isCore ? RowKind.Core : RowKind.Lazy, [!clause.Guard, .. clause.Conditions]);
        if (!clause.IsEquivalence) return;
        foreach (var condition in clause.Conditions) AddClause(lp, RowKind.Lazy, !condition, clause.Guard);
    }

    /// <summary>Presolve has made the guard of an equivalence one of the conditions.</summary>
    public static void Add(Parity parity, RelaxationBuilder lp)
    {
        var conditions = parity.Conditions;
        if (parity.IsUnconditional && conditions is [var first, var second])
        {
            lp.Equal(lp.Sum().Plus(first).Plus(second), 1, RowKind.Lazy);
            return;
        }
        if (conditions.Length > LongestParity) return;
        for (uint trueOnes = 0; trueOnes < 1u << conditions.Length; trueOnes++)
        {
            if (BitOperations.PopCount(trueOnes) % 2 == 1) continue;
            var differs = conditions.Select((condition, i) => (trueOnes >> i & 1) == 1 ? !condition : condition);
            AddClause(lp, RowKind.Lazy, [!parity.Guard, .. differs]);
        }
    }

    public static void Add(Membership membership, RelaxationBuilder lp)
    {
        var x = membership.Operand;
        var values = membership.Values;
        if (lp.IsEncodable(x))
        {
            var balance = lp.Sum().Plus(membership.Guard, -1);
            foreach (long value in lp.ValuesOf(x).Where(values.Contains)) balance.Plus(x.EqualTo(value));
            if (membership.IsEquivalence) lp.Equal(balance, 0, RowKind.Lazy);
            else lp.AtLeast(balance, 0, RowKind.Lazy);
            return;
        }
        if (values.Min.Fits) lp.Implies(membership.Guard, lp.Sum().Plus(x, -1), -values.Min.AsFloat);
        if (values.Max.Fits) lp.Implies(membership.Guard, lp.Sum().Plus(x), values.Max.AsFloat);
    }

    private static void AddClause(RelaxationBuilder lp, RowKind kind, params ReadOnlySpan<Condition> conditions)
    {
        var count = lp.Sum();
        foreach (var condition in conditions) count.Plus(condition);
        lp.AtLeast(count, 1, kind);
    }
}
