namespace Isomer.Lp;

/// <summary>Where a row comes from. All but the first two are cuts.</summary>
internal enum RowKind : byte
{
    /// <summary>A row of the model that is likely to bind.</summary>
    Core,

    /// <summary>A row of the model that waits until it is violated.</summary>
    Lazy,
    Subtour,
    Gomory,
    Mir,
    Cover,
    Clique,
    ImpliedBound,

    /// <summary>A cut of another constraint's own, such as the energy of a resource.</summary>
    Global,
}

/// <summary>A column of the values 0 and 1 has this value.</summary>
internal readonly record struct RowGuard(int Column, int Value);

/// <summary>Sign · column ≥ Bound, with a sign of 1 or -1.</summary>
internal readonly record struct RowPremise(int Column, int Sign, double Bound);

/// <summary>Lower ≤ Σ coefficient · column ≤ Upper, over distinct columns. It never changes.</summary>
internal sealed class Row
{
    public Row(int[] columns, double[] coefficients, double lower, double upper)
    {
        Columns = columns;
        Coefficients = coefficients;
        Lower = lower;
        Upper = upper;
        double squares = 0;
        foreach (double coefficient in coefficients)
        {
            AbsoluteSum += Math.Abs(coefficient);
            squares += coefficient * coefficient;
        }
        Norm = Math.Sqrt(squares);
    }

    public int[] Columns { get; }

    public double[] Coefficients { get; }

    public double Lower { get; }

    public double Upper { get; }

    public double AbsoluteSum { get; }

    public double Norm { get; }

    public RowKind Kind { get; init; }

    /// <summary>Whether its columns, coefficients and sides are all integers, which doubles hold exactly.</summary>
    public bool IsWhole { get; init; }

    /// <summary>If there is one, the row holds only under it.</summary>
    public RowGuard? Guard { get; init; }

    /// <summary>
    /// Set for a row of an <see cref="IEstimator"/>, which has only an upper side and holds within these bounds.
    /// </summary>
    public RowPremise[]? Premises { get; init; }

    public bool IsConditional => Guard is not null || Premises is not null;

    /// <summary>
    /// How far below the upper side a solution should stay, because the model's comparison is strict.
    /// </summary>
    public double Clearance { get; init; }

    public bool IsCut => Kind > RowKind.Lazy;

    public bool IsEquation => Lower == Upper;

    public double Activity(ReadOnlySpan<double> values)
    {
        double sum = 0;
        for (int i = 0; i < Columns.Length; i++) sum += Coefficients[i] * values[Columns[i]];
        return sum;
    }

    /// <summary>By how much a point lies outside; negative if it lies inside.</summary>
    public double Violation(ReadOnlySpan<double> values)
    {
        double activity = Activity(values);
        return Math.Max(Lower - activity, activity - Upper + Clearance);
    }

    /// <summary>A row of the same kind, under the same conditions.</summary>
    public Row Restated(int[] columns, double[] coefficients, double lower, double upper) =>
        new(columns, coefficients, lower, upper)
        {
            Kind = Kind,
            IsWhole = IsWhole,
            Guard = Guard,
            Premises = Premises,
            Clearance = Clearance,
        };
}
