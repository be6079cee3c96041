using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The small logical constraints that the rules of many families leave behind.</summary>
internal static class LogicRules
{
    /// <summary>The constraint that is left when the body of another has turned out to be one condition.</summary>
    public static Reifiable WithBody(Reifiable constraint, Condition body) =>
        constraint.IsEquivalence ? Equivalence(constraint.Guard, body) : new Clause(!constraint.Guard, body);

    public static Parity Equivalence(Condition a, Condition b) => new(a, !b);

    public static Condition[] Negate(Condition[] conditions) => Array.ConvertAll(conditions, condition => !condition);
}
