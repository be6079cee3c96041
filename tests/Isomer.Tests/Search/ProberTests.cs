using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Search;
using Isomer.Tests.Support;

namespace Isomer.Tests.Search;

[TestClass]
public sealed class ProberTests
{
    [TestMethod]
    public void FindsTheBoundThatBothValuesGive()
    {
        var kernel = new Kernel();
        var encoding = ModelPosting.Post(kernel, Solve.Read("""
            var 0..99: x; var 5..9: y; var 7..9: z; var bool: b;
            constraint int_le_imp(y, x, b); constraint int_lt_reif(x, z, b); solve satisfy;
            """).Model);
        ProbeAll(kernel);
        Assert.AreEqual(5, kernel.Store.Min(encoding.View(1)));
    }

    [TestMethod]
    public void LosesNoSolution() => Seeds.ForEach(300, random =>
    {
        var source = new RandomFlatZinc(random, 3, 5, 0);
        string[] names = ["int_lin_le_reif", "int_eq_reif", "int_lt_imp", "bool_clause", "bool_clause_reif", "int_max"];
        for (int i = 0; i < 7; i++) source.ConstrainSatisfiably(() => Definitions.Draw(random.Pick(names), source));
        var (model, kernel) = (Solve.Read(source.Items + "solve satisfy;").Model, new Kernel());
        var encoding = ModelPosting.Post(kernel, model);
        ProbeAll(kernel);
        foreach (long[] values in source.Solutions())
            Assert.IsTrue(!kernel.IsRefuted
                && values.Index().All(entry => kernel.Store.Contains(encoding.View(entry.Index + 1), entry.Item)),
                source.Items);
    });

    private static void ProbeAll(Kernel kernel)
    {
        for (var prober = new Prober(kernel); !kernel.IsRefuted && !prober.IsDone;)
        {
            if (kernel.Propagate()) prober.Run(1000);
            else kernel.Learn();
        }
    }
}
