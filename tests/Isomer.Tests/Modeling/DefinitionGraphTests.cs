using System.Text.RegularExpressions;
using Isomer.Modeling;
using Isomer.Tests.Support;

namespace Isomer.Tests.Modeling;

[TestClass]
public sealed class DefinitionGraphTests
{
    /// <summary>Also for inputs that no solution has, and for every variable that a constraint could define.</summary>
    [TestMethod]
    public void ADefinitionGivesTheOnlyValueThatSatisfiesItsConstraint()
    {
        HashSet<Type> kinds = [];
        ForRandomModels((model, random) =>
        {
            foreach (var constraint in model.Constraints)
            {
                for (int variable = 1; variable < model.Domains.Length; variable++)
                {
                    if (Definition.Of(model, constraint, variable) is not { } definition) continue;
                    kinds.Add(constraint.GetType());
                    for (int trial = 0; trial < 10; trial++) AssertIsFunction(definition, model, random);
                }
            }
        });
        Type[] expected = [typeof(Linear), typeof(Parity), typeof(Maximum), typeof(Element), typeof(Arithmetic)];
        CollectionAssert.IsSubsetOf(expected.Append(typeof(Table)).ToList(), kinds.ToList());
    }

    [TestMethod]
    public void EachDefinitionComesAfterItsInputsAndHasAConstraintOfItsOwn()
    {
        int defined = 0;
        ForRandomModels((model, _) =>
        {
            var graph = new ModelIndex(model).Definitions;
            HashSet<int> known = [.. Enumerable.Range(0, model.Domains.Length).Where(x => !graph.IsDefined(x))];
            foreach (var definition in graph.Order)
            {
                Assert.IsTrue(definition.Inputs.All(known.Contains));
                Assert.IsTrue(known.Add(definition.Variable));
                Assert.AreSame(definition, graph.DefinitionOf(definition.Variable));
            }
            Assert.HasCount(model.Domains.Length, known);
            Assert.AreEqual(graph.Order.Length, Enumerable.Range(0, model.Constraints.Length).Count(graph.IsDefining));
            defined += graph.Order.Length;
        });
        Assert.IsGreaterThan(100, defined);
    }

    [TestMethod]
    public void UnboundedAuxiliariesAreDefinedAndAPermutationIsNot()
    {
        var model = new ModelBuilder();
        var square = model.NewVariable(IntSet.All);
        var looked = model.NewVariable(IntSet.All);
        var x = Seeds.Many(3, () => model.NewVariable(IntSet.Range(1, 3)));
        var gap = model.NewVariable(IntSet.All);
        foreach (var operand in x) model.Show(operand);
        model.Add(new AllDifferent(x));
        model.Add(Linear.Of([1, 1, 1], x, Relation.Equal, 6));
        model.Add(new Table([square, looked], [1, 70, 4, 70, 9, 90]));
        model.Add(new Arithmetic(Operation.Times, gap, gap, square));
        model.Add(Linear.Of([1, -1, -1], [x[0], x[1], gap], Relation.Equal, 0));

        var order = new ModelIndex(model.Build()).Definitions.Order;
        long[] values = [0, 0, 0, 1, 3, 2, 0];
        Assert.IsTrue(order.All(definition => definition.TryApply(values)));
        CollectionAssert.AreEqual(new long[] { 0, 4, 70, 1, 3, 2, -2 }, values);
        Assert.HasCount(3, order);
    }

    [TestMethod]
    public void ACycleIsBrokenAtTheModellersVariable()
    {
        var model = new ModelBuilder();
        var ring = Seeds.Many(2, () => model.NewVariable(IntSet.Range(0, 9)));
        model.Add(new Maximum([ring[0], Affine.Constant(3)], ring[1]));
        model.Add(new Maximum([ring[1], Affine.Constant(4)], ring[0]));
        foreach (var shown in ring)
        {
            var graph = new ModelIndex(model.Build() with { Shown = [shown.Variable] }).Definitions;
            Assert.HasCount(1, graph.Order);
            Assert.IsFalse(graph.IsDefined(shown.Variable));
        }
    }

    [TestMethod]
    public void ALongChainIsDefinedFromItsShownEnd()
    {
        var model = new ModelBuilder();
        var chain = Seeds.Many(50_000, () => model.NewVariable(IntSet.All));
        model.Show(chain[^1]);
        for (int i = 1; i < chain.Length; i++) model.Add(new Maximum([chain[i] + 1, Affine.Constant(0)], chain[i - 1]));
        long[] values = new long[chain.Length + 1];
        Definition.Evaluate(new ModelIndex(model.Build()).Definitions.Order, values);
        Assert.AreEqual(chain.Length - 1, chain[0].ValueIn(values));
    }

    private static void ForRandomModels(Action<Model, Random> check) => Seeds.ForEach(300, random =>
    {
        string[] kinds = ["int_.*reif", "int_lin_eq$", "xor", "var_int_element", "maximum", "times|pow|div", "table"];
        string Name(string kind) => random.Pick(Definitions.Names.Where(name => Regex.IsMatch(name, kind)).ToList());
        var source = new RandomFlatZinc(random, 4, 2, 0);
        for (int i = 0; i < 4; i++)
            source.ConstrainSatisfiably(() => Definitions.Draw(Name(random.Pick(kinds)), source));
        var model = Solve.Read(source.Items + "solve satisfy;").Model;
        check(model with { Shown = [.. model.Shown.Where(_ => random.Chance(0.5))] }, random);
    });

    private static void AssertIsFunction(Definition definition, Model model, Random random)
    {
        long[] values = Array.ConvertAll(model.Domains, domain => random.Pick(domain.Values.ToArray()));
        long[] computed = definition.TryApply(values) ? [values[definition.Variable]] : [];
        var satisfying = model.Domains[definition.Variable].Values.Where(value =>
        {
            values[definition.Variable] = value;
            return SolutionChecker.Holds(definition.Constraint, values);
        });
        CollectionAssert.AreEqual(satisfying.ToArray(), computed);
    }
}
