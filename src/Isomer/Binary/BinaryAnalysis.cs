using Isomer.Search;

namespace Isomer.Binary;

internal static class BinaryAnalysis
{
    public static void Prepare(SearchSetup setup, BinaryOptions options) => _ = (setup, options);
}
