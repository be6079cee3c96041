using System.CommandLine;
using Isomer.Soft;

namespace Isomer.Cli;

internal static class SoftSettings
{
    public static IReadOnlyList<Setting> All { get; } = [];

    public static SoftOptions Read(Settings settings) => settings is null ? new() : new();

    public static IEnumerable<Command> Generators() => [];
}
