using System.CommandLine;
using Isomer.Binary;

namespace Isomer.Cli;

internal static class BinarySettings
{
    public static IReadOnlyList<Setting> All { get; } = [];

    public static BinaryOptions Read(Settings settings) => settings is null ? new() : new();

    public static IEnumerable<Command> Generators() => [];
}
