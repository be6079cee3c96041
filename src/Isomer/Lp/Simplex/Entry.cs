namespace Isomer.Lp.Simplex;

/// <summary>A nonzero of a sparse vector.</summary>
internal readonly record struct Entry(int Index, double Value);
