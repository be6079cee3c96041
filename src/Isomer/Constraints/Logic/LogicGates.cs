using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Clauses, parities and memberships for local search.</summary>
internal static class LogicGates
{
    public static void Add(Clause clause, EvaluatorBuilder gates) =>
        gates.Constrain(clause, CountTrue(clause.Conditions, gates), 1, GateBuilder.Open);

    public static void Add(Parity parity, EvaluatorBuilder gates)
    {
        var conditions = parity.Conditions;
        int own = parity.IsUnconditional ? Array.FindIndex(conditions, item => gates.Defines(item.Variable)) : -1;
        if (own >= 0 && gates.TryDefine(conditions[own], OthersAreEven)) return;
        gates.Constrain(parity, IsOdd(conditions, gates));

        Affine OthersAreEven() => GateBuilder.Not(IsOdd([.. conditions[..own], .. conditions[(own + 1)..]], gates));
    }

    public static void Add(Membership membership, EvaluatorBuilder gates)
    {
        var distance = membership.Values.IsEmpty
            ? Affine.Constant(1)
            : gates.Distance(gates.Read(membership.Operand), membership.Values);
        gates.Constrain(membership, new GateSum(distance), -GateBuilder.Open, 0);
    }

    private static Affine IsOdd(Condition[] conditions, EvaluatorBuilder gates) =>
        conditions is [var only] ? gates.Read(only) : gates.Odd(CountTrue(conditions, gates));

    private static GateSum CountTrue(Condition[] conditions, EvaluatorBuilder gates) =>
        new(Array.ConvertAll(conditions, gates.Read));
}
