using Isomer.Modeling;

namespace Isomer;

/// <summary>
/// A float variable, a constant, or an expression over them and integers. Comparisons hold within a relative tolerance
/// of 10⁻¹⁰. A product or quotient of two variables adds a variable to its problem, and a divisor is thereby required
/// not to be zero.
/// </summary>
public sealed class FloatExpr
{
    private Real? operand;

    internal FloatExpr(Problem? owner, Real variable)
        : this(owner, new LinearForm<Real, double>(variable))
    {
    }

    private FloatExpr(Problem? owner, LinearForm<Real, double> form)
    {
        Owner = owner;
        Form = form;
    }

    /// <summary>The name of a variable that has one, such as <c>start[2]</c>; null for any other expression.</summary>
    public string? Name { get; internal init; }

    /// <summary>Null if it is a constant.</summary>
    internal Problem? Owner { get; }

    /// <summary>
    /// A float variable or constant with its value, which is added to the problem when it is first needed.
    /// </summary>
    internal Real Operand => operand ??= NewOperand();

    private LinearForm<Real, double> Form { get; }

    private double ConstantValue => ValueIn([0]);

    /// <summary>A constant.</summary>
    /// <exception cref="ModelException">It is not finite.</exception>
    public static implicit operator FloatExpr(double value) => double.IsFinite(value)
        ? new FloatExpr(null, new Real(Affine.Constant(1), 1)).Times(value)
        : throw new ModelException($"{value} is not a finite number");

    /// <summary>An integer as a float.</summary>
    public static implicit operator FloatExpr(IntExpr value)
    {
        var terms = value.Form.Flatten();
        return Sum([.. terms.Select(term => new FloatExpr(value.Owner, new Real(term.Operand, 1)).Times(term.Weight))]);
    }

    /// <summary>The sum.</summary>
    public static FloatExpr operator +(FloatExpr a, FloatExpr b) => Sum([a, b]);

    /// <summary>The difference.</summary>
    public static FloatExpr operator -(FloatExpr a, FloatExpr b) => Sum([a, -b]);

    /// <summary>The negation.</summary>
    public static FloatExpr operator -(FloatExpr a) => a.Times(-1);

    /// <summary>The product.</summary>
    public static FloatExpr operator *(FloatExpr a, FloatExpr b)
    {
        if (a.Owner is null) return b.Times(a.ConstantValue);
        if (b.Owner is null) return a.Times(b.ConstantValue);
        return Defined(
            [a, b],
            result => [new FloatFunction(FloatOperation.Times, a.Operand, b.Operand, result)],
            values => values[0] * values[1]);
    }

    /// <summary>The quotient.</summary>
    public static FloatExpr operator /(FloatExpr a, FloatExpr b)
    {
        if (b.Owner is null) return a * (1 / b.ConstantValue);
        return Defined(
            [a, b], result => FloatFunctions.Quotient(a.Operand, b.Operand, result), values => values[0] / values[1]);
    }

    /// <summary>The condition that they are equal.</summary>
    public static BoolExpr operator ==(FloatExpr a, FloatExpr b) => (a - b).Compare(FloatRelation.Equal);

    /// <summary>The condition that they differ.</summary>
    public static BoolExpr operator !=(FloatExpr a, FloatExpr b) => (a - b).Compare(FloatRelation.NotEqual);

    /// <summary>The condition that the first is at most the second.</summary>
    public static BoolExpr operator <=(FloatExpr a, FloatExpr b) => (a - b).Compare(FloatRelation.AtMost);

    /// <summary>The condition that the first is at least the second.</summary>
    public static BoolExpr operator >=(FloatExpr a, FloatExpr b) => b <= a;

    /// <summary>The condition that the first is less.</summary>
    public static BoolExpr operator <(FloatExpr a, FloatExpr b) => (a - b).Compare(FloatRelation.Less);

    /// <summary>The condition that the first is greater.</summary>
    public static BoolExpr operator >(FloatExpr a, FloatExpr b) => b < a;

    /// <summary>Whether it is the same object; <c>==</c> builds a condition.</summary>
    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    public override int GetHashCode() => Form.GetHashCode();

    internal static FloatExpr Sum(FloatExpr[] parts) => new(
        Problem.OwnerOf(parts.Select(part => part.Owner)),
        new LinearForm<Real, double>(Array.ConvertAll(parts, part => (part.Form, 1.0))));

    /// <summary>A new variable that some constraints define or, if all arguments are constants, the value.</summary>
    internal static FloatExpr Defined(
        FloatExpr[] arguments, Func<Real, Constraint[]> definition, Func<double[], double> evaluate)
    {
        if (Problem.OwnerOf(arguments.Select(x => x.Owner)) is not { } owner)
            return evaluate(Array.ConvertAll(arguments, x => x.ConstantValue));
        var result = owner.Builder.NewFloat(Ordinals.All);
        foreach (var constraint in definition(result)) owner.Builder.Add(constraint);
        return new FloatExpr(owner, result);
    }

    internal double ValueIn(long[] values) => Terms().Sum(term => term.Coefficient * PlainValue(term.Operand, values));

    private static double PlainValue(Real x, long[] values) =>
        x.IsOrdinal ? Ordinals.PlainValueOf(x.Operand.ValueIn(values)) : x.ValueIn(values);

    private FloatTerm[] Terms() => Array.ConvertAll(Form.Flatten(), term => new FloatTerm(term.Operand, term.Weight));

    private FloatExpr Times(double factor) => new(Owner, new LinearForm<Real, double>([(Form, factor)]));

    private BoolExpr Compare(FloatRelation relation) => new(Owner, new FloatSum(Terms(), relation, 0));

    private Real NewOperand()
    {
        if (Owner is null) return Real.Constant(ConstantValue);
        var terms = Terms();
        if (terms is [{ Coefficient: 1, Operand.IsOrdinal: true } only]) return only.Operand;
        var total = Owner.Builder.NewFloat(Ordinals.All);
        Owner.Builder.Add(new FloatSum([.. terms, new(total, -1)], FloatRelation.Equal, 0));
        return total;
    }
}
