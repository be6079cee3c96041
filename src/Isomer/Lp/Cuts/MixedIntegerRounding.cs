using System.Numerics;
using System.Runtime.InteropServices;
using Isomer.Lp.Simplex;

namespace Isomer.Lp;

/// <summary>Derives a cut from a sum of the active rows.</summary>
internal interface IRounding
{
    /// <summary>The best cut that it finds, or null if none is violated.</summary>
    /// <param name="multipliers">Any multipliers of the rows.</param>
    /// <param name="divisorColumn">The column whose coefficient to divide by, or -1 to try those that matter.</param>
    /// <param name="kind">The kind of the cut.</param>
    Row? Round(ReadOnlySpan<Entry> multipliers, int divisorColumn, RowKind kind);
}

/// <summary>
/// Mixed-integer rounding (Marchand and Wolsey 2001). The rows are added up with their slacks, each variable is
/// measured from its nearer bound, the sum is rounded, and the variables are put back. Doubles only choose the bounds
/// and the divisor; the cut itself is computed in <typeparamref name="T"/>.
/// </summary>
internal abstract class MixedIntegerRounding<T>(RelaxedProgram program) : IRounding where T : struct, INumber<T>
{
    private const double Tolerance = 1e-9, LeastEfficacy = 1e-5;
    private const int MostDivisors = 8, Halvings = 3, MostFlips = 12;

    private readonly T[] sums = new T[program.Values.Length];
    private readonly bool[] isListed = new bool[program.Values.Length];
    private readonly List<int> listed = [];
    private readonly List<Term> terms = [];

    // The terms that are not at their bound, which alone decide how far a cut is violated.
    private readonly List<int> inner = [];
    private readonly List<T> divisors = [];
    private T limit;

    protected RelaxedProgram Program => program;

    /// <summary>The largest magnitude that has gone into the present sum's side or its coefficients.</summary>
    protected double Magnitude { get; private set; }

    private Span<Term> Terms => CollectionsMarshal.AsSpan(terms);

    public Row? Round(ReadOnlySpan<Entry> multipliers, int divisorColumn, RowKind kind)
    {
        if (!TryAddUp(multipliers) || !TryMeasureFromBounds()) return null;
        ListDivisors(divisorColumn);
        if (divisors.Count == 0) return null;

        // The sum is an equation, and so can be read in either direction. For Gomory's cut both give the same.
        var (divisor, efficacy) = ChooseDivisor();
        if (divisorColumn < 0)
        {
            Negate();
            var mirrored = ChooseDivisor();
            if (mirrored.Efficacy > efficacy) (divisor, efficacy) = mirrored;
            else Negate();
            if (efficacy > 0) efficacy = TryOtherBounds(divisor, efficacy);
        }
        if (efficacy < LeastEfficacy) return null;
        RoundAndPutBack(divisor);
        return Finish(CollectionsMarshal.AsSpan(listed), sums, limit, kind);
    }

    /// <summary>The factor that the multipliers get before they become numbers of this type.</summary>
    protected abstract double FactorFor(ReadOnlySpan<Entry> multipliers);

    protected abstract T From(double value);

    protected abstract double ToDouble(T value);

    protected abstract T FloorDiv(T dividend, T divisor);

    /// <summary>Whether a coefficient is only what rounding has left of zero.</summary>
    protected abstract bool IsNoise(T coefficient);

    /// <summary>Makes a well-scaled row that Σ sum · column ≤ limit implies; null if there is none.</summary>
    protected abstract Row? Finish(ReadOnlySpan<int> columns, T[] sum, T limit, RowKind kind);

    private bool TryAddUp(ReadOnlySpan<Entry> multipliers)
    {
        ClearSums();
        terms.Clear();
        limit = T.Zero;
        Magnitude = 0;
        double factor = FactorFor(multipliers);
        foreach (var (number, proposed) in multipliers)
        {
            var row = program.Rows[number];
            var multiplier = From(proposed * factor);
            if (T.IsZero(multiplier)) continue;
            double activity = program.RowActivity(number);
            bool isUpper = row.Upper - activity <= activity - row.Lower;
            double side = isUpper ? row.Upper : row.Lower;
            if (row.IsConditional || !double.IsFinite(side)) return false;
            AddRow(row, multiplier, side);
            if (row.IsEquation) continue;
            var weight = isUpper ? multiplier : -multiplier;
            terms.Add(
                new Term(~number, weight, Math.Abs(side - activity), double.PositiveInfinity, row.IsWhole, isUpper));
        }
        return true;
    }

    private bool TryMeasureFromBounds()
    {
        program.Charge(2 * listed.Count);
        foreach (int column in listed)
        {
            var weight = sums[column];
            if (T.IsZero(weight)) continue;
            double lower = program.RootLower[column], upper = program.RootUpper[column], value = program.Values[column];
            bool isUpper = upper - value < value - lower;
            double bound = isUpper ? upper : lower;
            if (double.IsInfinity(bound) && IsNoise(weight)) continue;
            if (double.IsInfinity(bound)) return false;
            if (bound != 0) AddToLimit(-weight * From(bound));
            if (lower == upper) continue;
            bool isWhole = program.Relaxation.Columns[column].IsWhole;
            terms.Add(
                new Term(column, isUpper ? -weight : weight, Math.Abs(value - bound), upper - lower, isWhole, isUpper));
        }
        inner.Clear();
        for (int i = 0; i < terms.Count; i++)
            if (terms[i].Value > Tolerance) inner.Add(i);
        return true;
    }

