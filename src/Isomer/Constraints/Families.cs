using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Finds the family of a constraint.</summary>
internal static class Families
{
    private static readonly Family[] ByKind = Array.ConvertAll(Enum.GetValues<ConstraintKind>(), Create);

    public static Family Of(Constraint constraint) => ByKind[(int)constraint.Kind];

    private static Family Create(ConstraintKind kind) => kind switch
    {
        ConstraintKind.Linear => new LinearFamily(),
        ConstraintKind.Clause => new ClauseFamily(),
        ConstraintKind.Conjunction => new ConjunctionFamily(),
        ConstraintKind.Parity => new ParityFamily(),
        ConstraintKind.Membership => new MembershipFamily(),
        ConstraintKind.Arithmetic => new ArithmeticFamily(),
        ConstraintKind.Maximum => new MaximumFamily(),
        ConstraintKind.Element => new ElementFamily(),
        ConstraintKind.AllDifferent => new AllDifferentFamily(),
        ConstraintKind.Cardinality => new CardinalityFamily(),
        ConstraintKind.SoftCardinality => new SoftCardinalityFamily(),
        ConstraintKind.Table => new TableFamily(),
        ConstraintKind.Lex => new LexFamily(),
        ConstraintKind.Circuit => new CircuitFamily(),
        ConstraintKind.Reachable => new ReachableFamily(),
        ConstraintKind.Acyclic => new AcyclicFamily(),
        ConstraintKind.Automaton => new AutomatonFamily(),
        ConstraintKind.Cumulative => new CumulativeFamily(),
        ConstraintKind.SetComparison => new SetComparisonFamily(),
        ConstraintKind.SetMembership => new SetMembershipFamily(),
        ConstraintKind.SetOperation => new SetOperationFamily(),
        ConstraintKind.SetCardinality => new SetCardinalityFamily(),
        ConstraintKind.SetElement => new SetElementFamily(),
        ConstraintKind.FloatSum => new FloatSumFamily(),
        ConstraintKind.FloatMembership => new FloatMembershipFamily(),
        ConstraintKind.FloatFunction => new FloatFunctionFamily(),
        ConstraintKind.FloatMaximum => new FloatMaximumFamily(),
        ConstraintKind.FloatElement => new FloatElementFamily(),
    };
}
