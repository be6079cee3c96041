using Isomer.Modeling;

namespace Isomer;

/// <summary>
/// An integer variable, a constant, or an expression over them. Comparing two gives a <see cref="BoolExpr"/>.
/// A product, quotient or remainder adds a variable to its problem, and a divisor is thereby required not to be zero.
/// </summary>
public sealed class IntExpr
{
    private Affine? operand;

    internal IntExpr(Problem? owner, Affine variable)
        : this(owner, new LinearForm<Affine, long>(variable))
    {
    }

    private IntExpr(Problem? owner, LinearForm<Affine, long> form)
    {
        Owner = owner;
        Form = form;
    }

    /// <summary>The name of a variable that has one, such as <c>start[2]</c>; null for any other expression.</summary>
    public string? Name { get; internal init; }

    /// <summary>Null if it is a constant.</summary>
    internal Problem? Owner { get; }

    internal LinearForm<Affine, long> Form { get; }

    /// <summary>A variable or constant with its value, which is added to the problem when it is first needed.</summary>
    internal Affine Operand => operand ??= NewOperand();

    /// <summary>A constant.</summary>
    /// <exception cref="ModelException">It lies beyond ±(2⁶² − 8).</exception>
    public static implicit operator IntExpr(long value) => new(null, Affine.Constant(Limits.Require(value)));

    /// <summary>1 if the condition holds, and else 0.</summary>
    public static implicit operator IntExpr(BoolExpr condition) => new(condition.Owner, condition.AsInteger());

    /// <summary>The sum.</summary>
    public static IntExpr operator +(IntExpr a, IntExpr b) => Sum([a, b]);

    /// <summary>The difference.</summary>
    public static IntExpr operator -(IntExpr a, IntExpr b) => Sum([a, -b]);

    /// <summary>The negation.</summary>
    public static IntExpr operator -(IntExpr a) => a.Times(-1);

    /// <summary>The product.</summary>
    public static IntExpr operator *(IntExpr a, IntExpr b)
    {
        if (a.Owner is null) return b.Times(a.Operand.Offset);
        if (b.Owner is null) return a.Times(b.Operand.Offset);
        return Apply(Operation.Times, a, b, (x, y) => x * y);
    }

    /// <summary>The quotient, rounded toward zero.</summary>
    public static IntExpr operator /(IntExpr a, IntExpr b) => Apply(Operation.Divide, a, b, (x, y) => x / y);

    /// <summary>The remainder, which has the sign of the dividend.</summary>
    public static IntExpr operator %(IntExpr a, IntExpr b) => Apply(Operation.Modulo, a, b, (x, y) => x % y);

    /// <summary>The condition that they are equal.</summary>
    public static BoolExpr operator ==(IntExpr a, IntExpr b) => (a - b).Compare(Relation.Equal, 0);

    /// <summary>The condition that they differ.</summary>
    public static BoolExpr operator !=(IntExpr a, IntExpr b) => (a - b).Compare(Relation.NotEqual, 0);

    /// <summary>The condition that the first is at most the second.</summary>
    public static BoolExpr operator <=(IntExpr a, IntExpr b) => (a - b).Compare(Relation.AtMost, 0);

    /// <summary>The condition that the first is at least the second.</summary>
    public static BoolExpr operator >=(IntExpr a, IntExpr b) => b <= a;

    /// <summary>The condition that the first is less.</summary>
    public static BoolExpr operator <(IntExpr a, IntExpr b) => (a - b).Compare(Relation.AtMost, -1);

    /// <summary>The condition that the first is greater.</summary>
    public static BoolExpr operator >(IntExpr a, IntExpr b) => b < a;

    /// <summary>The condition that it has one of the values.</summary>
    public BoolExpr In(params IEnumerable<long> values) =>
        new(Owner, new Membership(Operand, IntSet.Of(values.Select(Limits.Require))));

    /// <summary>Whether it is the same object; <c>==</c> builds a condition.</summary>
    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    public override int GetHashCode() => Form.GetHashCode();

    internal static IntExpr Sum(IntExpr[] parts) => new(
        Problem.OwnerOf(parts.Select(part => part.Owner)),
        new LinearForm<Affine, long>(Array.ConvertAll(parts, part => (part.Form, 1L))));

    /// <summary>A new variable that a constraint defines or, if all arguments are constants, the value.</summary>
    internal static IntExpr Defined(
        IntExpr[] arguments, Func<Affine, Constraint> definition, Func<long[], long> evaluate)
    {
        if (Problem.OwnerOf(arguments.Select(x => x.Owner)) is not { } owner)
            return evaluate(Array.ConvertAll(arguments, x => x.Operand.Offset));
        var result = owner.Builder.NewVariable(IntSet.All);
        owner.Builder.Add(definition(result));
        return new IntExpr(owner, result);
    }

    internal long ValueIn(long[] values)
    {
        Int128 sum = 0;
        foreach (var (summand, weight) in Form.Flatten()) sum += Math.BigMul(weight, summand.ValueIn(values));
        return checked((long)sum);
    }

    /// <summary>This expression as a comparison with a constant.</summary>
    internal Linear AsLinear(Relation relation, long constant)
    {
        var terms = Form.Flatten();
        var operands = Array.ConvertAll(terms, term => term.Operand);
        long[] coefficients = Array.ConvertAll(terms, term => term.Weight);
        Limits.RequireSum(coefficients, "a sum");
        return Linear.Of(coefficients, operands, relation, constant);
    }

    private static IntExpr Apply(Operation operation, IntExpr a, IntExpr b, Func<long, long, long> evaluate) => Defined(
        [a, b],
        result => new Arithmetic(operation, a.Operand, b.Operand, result),
        values => evaluate(values[0], values[1]));

    private IntExpr Times(long factor) => new(Owner, new LinearForm<Affine, long>([(Form, factor)]));

    private BoolExpr Compare(Relation relation, long constant) => new(Owner, AsLinear(relation, constant));

    private Affine NewOperand() => AsLinear(Relation.Equal, 0) switch
    {
        { Terms: [] } constant => Affine.Constant(Limits.Require(IntMath.Saturate(-constant.Constant))),
        { Terms: [{ Coefficient: 1 } only] } same when same.Constant == 0 => Affine.Of(only.Variable),
        var sum => Owner!.Builder.NewTotal(sum),
    };
}
