using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Tests.Support;

namespace Isomer.Tests.Constraints;

/// <summary>What propagators find beyond any strength that the harness can state.</summary>
[TestClass]
public sealed class StrengthTests
{
    [TestMethod]
    [DataRow("var 1..9000: x; var 1..2: a; var 1..2: b; var 8999..9000: c; var 8999..9000: d; "
        + "constraint fzn_all_different_int([x, a, b, c, d]);", 3, 8998)]
    [DataRow("var 0..20: x; var 0..6: a; var 0..6: b; constraint fzn_cumulative([x, a, b], [2, 4, 4], [1, 1, 1], 1);",
        0, 20)]
    [DataRow("var 0..20: x; var 0..6: a; var 0..6: b; constraint fzn_cumulative([x, a, b], [3, 4, 4], [1, 1, 1], 1);",
        8, 20)]
    [DataRow("var 0..13: x; var 6..12: a; var 6..12: b; "
        + "constraint fzn_cumulative([x, a, b], [3, 4, 4], [2, 2, 2], 3);", 0, 5)]
    [DataRow("var 2..90: x; var 3..5: y; var 0..100: z; constraint int_pow(x, y, z);", 2, 4)]
    [DataRow("var -90..90: x; var 3..5: y; var 10..100: z; constraint int_times(x, y, z);", 2, 33)]
    public void FindsTheBounds(string items, int min, int max)
    {
        var kernel = new Kernel();
        var x = ModelPosting.Post(kernel, Solve.Read(items + "solve satisfy;").Model).View(1);
        Assert.IsTrue(kernel.Propagate());
        Assert.AreEqual(((long)min, (long)max), (kernel.Store.Min(x), kernel.Store.Max(x)));
    }
}
