using Isomer.Symmetry;

namespace Isomer.Cli;

internal static class SymmetrySettings
{
    private static readonly Setting Mode = Setting.Choice<SymmetryMode>(
        "symmetry", "Use symmetry: by lex constraints, by greedy or tree search in orbits, or by all that fit.");

    private static readonly Setting Move = Setting.Choice<OrbitMove>(
        "orbit-move", "The symmetry that greedy search applies: the best improvement, or the one that moves least.");

    private static readonly Setting Canonical =
        new("canonical", "When listing solutions, list only one of those that are symmetric to each other.");

    public static IReadOnlyList<Setting> All { get; } = [Mode, Move, Canonical];

    public static SymmetryOptions Read(Settings settings) => new()
    {
        Mode = settings.Choice<SymmetryMode>(Mode),
        Move = settings.Choice<OrbitMove>(Move),
        IsCanonical = settings.IsOn(Canonical),
        IsReported = settings.IsOn(StandardSettings.Statistics) || settings.IsOn(StandardSettings.Verbose),
    };
}
