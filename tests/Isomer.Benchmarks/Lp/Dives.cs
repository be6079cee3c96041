using System.Diagnostics;
using Isomer.Lp.Simplex;

namespace Isomer.Benchmarks.Lp;

/// <summary>
/// Warm solves as a search makes them: each node rounds a fractional column and fixes some others, as propagation
/// would, and a leaf jumps back a few levels without restoring a basis.
/// </summary>
internal sealed class Dives(MpsModel model, LinearProgram program)
{
    private readonly Random random = new(1);
    private readonly Stack<(int Column, double Lower, double Upper)> trail = [];
    private readonly Stack<int> levels = [];
    private readonly int[] fractional = new int[model.Rows.Length];
    private double incumbent = double.PositiveInfinity;

    public static void Print(IEnumerable<FileInfo> files, long work, bool keepPerturbation)
    {
        Console.WriteLine("program        rows columns   solves  pivots/solve  µs/solve  µs/pivot  ns/unit  failed");
        var times = new List<double>();
        foreach (var file in files)
        {
            var model = MpsReader.Read(file.FullName);
            var program = model.Relax();
            program.KeepsPerturbation = keepPerturbation;
            if (program.Solve(workLimit: 10 * work) != LpStatus.Optimal) continue;
            string name = Path.GetFileNameWithoutExtension(file.Name);
            Console.Write($"{name,-12} {program.RowCount,6} {program.ColumnCount,7}");
            times.Add(new Dives(model, program).Run(work));
        }
        if (times.Count > 0) Console.WriteLine($"µs/solve, geometric mean: {Math.Exp(times.Average(Math.Log)):F2}");
    }

    private double Run(long work)
    {
        long firstWork = program.Work, firstPivot = program.Iterations, ticks = 0;
        int solves = 0, failures = 0;
        var status = LpStatus.Optimal;
        for (; program.Work < firstWork + work && solves < 100_000; solves++)
        {
            if (status != LpStatus.Optimal || !Branch()) Backjump();
            long start = Stopwatch.GetTimestamp();
            status = program.Solve(workLimit: work, cutoff: incumbent);
            ticks += Stopwatch.GetTimestamp() - start;
            if (status == LpStatus.Failed) failures++;
        }
        double microseconds = 1e6 * ticks / Stopwatch.Frequency, pivots = program.Iterations - firstPivot;
        Console.WriteLine(
            $" {solves,8} {pivots / solves,13:F1} {microseconds / solves,9:F1} {microseconds / pivots,9:F2}"
            + $" {1e3 * microseconds / (program.Work - firstWork),8:F1} {failures,7}");
        return microseconds / solves;
    }

    private bool Branch()
    {
        int count = 0;
        for (int position = 0; position < fractional.Length; position++)
        {
            int basic = program.BasicVariable(position);
            if (basic < 0 || !model.Columns[basic].IsInteger) continue;
            if (Math.Abs(program.Value(basic) - Math.Round(program.Value(basic))) > 1e-5) fractional[count++] = basic;
        }
        if (count == 0)
        {
            incumbent = Math.Min(incumbent, program.Objective);
            return false;
        }
        int column = fractional[random.Next(count)];
        double value = program.Value(column);
        var (lower, upper) = program.Bounds(column);
        levels.Push(trail.Count);
        trail.Push((column, lower, upper));
        if (random.NextDouble() < value - Math.Floor(value)) program.SetBounds(column, Math.Ceiling(value), upper);
        else program.SetBounds(column, lower, Math.Floor(value));
        for (int k = 0; k < model.Columns.Length / 20; k++) FixIfCostly(random.Next(model.Columns.Length));
        return true;
    }

    private void FixIfCostly(int column)
    {
        var (lower, upper) = program.Bounds(column);
        if (!model.Columns[column].IsInteger || lower == upper || program.ReducedCost(column) < 1e-4) return;
        trail.Push((column, lower, upper));
        program.SetBounds(column, lower, lower);
    }

    private void Backjump()
    {
        int jump = random.Next(20) == 0 ? levels.Count : 1 + random.Next(4), kept = trail.Count;
        for (; jump > 0 && levels.Count > 0; jump--) kept = levels.Pop();
        while (trail.Count > kept)
        {
            var (column, lower, upper) = trail.Pop();
            program.SetBounds(column, lower, upper);
        }
    }
}
