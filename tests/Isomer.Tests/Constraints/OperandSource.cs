using Isomer.Modeling;
using Isomer.Tests.Support;

namespace Isomer.Tests.Constraints;

/// <summary>
/// Makes the operands of a random constraint: distinct variables if plain, else also views, constants and repeats.
/// </summary>
internal sealed class OperandSource(Random random, bool isPlain, Strength strength)
{
    private const int MostAssignments = 3000;

    private readonly List<(Affine Operand, IntSet Domain)> made = [];
    private long assignments = 1;

    public ModelBuilder Builder { get; } = new();

    public Random Random => random;

    public bool IsPlain => isPlain;

    /// <summary>An operand whose values lie between two bounds.</summary>
    public Affine Int(int min = -3, int max = 4)
    {
        var reusable = made.FindAll(entry => entry.Domain.Min >= min && entry.Domain.Max <= max);
        if (!isPlain && reusable.Count > 0 && random.Chance(0.15)) return random.Pick(reusable).Operand;
        int first = random.Between(min, max), scale = isPlain ? 1 : random.Pick(1, 1, 1, -1, 2, -3);
        if (random.Chance(0.1)) return Affine.Constant(first);
        first = Math.Min(first, random.Between(min, max));

        bool allowsHoles = !isPlain || strength != Strength.Bounds;
        long[] values =
            [.. Enumerable.Range(0, Math.Max(random.Between(2, 6), (max - min) / 2)).Select(i =>
                first + ((long)i * Math.Abs(scale)))
            .Where(value => value == first || (value <= max && !(allowsHoles && random.Chance(0.15))))];
        if (assignments * values.Length > MostAssignments) return Affine.Constant(first);
        assignments *= values.Length;
        var operand =
            Builder.NewVariable(IntSet.Of(values).Preimage(scale, first)) with { Scale = scale, Offset = first };
        made.Add((operand, IntSet.Of(values)));
        return operand;
    }

    public Affine[] Ints(int count, int min = -3, int max = 4) => Seeds.Many(count, () => Int(min, max));

    public Condition Condition() =>
        random.Chance(0.6) ? Int(0, 1).IsTrue : Int().Compare(random.Pick(Enum.GetValues<Comparison>()),
            random.Between(-1, 2));

    /// <summary>The constraint as it is, half reified or reified.</summary>
    public Reifiable Guarded(Reifiable constraint) =>
        isPlain || random.Chance(0.3) ? constraint : constraint with
        {
            Guard = Condition(),
            IsEquivalence =
            random.Chance(0.5)
        };

    public Linear Sum(Affine[] operands, Relation relation, long unit = 1) =>
        Linear.Of(Seeds.Many(operands.Length, () =>
            (unit * random.Pick(1, 1, -1, -1, 2, -3, 5)) + (unit > 1 ? random.Next(2) : 0)),
            operands, relation, unit * random.Between(-4, 6));
}
