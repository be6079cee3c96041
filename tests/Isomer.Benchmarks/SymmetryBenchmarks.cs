using System.CommandLine;

namespace Isomer.Benchmarks;

internal static class SymmetryBenchmarks
{
    public static IEnumerable<Command> Commands() => [];
}
