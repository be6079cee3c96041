using Isomer.Modeling;

namespace Isomer;

/// <summary>
/// A Boolean variable, or a condition such as a comparison. It constrains nothing until it is passed to
/// <see cref="Problem.Require"/>. In arithmetic it counts as 0 or 1.
/// </summary>
public sealed class BoolExpr
{
    private readonly Reifiable? body;
    private readonly BoolExpr[] parts = [];
    private Condition? condition;

    internal BoolExpr(Problem? owner, Condition condition) => (Owner, this.condition) = (owner, condition);

    internal BoolExpr(Problem? owner, Reifiable body)
    {
        Owner = owner;
        if (owner is null) condition = Condition.Of(SolutionChecker.Holds(body, [0]));
        else this.body = body;
    }

    private BoolExpr(BoolExpr[] parts, Junction junction) =>
        (Owner, this.parts, Kind) = (Problem.OwnerOf(parts.Select(part => part.Owner)), parts, junction);

    private enum Junction
    {
        None,
        All,
        Any,
    }

    /// <summary>Null if it is a constant.</summary>
    internal Problem? Owner { get; }

    private Junction Kind { get; }

    /// <summary>A condition that is true exactly if this is, which may take a new variable.</summary>
    private Condition Condition => condition ??= Owner is null ? Condition.Of(HoldsIn([0])) : Owner.Builder.Reify(Body);

    private Reifiable Body => Kind switch
    {
        Junction.All => new Conjunction([.. Members().Select(member => member.Condition)]),
        Junction.Any => new Clause([.. Members().Select(member => member.Condition)]),
        _ => body ?? new Clause(Condition),
    };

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
    public override int GetHashCode() => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this);

    internal static BoolExpr All(BoolExpr[] parts) => Join(parts, Junction.All);

    internal static BoolExpr Any(BoolExpr[] parts) => Join(parts, Junction.Any);

    internal IEnumerable<Constraint> AsConstraints() =>
        Kind == Junction.All ? [.. Members().Select(member => member.Body)] : [Body];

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
    private static BoolExpr Join(BoolExpr[] parts, Junction junction) => new(
        Array.ConvertAll(
            parts, part => part.Kind == junction || Array.TrueForAll(part.parts, inner => inner.Kind == Junction.None)
            ? part
            : new BoolExpr(part.Owner, part.Condition)),
        junction);

    /// <summary>The parts, with those of the same kind replaced by theirs.</summary>
    private IEnumerable<BoolExpr> Members()
    {
        HashSet<BoolExpr> seen = [];
        for (Stack<BoolExpr> open = new([this]); open.TryPop(out var next);)
        {
            if (!seen.Add(next)) continue;
            if (next.Kind != Kind) yield return next;
            else foreach (var part in next.parts.Reverse()) open.Push(part);
        }
    }
}
