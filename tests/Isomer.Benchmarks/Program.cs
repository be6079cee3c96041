using System.CommandLine;
using Isomer.Benchmarks;
using Isomer.Benchmarks.Lp;

var root = new RootCommand("Isomer's benchmarks. Run them from the repository's root, in the Release configuration.");
Command[] benchmarks =
[
    .. KernelBenchmarks.Commands(), .. RaceBenchmarks.Commands(), .. DistanceBenchmarks.Commands(),
    .. BinaryBenchmarks.Commands(), .. SymmetryBenchmarks.Commands(), .. SoftBenchmarks.Commands(),
    .. LpBenchmarks.Commands(), .. ThreadBenchmarks.Commands(),
];
foreach (var benchmark in benchmarks) root.Add(benchmark);
return root.Parse(args).Invoke();
