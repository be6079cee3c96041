using Isomer.Structures.Symmetry;

namespace Isomer.Cli;

internal static class SymmetrySettings
{
    private static readonly Setting Mode = Setting.Choice<SymmetryMode>(
        "symmetry", "How to use symmetry.");

    private static readonly Setting Move = Setting.Choice<OrbitMove>(
        "orbit-move", "Which symmetry greedy search applies.");

    private static readonly Setting Canonical = new("canonical", "List only one of symmetric solutions.");

    public static Setting[] All => [Mode, Move, Canonical];

    public static SymmetryOptions Read(Settings settings) => new()
    {
        Mode = settings.Choice<SymmetryMode>(Mode),
        Move = settings.Choice<OrbitMove>(Move),
        IsCanonical = settings.IsOn(Canonical),
        IsReported = settings.IsOn(StandardSettings.Statistics) || settings.IsOn(StandardSettings.Verbose),
    };
}
