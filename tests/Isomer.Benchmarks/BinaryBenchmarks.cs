using System.CommandLine;

namespace Isomer.Benchmarks;

internal static class BinaryBenchmarks
{
    public static IEnumerable<Command> Commands() => [];
}
