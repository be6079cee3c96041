using Isomer.Modeling;
using Isomer.Tests.Support;

namespace Isomer.Tests.Modeling;

[TestClass]
public sealed class SolutionCheckerTests
{
    [TestMethod]
    public void AcceptsExactlyTheSolutionsOfEachConstraint()
    {
        foreach (string name in Definitions.Names)
        {
            Seeds.ForEach(10, random =>
            {
                var source = new RandomFlatZinc(random, 2, 2, 1);
                source.ConstrainSatisfiably(() => Definitions.Draw(name, source));
                var model = Solve.Read(source.Items + "solve satisfy;").Model;
                int accepted =
                    BruteForce.Assignments(model).Count(values => SolutionChecker.FindViolation(model, values) is null);
                Assert.AreEqual(source.Solutions().Count(), accepted, source.Items);
            });
        }
    }
}
