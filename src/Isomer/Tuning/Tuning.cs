namespace Isomer;

/// <summary>
/// The one table of the values that trade speed against speed. No value within its range changes an answer. Each part
/// of the class lists those of one folder, and <c>--tune Name=value</c> sets any of them without a rebuild.
/// </summary>
/// <remarks>
/// Limits that keep arithmetic or memory safe are constants beside their code, and are not listed here.
/// </remarks>
internal sealed partial class Tuning(TuningTable table)
{
    public static Tuning Default { get; } = new(new TuningTable([]));

    public IReadOnlyList<TuningEntry> Entries => table.Entries;

    /// <summary>The defaults but for the named values.</summary>
    /// <exception cref="ArgumentException">A name is unknown, or a value is out of its range.</exception>
    public static Tuning With(params IEnumerable<(string Name, double Value)> changes)
    {
        var changed = new TuningTable(changes);
        var tuning = new Tuning(changed);
        changed.RequireAllUsed();
        return tuning;
    }
}
