using System.Globalization;
using Isomer.Modeling;

namespace Isomer.Lp;

/// <summary>Reads the continuous variables of a solution off the optimum of a program.</summary>
internal static class PointCompletion
{
    // A value is rounded to nine digits if that moves it by no more than this, about what tolerances add to bounds.
    private const double Rounding = 2 * Tolerances.Slack;

    /// <summary>Sets the floats among values for a model; false if no solution comes of it.</summary>
    public static bool TryComplete(RelaxedProgram program, Model model, long[] values, CancellationToken cancellation)
    {
        foreach (int column in program.Live) Loosen(program, column);
        if (!program.Refine(cancellation)) return false;
        // Refining moves the point a little, perhaps across a row that is not active.
        while (program.ActivateViolated())
            if (!program.Refine(cancellation)) return false;
        program.CompleteValues();
        foreach (bool isRounded in (ReadOnlySpan<bool>)[true, false])
        {
            foreach (var (index, column) in program.Relaxation.Columns.Index())
            {
                if (column.Kind != ColumnKind.Continuous) continue;
                double value = isRounded ? Plain(program.Values[index]) : program.Values[index];
                var domain = model.Domains[column.Variable];
                values[column.Variable] = Math.Clamp(Ordinals.Of(value), domain.Min.Value, domain.Max.Value);
            }
            program.Charge(20 * model.Constraints.Length);
            if (SolutionChecker.FindViolation(model, values) is null) return true;
        }
        return false;
    }

    /// <summary>Propagated bounds lie just outside the rows that imply them, and must not stand in for those.</summary>
    private static void Loosen(RelaxedProgram program, int column)
    {
        var declared = program.Relaxation.Columns[column];
        if (declared.IsWhole) return;
        double lower = program.Lower[column] - Tolerances.Of(Tolerances.Resolution, program.Lower[column]);
        double upper = program.Upper[column] + Tolerances.Of(Tolerances.Resolution, program.Upper[column]);
        program.SetBounds(column, Math.Max(lower, declared.Lower), Math.Min(upper, declared.Upper));
    }

    /// <summary>The number of nine digits that a value is all but equal to, or else the value.</summary>
    public static double Plain(double value)
    {
        double reach = Tolerances.Of(Rounding, value);
        if (Math.Abs(value) <= reach) return 0;
        double plain = double.Parse(value.ToString("E8", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return Math.Abs(plain - value) <= reach ? plain : value;
    }
}
