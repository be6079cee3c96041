using Isomer.Symmetry;

namespace Isomer.Cli;

internal static class SymmetrySettings
{
    public static IReadOnlyList<Setting> All { get; } = [];

    public static SymmetryOptions Read(Settings settings) => settings is null ? new() : new();
}
