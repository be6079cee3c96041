using System.CommandLine;
using Isomer.FlatZinc;
using Isomer.Presolve;
using Isomer.Search;

namespace Isomer.Benchmarks;

/// <summary>What the kernel costs apart from its search.</summary>
internal static class KernelBenchmarks
{
    public static IEnumerable<Command> Commands()
    {
        var startUp = new Command("start-up", "The whole process on a trivial model, with the published executable.");
        startUp.SetAction(_ => StartUp());
        var scaling = new Command(
            "scaling", "Reading and building a model and one ten times its size, with the published executable.");
        scaling.SetAction(_ => Scaling());
        var file = new Argument<FileInfo>("model.fzn");
        var allocation = new Command("allocation", "Bytes that the kernel allocates as its search goes on.") { file };
        allocation.SetAction(parsed => Allocation(parsed.GetRequiredValue(file)));
        return [startUp, scaling, allocation];
    }

    private static void StartUp()
    {
        double[] times = [.. Enumerable.Range(0, 201)
            .Select(_ => Programs.Run(Programs.Published, "flatzinc-samples/send-more-money.fzn").Milliseconds)
            .Order()];
        Console.WriteLine($"median of {times.Length} runs: {times[times.Length / 2]:0.0} ms");
    }

    private static void Scaling()
    {
        string path = Path.GetTempFileName();
        foreach (int size in (int[])[20_000, 200_000])
        {
            File.WriteAllLines(path, ChainModel(size));
            string[] outputs =
                [.. Enumerable.Range(0, 5).Select(_ => Programs.Run(Programs.Published, "-s", path).Output)];
            Console.WriteLine(
                $"{new FileInfo(path).Length / 1e6:0.0} MB: {outputs.Min(output => Programs.Statistic(output, "initTime")):0.00} s, "
                + $"{outputs.Min(output => Programs.Statistic(output, "peakMem")):0} MB of memory");
        }
        File.Delete(path);
    }

    private static void Allocation(FileInfo file)
    {
        using var input = file.OpenRead();
        var model = Presolver.Run(FlatZincReader.Read(input).Model)!.Model;
        var search = new TreeSearch(
            new SearchContext(model, new Incumbent(model.Objective, _ => true)) { IgnoresAnnotations = true });
        for (var (slice, outcome) = (0, SearchOutcome.Unfinished); slice < 12
            && outcome == SearchOutcome.Unfinished; slice++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            outcome = search.Run(100_000_000);
            long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
            Console.WriteLine($"{search.Statistics.Conflicts,10} conflicts {bytes,12} bytes");
        }
    }

    /// <summary>The usual mix of flattened constraints, each on a few nearby variables.</summary>
    private static IEnumerable<string> ChainModel(int size)
    {
        var places = Enumerable.Range(0, size);
        return places.SelectMany(
            i => (string[])[$"var 0..100: x{i};", $"var bool: b{i};", $"var bool: c{i};", $"var 0..1: n{i};"])
            .Concat(places.Skip(3).SelectMany(i => (string[])
            [
                $"constraint int_lin_le_reif([1, -1], [x{i - 1}, x{i}], 5, b{i});", $"constraint int_eq_reif(x{i}, {i % 50}, c{i});",
                $"constraint bool2int(c{i}, n{i});", $"constraint bool_clause([b{i}, c{i - 1}], [c{i - 2}]);",
                $"constraint int_lin_le([2, 3, 40], [x{i - 2}, x{i - 3}, n{i}], 400);",
            ]))
            .Append("solve satisfy;");
    }
}
