using System.Text.RegularExpressions;
using Isomer.FlatZinc;
using Isomer.Tests.Floats;
using Isomer.Tests.Support;

namespace Isomer.Tests.Solving;

/// <summary>Whole models, from FlatZinc text to printed solutions, against brute force.</summary>
[TestClass]
public sealed class RandomModelTests
{
    public static IEnumerable<string> ConstraintNames => Definitions.Names;

    [TestMethod]
    public void EveryConstraintHasADefinitionToTestAgainst() =>
        CollectionAssert.AreEquivalent(new Builtins().Names.ToList(), Definitions.Names.Concat(RandomFloatModel.Names)
            .ToList());

    [TestMethod]
    [DynamicData(nameof(ConstraintNames))]
    public void ConstraintMatchesItsDefinition(string name) => Seeds.ForEach(50, random =>
    {
        var model = name.Contains("set", StringComparison.Ordinal) ? new RandomFlatZinc(random, 1, 1, 3)
            : name.Contains("bool", StringComparison.Ordinal) ? new RandomFlatZinc(random, 1, 7, 0)
            : new RandomFlatZinc(random, 4, 1, 0);
        model.ConstrainSatisfiably(() => Definitions.Draw(name, model));
        model.Verify();
    });

    [TestMethod]
    [DataRow("", 3, 3, 2)]
    [DataRow("^(?!.*set)", 5, 3, 0)]
    [DataRow("^int_(eq|ne|le|lt)|^bool(_eq|_not|_clause|2int)|set_in_", 3, 6, 0)]
    [DataRow("^int_lin|^int_(times|max|abs|div|mod)|element$|^fzn", 6, 1, 0)]
    public void MixedModelsMatchBruteForce(string namePattern, int integers, int booleans, int sets)
    {
        string[] names = [.. Definitions.Names.Where(name => Regex.IsMatch(name, namePattern))];
        Seeds.ForEach(500, random =>
        {
            var model = new RandomFlatZinc(random, integers, booleans, sets);
            for (int count = random.Between(2, 9); count > 0; count--)
                model.ConstrainSatisfiably(() => Definitions.Draw(random.Pick(names), model));
            model.Verify();
        });
    }

    [TestMethod]
    public void ModelsWithUnboundedVariablesMatchBruteForce()
    {
        string[] names = [.. Definitions.Names.Where(name => Regex.IsMatch(name, "^(int|array_.*int|fzn_.*[^l]$)"))];
        Seeds.ForEach(600, random =>
        {
            var model = new RandomFlatZinc(random, 4, 1, 0, hidesBounds: true);
            for (int count = random.Between(1, 3); count > 0; count--)
                model.ConstrainSatisfiably(() => Definitions.Draw(random.Pick(names), model));
            model.Verify();
        });
    }
}
