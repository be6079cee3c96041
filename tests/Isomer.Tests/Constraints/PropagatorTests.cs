using Isomer.Modeling;
using Isomer.Tests.Support;

namespace Isomer.Tests.Constraints;

[TestClass]
public sealed class PropagatorTests
{
    private const int Cases = 600;

    [TestMethod]
    public void SumAtMost() =>
        Harness.Check(Cases, Strength.Bounds, s => s.Guarded(s.Sum(s.Ints(s.Random.Between(0, 5)), Relation.AtMost)));

    [TestMethod]
    public void FloatSums() => Harness.Check(
        Cases, Strength.None, s => Seeds.Many<Constraint>(s.Random.Between(1, 2), () =>
    {
        var terms = Seeds.Many(s.Random.Between(1, 3), () =>
            new FloatTerm(Tenths(s), s.Random.Pick(1, -1, 2.5, -0.3, Math.PI)));
        var relation = s.Random.Pick(FloatRelation.AtMost, FloatRelation.Less, FloatRelation.Equal);
        // The checker would take a tie with a rounding error for less.
        double constant =
            relation == FloatRelation.Less ? s.Random.Pick(-1, 3) * Math.Sqrt(0.02) : s.Random.Between(-4, 4) / 2.0;
        return new FloatSum(terms, relation, constant)
        {
            Guard =
            s.Random.Chance(0.5) ? s.Condition() : Condition.True
        };
    }));

    [TestMethod]
    public void FloatFunctions() => Harness.Check(Cases, Strength.None, s =>
        new FloatFunction(s.Random.Pick([FloatOperation.Times, FloatOperation.Power,
            .. Enum.GetValues<FloatOperation>()]),
            new Real(s.Int(), s.Random.Pick(1, 2)), new Real(s.Int(), 1), new Real(s.Int(-8, 8), s.Random.Pick(1, 4))));

    [TestMethod]
    public void SumsBeyond64Bits() => Harness.Check(Cases, Strength.ForwardBounds, s =>
        s.Guarded(s.Sum(s.Ints(s.Random.Between(1, 3), -9, 9), s.Random.Pick(Enum.GetValues<Relation>()),
            unit: 1L << 57)));

    [TestMethod]
    public void SumEqual() => Harness.Check(Cases, Strength.ForwardChecking, s =>
        s.Guarded(s.Sum(s.Ints(s.Random.Between(1, 4)), Relation.Equal) with
        {
            PrefersDomainPropagation =
            s.Random.Chance(0.5)
        }));

    [TestMethod]
    public void SumEqualWithUnitCoefficients() => Harness.Check(Cases / 2, Strength.Bounds, s =>
        Linear.Of(Seeds.Many(4, () => s.Random.Pick(1L, -1L)), s.Ints(4), Relation.Equal, s.Random.Between(-3, 3)));

    [TestMethod]
    public void WideSumAtMost() => Harness.Check(Cases / 2, Strength.Bounds, s =>
        s.Sum(s.Ints(3, -9, 9), Relation.AtMost, unit: 1L << 57));

    [TestMethod]
    public void AllDifferentByValue() => Harness.Check(Cases / 2, Strength.ForwardChecking, s =>
        new AllDifferent(s.Ints(4, 0, 5)) { PrefersValuePropagation = true });

    [TestMethod]
    public void LongAllDifferentWithoutLiterals() => Harness.Check(
        Cases / 4,
        Tuning.With(
            ("LongAllDifferent", 0), ("LargestEncodedDistinctDomain", 0),
            ("HallIntervalReward", 0), ("HallIntervalWorkShare", 0.001)),
        s => new AllDifferent(s.Ints(3, 0, 20)));

    [TestMethod]
    public void TabulatedEquation() => Harness.Check(Cases, Strength.Domain, s =>
        Linear.Of([3, 1, -1], [NewRange(s, 0, 2), NewRange(s, 1, 3), NewRange(s, 0, s.Random.Between(4, 10))],
            Relation.Equal, 0) with
        { PrefersDomainPropagation = true });

    [TestMethod]
    public void SumNotEqual() =>
        Harness.Check(Cases, Strength.Bounds, s => s.Guarded(s.Sum(s.Ints(s.Random.Between(0, 4)), Relation.NotEqual)));

    [TestMethod]
    public void NotEqualOnWideDomains() => Harness.Check(Cases / 4, Strength.Bounds, s =>
        s.Guarded(Linear.Difference(s.Int(-10, 30), s.Int(-10, 30), Relation.NotEqual, s.Random.Between(-1, 1))));

