using Isomer.Search;

namespace Isomer.Symmetry;

internal static class SymmetryAnalysis
{
    public static void Prepare(SearchSetup setup, SymmetryOptions options) => _ = (setup, options);
}
