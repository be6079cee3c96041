using Isomer.Modeling;

namespace Isomer;

/// <summary>
/// A float variable, a constant, or an expression over them and integers. Comparisons hold within a relative tolerance
/// of 10⁻¹⁰. A product or quotient of two variables adds a variable to its problem, and a divisor is thereby required
/// not to be zero.
/// </summary>
public sealed class FloatExpr
{
    private readonly Lazy<Real> operand;

    internal FloatExpr(Problem? owner, Real variable)
        : this(owner, new LinearForm<Real, double>(variable))
    {
    }

    private FloatExpr(Problem? owner, LinearForm<Real, double> form) =>
        (Owner, Form, operand) = (owner, form, new(NewOperand, LazyThreadSafetyMode.None));

    /// <summary>Null if it is a constant.</summary>
    internal Problem? Owner { get; }

    /// <summary>
    /// A float variable or constant with its value, which is added to the problem when it is first needed.
    /// </summary>
    internal Real Operand => operand.Value;

    private LinearForm<Real, double> Form { get; }

    /// <summary>A constant.</summary>
    /// <exception cref="ModelException">It is not finite.</exception>
    public static implicit operator FloatExpr(double value) => double.IsFinite(value)
        ? new FloatExpr(null, new Real(Affine.Constant(1), 1)).Times(value)
        : throw new ModelException($"{value} is not a finite number");

    /// <summary>An integer as a float.</summary>
    public static implicit operator FloatExpr(IntExpr value) =>
        Sum([.. value.Form.Flatten()
            .Select(term => new FloatExpr(value.Owner, new Real(term.Operand, 1)).Times(term.Weight))]);

    /// <summary>The sum.</summary>
    public static FloatExpr operator +(FloatExpr a, FloatExpr b) => Sum([a, b]);

    /// <summary>The difference.</summary>
    public static FloatExpr operator -(FloatExpr a, FloatExpr b) => Sum([a, -b]);

    /// <summary>The negation.</summary>
    public static FloatExpr operator -(FloatExpr a) => a.Times(-1);

    /// <summary>The product.</summary>
    public static FloatExpr operator *(FloatExpr a, FloatExpr b) => a.Owner is null ? b.Times(a.ValueIn([0]))
        : b.Owner is null ? a.Times(b.ValueIn([0]))
        : Defined(
            [a, b], result => [new FloatFunction(FloatOperation.Times, a.Operand, b.Operand, result)],
            values => values[0] * values[1]);

    /// <summary>The quotient.</summary>
    public static FloatExpr operator /(FloatExpr a, FloatExpr b) => b.Owner is null
        ? a * (1 / b.ValueIn([0]))
        : Defined(
            [a, b], result => FloatFunctions.Quotient(a.Operand, b.Operand, result), values => values[0] / values[1]);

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

    /// <summary>
    /// A new variable that some constraints define or, if all arguments are constants, the value for them.
    /// </summary>
    internal static FloatExpr Defined(
        FloatExpr[] arguments, Func<Real, Constraint[]> definition, Func<double[], double> evaluate)
    {
        if (Problem.OwnerOf(arguments.Select(x => x.Owner)) is not { } owner)
            return evaluate(Array.ConvertAll(arguments, x => x.ValueIn([0])));
        var result = owner.Builder.NewFloat(Ordinals.All);
        foreach (var constraint in definition(result)) owner.Builder.Add(constraint);
        return new FloatExpr(owner, result);
    }

    internal double ValueIn(long[] values) => Terms().Sum(term => term.Coefficient
        * (term.Operand.IsOrdinal
            ? Ordinals.PlainValueOf(term.Operand.Operand.ValueIn(values))
            : term.Operand.ValueIn(values)));

    private FloatTerm[] Terms() => Array.ConvertAll(Form.Flatten(), term => new FloatTerm(term.Operand, term.Weight));

    private FloatExpr Times(double factor) => new(Owner, new LinearForm<Real, double>([(Form, factor)]));

    private BoolExpr Compare(FloatRelation relation) => new(Owner, new FloatSum(Terms(), relation, 0));

    private Real NewOperand() => Owner is null ? Real.Constant(ValueIn([0]))
        : Terms() is [{ Coefficient: 1, Operand: { IsOrdinal: true } same }] ? same
        : Defined([this], result => [new FloatSum([.. Terms(), new(result, -1)], FloatRelation.Equal, 0)],
            values => values[0]).Operand;
}
