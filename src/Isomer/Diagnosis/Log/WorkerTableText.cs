using static System.FormattableString;

namespace Isomer.Diagnosis;

/// <summary>The table of what each worker cost and gained.</summary>
internal static class WorkerTableText
{
    /// <summary>The titles, and a row for each worker. Without an objective there are no gains or bounds.</summary>
    public static string[][] Cells(WorkerSummary[] workers, bool optimises)
    {
        double total = Math.Max(double.Epsilon, workers.Sum(worker => worker.Time.TotalSeconds));
        string[] titles = ["worker", "time", "share", "work", "solutions", "objective gain", "bounds", "bound gain"];
        int columns = optimises ? titles.Length : Array.IndexOf(titles, "solutions") + 1;
        return [.. workers.Select(Row).Prepend(titles).Select(row => row[..columns])];

        string[] Row(WorkerSummary worker) =>
        [
            worker.Name,
            Invariant($"{worker.Time.TotalSeconds:0.00}s"),
            Invariant($"{100 * worker.Time.TotalSeconds / total:0}%"),
            Invariant($"{worker.Work:N0}"),
            Invariant($"{worker.Solutions}"),
            Invariant($"{worker.ObjectiveGain:G9}"),
            Invariant($"{worker.Bounds}"),
            Invariant($"{worker.BoundGain:G9}"),
        ];
    }

    public static IEnumerable<string> Lines(WorkerSummary[] workers, bool optimises)
    {
        if (workers.Length == 0) return [];
        string[][] cells = Cells(workers, optimises);
        int[] widths = [.. cells[0].Select((_, column) => cells.Max(row => row[column].Length))];
        return cells.Select(row => string.Join("  ", row.Select(Pad)));

        string Pad(string cell, int column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]);
    }
}
