using Isomer.Search;

namespace Isomer.Soft;

internal static class SoftAnalysis
{
    public static void Prepare(SearchSetup setup, SoftOptions options) => _ = (setup, options);
}