    [TestMethod]
    public void NotEqualWithLiterals() => Harness.Check(Cases / 10, Strength.Domain, s =>
        Linear.Difference(NewRange(s, 0, s.Random.Between(5, 20)), NewRange(s, 3, 25), Relation.NotEqual, 1));

    [TestMethod]
    public void NotEqualWithoutLiterals() => Harness.Check(2, Strength.Bounds, s =>
        Linear.Difference(NewRange(s, 0, 14), NewRange(s, 0, 1100), Relation.NotEqual));

    [TestMethod]
    public void DifferenceGraph() => Harness.Check(Cases, Strength.Bounds, s =>
    {
        var nodes = Seeds.Many(s.Random.Between(2, 3), () => NewRange(s, 0, 12));
        var guards = Seeds.Many(s.Random.Between(1, 2), () => NewRange(s, 0, 1).IsTrue);
        guards = s.IsPlain ? [Condition.True] : [.. guards, Condition.True];
        Affine Node() => s.Random.Pick(nodes);
        return Seeds.Many<Constraint>(4,
            () => Linear.Difference(Node(), Node(), Relation.AtMost, s.Random.Between(-2, 1)) with
            {
                Guard = s.Random.Pick(guards),
                IsEquivalence = s.Random.Chance(0.3),
            });
    });

    [TestMethod]
    public void CyclesThatCreep() => Harness.Check(8, Strength.ForwardBounds, s =>
    {
        var (x, y, length, guard) = (NewRange(s, 0, 130), NewRange(s, 0, 130), NewRange(s, -1, 1), NewRange(s, 0, 1));
        Constraint back = s.Random.Next(3) switch
        {
            0 => new Maximum([y, Affine.Constant(3)], x),
            1 => new Element(guard + 1, [Affine.Constant(3), y], x),
            _ => Linear.Difference(y, x, Relation.AtMost),
        };
        return [Linear.Of([1, 1, -1], [x, length, y], Relation.AtMost, 0) with { Guard = guard.IsTrue }, back];
    });

    [TestMethod]
    public void Clause() =>
        Harness.Check(Cases, Strength.Domain, s =>
            s.Guarded(new Clause(Seeds.Many(s.Random.Between(0, 4), s.Condition))));

    [TestMethod]
    public void CliquesOfExclusions() => Harness.Check(20, Strength.Domain, s =>
    {
        var literals = Seeds.Many(11, () => NewRange(s, 0, 1).IsTrue);
        return [.. literals.SelectMany((a, i) =>
            literals.Take(i).Where(_ => s.Random.Chance(0.96)).Select(b => new Clause(!a, !b)))];
    });

    [TestMethod]
    public void Parity() => Harness.Check(Cases, Strength.Domain, s =>
        s.Guarded(new Parity(Seeds.Many(s.Random.Between(1, 8), s.Condition))) with { IsEquivalence = false });

    [TestMethod]
    [DataRow(8, true)]
    [DataRow(600, false)]
    public void Membership(int span, bool byValue) => Harness.Check(Cases / 4, Filtering(byValue), s =>
    {
        var runs = Seeds.Many(4, () => (long)s.Random.Next(span)).Select(min =>
            new Interval(min, min + (span / 8) - 1));
        return s.Guarded(new Membership(s.Int(0, span), IntSet.Of(runs)));
    });

    [TestMethod]
    public void Product() =>
        Harness.Check(3 * Cases, Strength.ForwardBounds, s =>
            new Arithmetic(Operation.Times, s.Int(-4, 4), s.Int(-4, 4), s.Int(-12, 12)));

    [TestMethod]
    public void Power() =>
        Harness.Check(2 * Cases, Strength.None, s =>
            new Arithmetic(Operation.Power, s.Int(-2, 4), s.Int(-2, 4), s.Int(-8, 30)));

    [TestMethod]
    public void Maximum() =>
        Harness.Check(Cases, Strength.Bounds, s => new Maximum(s.Ints(s.Random.Between(1, 4)), s.Int()));

    [TestMethod]
    public void Element() =>
        Harness.Check(2 * Cases, Strength.Bounds, s => new Element(s.Int(1, 3), s.Ints(3), s.Int()));

    [TestMethod]
    public void AllDifferent() =>
        Harness.Check(2 * Cases, Strength.Bounds, s => new AllDifferent(s.Ints(s.Random.Between(2, 6), 0, 6)));

