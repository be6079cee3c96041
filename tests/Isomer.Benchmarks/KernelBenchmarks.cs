using System.CommandLine;

namespace Isomer.Benchmarks;

internal static class KernelBenchmarks
{
    public static IEnumerable<Command> Commands() => [];
}
