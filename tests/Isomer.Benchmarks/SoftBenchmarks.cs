using System.CommandLine;

namespace Isomer.Benchmarks;

internal static class SoftBenchmarks
{
    public static IEnumerable<Command> Commands() => [];
}
