using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Isomer;

/// <summary>A row of the <see cref="Tuning"/>.</summary>
internal readonly record struct TuningEntry(
    string Name, double Value, double Default, double Min, double Max, bool IsWhole);

/// <summary>Gives each property of a <see cref="Tuning"/> its value, and lists them as they ask.</summary>
internal sealed class TuningTable
{
    private readonly List<(string Name, double Value)> changes;

    // Room for all rows, since growing would slow each start.
    private readonly List<TuningEntry> entries = new(capacity: 400);

    public TuningTable(IEnumerable<(string Name, double Value)> changes) => this.changes = [.. changes];

    public IReadOnlyList<TuningEntry> Entries => entries;

    public int Count(int value, int min, int max, [CallerMemberName] string name = "") =>
        (int)Read(new(name, value, value, min, max, IsWhole: true));

    /// <summary>An amount in the units that workers count, of about 10 ns each.</summary>
    public long Work(long value, long min = 1, long max = 1L << 40, [CallerMemberName] string name = "") =>
        (long)Read(new(name, value, value, min, max, IsWhole: true));

    public double Factor(double value, double min, double max, [CallerMemberName] string name = "") =>
        Read(new(name, value, value, min, max, IsWhole: false));

    /// <summary>Whether a method is on, as 1 or 0, so that a benchmark can show what it gains.</summary>
    public bool Switch(bool value, [CallerMemberName] string name = "") => Count(value ? 1 : 0, 0, 1, name) == 1;

    public void RequireAllUsed()
    {
        foreach (var (name, _) in changes)
        {
            if (!entries.Exists(entry => entry.Name == name))
                throw new ArgumentException($"there is no tuning value '{name}'");
        }
    }

    private double Read(TuningEntry entry)
    {
        Debug.Assert(entry.Min <= entry.Default && entry.Default <= entry.Max);
        foreach (var (name, value) in changes)
        {
            if (name != entry.Name) continue;
            bool fits = value >= entry.Min && value <= entry.Max && (!entry.IsWhole || double.IsInteger(value));
            string kind = entry.IsWhole ? "a whole number" : "a number";
            if (!fits) throw new ArgumentException($"{name} must be {kind} from {entry.Min} to {entry.Max}");
            entry = entry with { Value = value };
        }
        entries.Add(entry);
        return entry.Value;
    }
}