    [TestMethod]
    public void LexOrder() => Harness.Check(Cases, Strength.Bounds, s =>
    {
        int length = s.Random.Between(1, 4);
        return new Lex(s.Ints(length, 0, 3), s.Ints(length, 0, 3), s.Random.Chance(0.5));
    });

    [TestMethod]
    public void Cardinality() => Harness.Check(Cases, Strength.ForwardChecking, s =>
        new Cardinality(s.Ints(4, 0, 3), Seeds.Many(3, () => (long)s.Random.Next(4)),
            s.Ints(3, 0, 3))
        { PrefersDomainPropagation = s.Random.Chance(0.5) });

    [TestMethod]
    public void Matching() =>
        Harness.Check(Cases, Strength.Domain,
            s => new AllDifferent(s.Ints(s.Random.Between(3, 6), 0, 5)) { PrefersDomainPropagation = true });

    [TestMethod]
    public void Flow() => Harness.Check(Cases, Strength.Domain, s =>
        new Cardinality(s.Ints(5, 0, 3), [0, 1, 3],
            Seeds.Many(3, () => Affine.Constant(s.Random.Next(3))))
        { PrefersDomainPropagation = true });

    [TestMethod]
    public void Circuit() => Harness.Check(Cases / 6, Strength.ForwardChecking, s =>
    {
        int nodes = s.Random.Between(2, 6);
        double loopChance = s.Random.Pick(0, 0.7);
        Affine[] successors =
            [.. Enumerable.Range(0, nodes).Select(node => s.Builder.NewVariable(IntSet.Of(Enumerable.Range(0, nodes)
            .Where(next => next == (node + 1) % nodes || s.Random.Chance(next == node ? loopChance : 0.6))
            .Select(next => (long)next))))];
        return [new AllDifferent(successors), new Circuit(successors)];
    });

    [TestMethod]
    public void Disjunctive() => Harness.Check(Cases, Strength.ForwardBounds, s =>
    {
        Affine Size(int min, int max) =>
            s.Random.Chance(0.15) ? s.Int(0, max) : Affine.Constant(s.Random.Between(min, max));
        return new Cumulative(Seeds.Many(4, () => new Job(s.Int(0, 12), Size(1, 4), Size(2, 3))),
            Affine.Constant(s.Random.Between(3, 5)));
    });

    [TestMethod]
    public void Table() => Harness.Check(Cases, Strength.Domain, s =>
    {
        int arity = s.Random.Between(1, 4);
        return new Table(s.Ints(arity, 0, 3),
            Seeds.Many(arity * s.Random.Between(0, 5 * arity * arity), () => (long)s.Random.Next(4)));
    });

    [TestMethod]
    [DataRow(6, 0.0)]
    [DataRow(5, 0.4)]
    [DataRow(24, 0.1)]
    public void Cumulative(int horizon, double variableShare) => Harness.Check(Cases, Strength.ForwardBounds, s =>
    {
        Affine Size(int min, int max) =>
            s.Random.Chance(variableShare) ? s.Int(0, max) : Affine.Constant(s.Random.Between(min, max));
        var capacity = Size(2, 4);
        return new Cumulative(Seeds.Many(s.Random.Between(2, 4),
            () => new Job(s.Int(0, horizon), Size(1, s.Random.Pick(2, (horizon / 2) + 1)), Size(1, 3))), capacity);
    });

    [TestMethod]
    public void ElementOfEntriesWithLiterals() => Harness.Check(Cases, Strength.ForwardBounds, s =>
    {
        var entries = s.Ints(3, 0, 4);
        return [new Element(s.Int(1, 3), entries, s.Int(-1, 5)), new AllDifferent(entries)];
    });

    [TestMethod]
    public void ResourcesWithJobsInCommon() => Harness.Check(Cases, Strength.ForwardBounds, s =>
    {
        Affine Size(int max) => s.Random.Chance(0.3) ? s.Int(0, max) : Affine.Constant(s.Random.Between(1, max));
        var jobs = Seeds.Many(3, () => (Start: s.Int(0, 6), Duration: Size(3)));
        return Seeds.Many<Constraint>(2, () => new Cumulative(
            [.. jobs.OrderBy(_ => s.Random.Next()).Select(job => new Job(job.Start, job.Duration, Size(2)))], Size(2)));
    });

    private static Strength Filtering(bool byValue) => byValue ? Strength.Domain : Strength.Bounds;

    private static Real Tenths(OperandSource source) => new(source.Int(), source.Random.Pick(1, 10));

    private static Affine NewRange(OperandSource source, int min, int max) =>
        source.Builder.NewVariable(IntSet.Range(min, max));
}
