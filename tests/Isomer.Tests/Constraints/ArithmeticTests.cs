using Isomer.Modeling;
using Isomer.Tests.Support;

namespace Isomer.Tests.Constraints;

[TestClass]
public sealed class ArithmeticTests
{
    private const int Cases = 200;

    [TestMethod]
    public void FixedPowers() => Harness.Check(Cases, Strength.ForwardBounds, s =>
        new Arithmetic(Operation.Power, s.Int(-4, 4), Affine.Constant(s.Random.Between(2, 5)), s.Int(-30, 30)));

    [TestMethod]
    public void Squares() => Harness.Check(Cases, Strength.None, s =>
    {
        var x = s.Int(-6, 6);
        return new Arithmetic(Operation.Times, x, x, s.Int(-3, 30));
    });

    [TestMethod]
    public void ProductsWithFewValues() => Harness.Check(Cases, Strength.None, s =>
    {
        int least = s.Random.Between(-60, 60);
        return new Arithmetic(Operation.Times, s.Int(-3, 16), s.Int(-12, 12), s.Int(least, least + 2));
    });

    [TestMethod]
    public void EquationsWithCommonFactors() =>
        Harness.Check(2 * Cases, Tuning.With((nameof(Tuning.NarrowestCongruentDomain), 3)), s =>
        {
            var operands = s.Ints(s.Random.Between(2, 3), -7, 7);
            long[] weights = Array.ConvertAll(operands, _ => s.Random.Pick(-9L, -6, -4, -1, 2, 3, 5, 6, 10));
            return Linear.Of(weights, operands, Relation.Equal, s.Random.Between(-12, 12));
        });
}
