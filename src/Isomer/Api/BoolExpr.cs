using System.Runtime.CompilerServices;
using Isomer.Modeling;

namespace Isomer;

/// <summary>
/// A Boolean variable, or a condition such as a comparison. It constrains nothing until it is passed to
/// <see cref="Problem.Require(BoolExpr)"/>. In arithmetic it counts as 0 or 1.
/// </summary>
public sealed class BoolExpr
{
    private readonly Reifiable? body;
    private readonly BoolExpr[] parts = [];
    private Condition? condition;

    internal BoolExpr(Problem? owner, Condition condition)
    {
        Owner = owner;
        this.condition = condition;
    }

    internal BoolExpr(Problem? owner, Reifiable body)
    {
        Owner = owner;
        if (owner is null) condition = Condition.Of(SolutionChecker.Holds(body, [0]));
        else this.body = body;
    }

    private BoolExpr(BoolExpr[] parts, Junction junction)
    {
        Owner = Problem.OwnerOf(parts.Select(part => part.Owner));
        this.parts = parts;
        Kind = junction;
    }

    private enum Junction
    {
        None,
        All,
        Any,
    }

    /// <summary>The name of a variable that has one, such as <c>start[2]</c>; null for any other expression.</summary>
    public string? Name { get; internal init; }

    /// <summary>Null if it is a constant.</summary>
    internal Problem? Owner { get; }

    /// <summary>A Boolean or its negation that is true exactly if this is, which may take a new variable.</summary>
    internal Condition Condition => condition ??= Owner?.Builder.Reify(Body) ?? Condition.Of(HoldsIn([0]));

    private Junction Kind { get; }

    private Reifiable Body => BodyOver(member => member.Condition);

    /// <summary>A constant.</summary>
    public static implicit operator BoolExpr(bool value) => new(null, Condition.Of(value));

    /// <summary>The condition that it does not hold.</summary>
    public static BoolExpr operator !(BoolExpr a) => a.body switch
    {
        Linear linear => new(a.Owner, linear.Negate()),
        FloatSum sum => new(a.Owner, sum.Negate()),
        _ => new(a.Owner, !a.Condition),
    };

    /// <summary>The condition that both hold.</summary>
    public static BoolExpr operator &(BoolExpr a, BoolExpr b) => All([a, b]);

    /// <summary>The condition that at least one holds.</summary>
    public static BoolExpr operator |(BoolExpr a, BoolExpr b) => Any([a, b]);

    /// <summary>The condition that exactly one holds.</summary>
    public static BoolExpr operator ^(BoolExpr a, BoolExpr b) =>
        new(Problem.OwnerOf([a.Owner, b.Owner]), new Parity(a.Condition, b.Condition));

    /// <summary>The condition that both hold or neither does.</summary>
    public static BoolExpr operator ==(BoolExpr a, BoolExpr b) => a ^ !b;

    /// <summary>The condition that exactly one holds.</summary>
    public static BoolExpr operator !=(BoolExpr a, BoolExpr b) => a ^ b;

    /// <summary>The condition that another holds if this one does.</summary>
    public BoolExpr Implies(BoolExpr consequence) => !this | consequence;

    /// <summary>Whether it is the same object; <c>==</c> builds a condition.</summary>
    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    internal static BoolExpr All(BoolExpr[] parts) => Join(parts, Junction.All);

    internal static BoolExpr Any(BoolExpr[] parts) => Join(parts, Junction.Any);

    internal IEnumerable<Constraint> AsConstraints() =>
        Kind == Junction.All ? [.. Members().Select(member => member.Body)] : [Body];

    /// <summary>
    /// A constraint that it holds, with any variables that this takes in a copy of its problem's model.
    /// </summary>
    internal Reifiable AsConstraintIn(ModelBuilder copy) =>
        BodyOver(member => member.condition ?? copy.Reify(member.AsConstraintIn(copy)));

    internal Affine AsInteger() => Condition switch
    {
        { Variable: 0 } constant => Affine.Constant(constant.HoldsAt(0) ? 1 : 0),
        { Comparison: Comparison.AtLeast } positive => Affine.Of(positive.Variable),
        var negative => Affine.Of(Owner!.Builder.Reify(new Clause(negative)).Variable),
    };

    internal bool HoldsIn(long[] values) => Kind switch
    {
        Junction.All => Members().All(member => member.HoldsIn(values)),
        Junction.Any => Members().Any(member => member.HoldsIn(values)),
        _ => body is null ? Condition.HoldsIn(values) : SolutionChecker.Holds(body, values),
    };

    /// <summary>
    /// A part of the other kind gets its variable at once, so that no chain of them has to be followed by recursion.
    /// </summary>
    private static BoolExpr Join(BoolExpr[] parts, Junction junction)
    {
        return new(Array.ConvertAll(parts, Shallow), junction);

        BoolExpr Shallow(BoolExpr part)
        {
            bool mayStay = part.Kind == junction || Array.TrueForAll(part.parts, inner => inner.Kind == Junction.None);
            return mayStay ? part : new BoolExpr(part.Owner, part.Condition);
        }
    }

    private Reifiable BodyOver(Func<BoolExpr, Condition> conditionOf) => Kind switch
    {
        Junction.All => new Conjunction([.. Members().Select(conditionOf)]),
        Junction.Any => new Clause([.. Members().Select(conditionOf)]),
        Junction.None => body ?? new Clause(Condition),
    };

    /// <summary>The parts, with those of the same kind replaced by theirs.</summary>
    private IEnumerable<BoolExpr> Members()
    {
        HashSet<BoolExpr> seen = [];
        Stack<BoolExpr> open = new([this]);
        while (open.TryPop(out var next))
        {
            if (!seen.Add(next)) continue;
            if (next.Kind != Kind) yield return next;
            else foreach (var part in next.parts.Reverse()) open.Push(part);
        }
    }
}