    private void ListDivisors(int divisorColumn)
    {
        divisors.Clear();
        foreach (int i in inner)
        {
            ref var term = ref Terms[i];
            bool isWanted = divisorColumn < 0 ? term.IsWhole && term.Source >= 0 : term.Source == divisorColumn;
            var divisor = T.Abs(term.Weight);
            if (isWanted && !IsNoise(divisor) && !divisors.Contains(divisor)) divisors.Add(divisor);
            if (divisors.Count == MostDivisors) break;
        }
    }

    private (T Divisor, double Efficacy) ChooseDivisor()
    {
        var best = (Divisor: divisors[0], Efficacy: double.NegativeInfinity);
        foreach (var divisor in divisors) Consider(divisor);
        var half = best.Divisor;
        for (int i = 0; i < Halvings && best.Efficacy > 0; i++)
        {
            half /= T.One + T.One;
            if (half > T.Zero) Consider(half);
        }
        return best;

        void Consider(T divisor)
        {
            double efficacy = Efficacy(ToDouble(divisor));
            if (efficacy > best.Efficacy + Tolerance) best = (divisor, efficacy);
        }
    }

    /// <summary>Measures each of a few integers from its other bound, if that makes the cut better.</summary>
    private double TryOtherBounds(T divisor, double efficacy)
    {
        int tried = 0;
        foreach (int i in inner)
        {
            if (!terms[i].IsWhole || double.IsInfinity(terms[i].Range)) continue;
            if (tried++ == MostFlips) break;
            Flip(ref Terms[i]);
            double flipped = Efficacy(ToDouble(divisor));
            if (flipped > efficacy + Tolerance) efficacy = flipped;
            else Flip(ref Terms[i]);
        }
        return efficacy;
    }

    private void Flip(ref Term term)
    {
        AddToLimit(-term.Weight * From(term.Range));
        term = term with { Weight = -term.Weight, Value = term.Range - term.Value, IsFromUpper = !term.IsFromUpper };
    }

    private void Negate()
    {
        limit = -limit;
        foreach (ref var term in Terms) term = term with { Weight = -term.Weight };
    }

    private double Efficacy(double divisor)
    {
        double quotient = ToDouble(limit) / divisor, whole = Math.Floor(quotient), fraction = quotient - whole;
        if (fraction < Tolerance || fraction > 1 - Tolerance) return 0;
        double violation = -whole, squares = 0;
        foreach (int i in inner)
        {
            ref var term = ref Terms[i];
            double weight = ToDouble(term.Weight) / divisor, floor = Math.Floor(weight);
            double rounded = term.IsWhole
                ? floor + (Math.Max(0, weight - floor - fraction) / (1 - fraction))
                : Math.Min(0, weight) / (1 - fraction);
            violation += rounded * term.Value;
            squares += rounded * rounded;
        }
        program.Charge(1 + inner.Count);
        return violation / Math.Sqrt(squares + Tolerance);
    }

    /// <summary>The cut is taken times (divisor - remainder), which keeps it whole.</summary>
    private void RoundAndPutBack(T divisor)
    {
        var quotient = FloorDiv(limit, divisor);
        var remainder = limit - (quotient * divisor);
        var step = divisor - remainder;
        ClearSums();
        limit = step * quotient;
        program.Charge(3 * terms.Count);
        foreach (var term in terms)
        {
            var rounded = T.Min(term.Weight, T.Zero);
            if (term.IsWhole)
            {
                var floor = FloorDiv(term.Weight, divisor);
                rounded = (step * floor) + T.Max(T.Zero, term.Weight - (floor * divisor) - remainder);
            }
            if (T.IsZero(rounded)) continue;
            if (term.IsFromUpper) rounded = -rounded;
            if (term.Source >= 0)
            {
                AddToSum(term.Source, rounded);
                AddToLimit(rounded * From((term.IsFromUpper ? program.RootUpper : program.RootLower)[term.Source]));
                continue;
            }
            var row = program.Rows[~term.Source];
            AddRow(row, rounded, term.IsFromUpper ? row.Upper : row.Lower);
        }
    }

    private void AddRow(Row row, T multiplier, double side)
    {
        for (int i = 0; i < row.Columns.Length; i++) AddToSum(row.Columns[i], multiplier * From(row.Coefficients[i]));
        AddToLimit(multiplier * From(side));
        Magnitude = Math.Max(Magnitude, Math.Abs(ToDouble(multiplier)) * row.Norm);
        program.Charge(1 + (row.Columns.Length / 2));
    }

    private void AddToSum(int column, T part)
    {
        sums[column] += part;
        if (isListed[column]) return;
        isListed[column] = true;
        listed.Add(column);
    }

    private void AddToLimit(T part)
    {
        limit += part;
        Magnitude = Math.Max(Magnitude, Math.Abs(ToDouble(part)));
    }

    private void ClearSums()
    {
        foreach (int column in listed)
        {
            sums[column] = T.Zero;
            isListed[column] = false;
        }
        listed.Clear();
    }

    /// <summary>The distance of a column, or of the activity of row ~Source, from one of its bounds.</summary>
    private readonly record struct Term(
        int Source, T Weight, double Value, double Range, bool IsWhole, bool IsFromUpper);
}
