namespace Isomer.Modeling;

/// <summary>
/// One value for each record that derives from <see cref="Constraint"/>. Code that must handle them all is a switch
/// expression over this with no default arm, so that a forgotten kind does not compile.
/// </summary>
internal enum ConstraintKind : byte
{
    Linear,
    Clause,
    Conjunction,
    Parity,
    Membership,
    Arithmetic,
    Maximum,
    Element,
    AllDifferent,
    Cardinality,
    SoftCardinality,
    Table,
    Lex,
    Circuit,
    Reachable,
    Acyclic,
    Automaton,
    Cumulative,
    SetComparison,
    SetMembership,
    SetOperation,
    SetCardinality,
    SetElement,
    FloatSum,
    FloatMembership,
    FloatFunction,
    FloatMaximum,
    FloatElement,
}
