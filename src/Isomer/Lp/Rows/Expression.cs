using System.Runtime.InteropServices;
using Isomer.Modeling;

namespace Isomer.Lp;

/// <summary>
/// A sum over the columns of a relaxation while it is put together. It is kept in doubles. A sum of integers notes when
/// a number grows too large for them, and then gives no row, so each row that it does give is exact.
/// </summary>
internal sealed class Expression(RelaxationBuilder builder)
{
    private readonly List<(int Column, double Coefficient)> terms = [];
    private double constant, largest;
    private bool isLinear = true;

    public bool IsWhole { get; private set; } = true;

    /// <summary>The least value within the columns' bounds, or minus infinity.</summary>
    public double Min => -Extreme(-1);

    /// <summary>The greatest value within the columns' bounds, or infinity.</summary>
    public double Max => Extreme(1);

    public Expression Plus(double value)
    {
        constant = Track(constant + Track(value));
        return this;
    }

    public Expression PlusColumn(int column, double coefficient = 1)
    {
        IsWhole &= builder[column].IsWhole;
        terms.Add((column, Track(coefficient)));
        return this;
    }

    /// <summary>Adds a multiple of an integer operand.</summary>
    public Expression Plus(Affine x, double coefficient = 1)
    {
        Plus(Track(x.Offset) * coefficient);
        if (x.IsConstant) return this;
        // The ordinals of floats do not add up.
        isLinear &= !builder.IsFloat(x.Variable);
        return builder.MeaningOf(x.Variable) is { } meaning
            ? Plus(meaning, coefficient * x.Scale)
            : PlusColumn(builder.ColumnOf(x.Variable), coefficient * x.Scale);
    }

    public Expression Plus(Real x, double coefficient = 1)
    {
        if (x.Divisor == 1) return Plus(x.Operand, coefficient);
        IsWhole = false;
        if (x.IsConstant) return Plus(coefficient * x.Value);
        if (!x.IsOrdinal) return Plus(x.Operand, coefficient / x.Divisor);
        var (variable, scale, offset) = x.Operand;
        isLinear &= Math.Abs(scale) == 1 && offset == 0 && builder.IsFloat(variable);
        return PlusColumn(builder.ColumnOf(variable), coefficient * scale);
    }

    /// <summary>Adds a coefficient if a condition holds.</summary>
    public Expression Plus(Condition condition, double coefficient = 1) =>
        Plus(builder.IndicatorOf(condition), coefficient);

    /// <summary>
    /// Adds a coefficient if a column has a value, as <see cref="RelaxationBuilder.IndicatorOf"/> gives them.
    /// </summary>
    public Expression Plus(RowGuard indicator, double coefficient = 1)
    {
        var (column, value) = indicator;
        if (column < 0) return Plus(value * coefficient);
        return value == 1 ? PlusColumn(column, coefficient) : Plus(coefficient).PlusColumn(column, -coefficient);
    }

    /// <summary>Marks a sum that the model compares only to a tolerance.</summary>
    public Expression Inexact()
    {
        IsWhole = false;
        return this;
    }

    /// <summary>The row that keeps the sum between two sides; null if it cannot be stated, or says nothing.</summary>
    public Row? ToRow(double lower, double upper, RowKind kind, RowGuard? guard = null, double clearance = 0)
    {
        Merge();
        if (double.IsFinite(lower)) lower = Track(Track(lower) - constant);
        if (double.IsFinite(upper)) upper = Track(Track(upper) - constant);
        bool isTrivial = terms.Count == 0 && lower <= 0 && upper >= 0;
        if (isTrivial || !isLinear || !(largest < (IsWhole ? Column.ExactLimit : Column.FloatLimit))) return null;
        int[] columns = [.. terms.Select(term => term.Column)];
        double[] coefficients = [.. terms.Select(term => term.Coefficient)];
        return new Row(columns, coefficients, lower, upper)
        {
            Kind = kind,
            IsWhole = IsWhole,
            Guard = guard,
            Clearance = clearance,
        };
    }

    private double Track(double value)
    {
        largest = Math.Max(largest, Math.Abs(value));
        IsWhole &= double.IsInteger(value) || !double.IsFinite(value);
        return value;
    }

    private double Extreme(int direction)
    {
        Merge();
        double sum = direction * constant, magnitude = Math.Abs(constant);
        foreach (var (column, coefficient) in terms)
        {
            double end = coefficient * direction > 0 ? builder[column].Upper : builder[column].Lower;
            sum += direction * coefficient * end;
            magnitude += Math.Abs(coefficient * end);
        }
        return isLinear && magnitude < Column.ExactLimit && largest < Column.ExactLimit ? sum : double.PositiveInfinity;
    }

    private void Merge()
    {
        var all = CollectionsMarshal.AsSpan(terms);
        all.Sort(static (a, b) => a.Column - b.Column);
        int count = 0;
        foreach (var (column, coefficient) in all)
        {
            bool repeats = count > 0 && all[count - 1].Column == column;
            if (repeats) count--;
            double sum = repeats ? Track(all[count].Coefficient + coefficient) : coefficient;
            if (sum != 0) all[count++] = (column, sum);
        }
        CollectionsMarshal.SetCount(terms, count);
    }
}
