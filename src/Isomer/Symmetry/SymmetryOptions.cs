namespace Isomer.Symmetry;

internal sealed record SymmetryOptions;
