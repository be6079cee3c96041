using Isomer.Modeling;

namespace Isomer.FlatZinc;

/// <summary>The arguments of a constraint or an annotation, each checked as it is asked for, and the model that they are for.</summary>
internal readonly struct Arguments(string name, Value[] values, ModelBuilder model, int line = 0)
{
    public string Name => name;

    public int Count => values.Length;

    public int Line => line;

    public ModelBuilder Model => model;

    public bool PrefersDomainPropagation { get; init; }

    public bool IsMarkedAsymmetric { get; init; }

    public Value this[int index] => values[index];

    public static long RequireFits(long value) =>
        Limits.Fits(value) ? value : throw new ModelException($"the number {value} is too large: values must lie within ±{Limits.Value}");

    public static SetOperand RequireFits(SetOperand set)
    {
        RequireFits(set.Universe.Min);
        RequireFits(set.Universe.Max);
        return set;
    }

    public void RequireCount(int count)
    {
        if (Count != count) throw new ModelException($"{name} takes {count} argument{(count == 1 ? "" : "s")}, not {Count}");
    }

    public void RequireSameLength(params ReadOnlySpan<int> indices)
    {
        foreach (int index in indices)
        {
            if (!values[index].IsArray) throw Mismatch(index, "an array");
            if (values[index].Length != values[indices[0]].Length)
                throw new ModelException($"arguments {indices[0] + 1} and {index + 1} of {name} must have the same length");
        }
    }

    /// <summary>Adds a constraint that the call states.</summary>
    public void Post(Constraint constraint) => model.Add(constraint with { Line = line, IsMarkedAsymmetric = IsMarkedAsymmetric });

    public Affine Int(int index)
    {
        RequireFits(Summand(index).Offset);
        return values[index].Operand;
    }

    /// <summary>An integer for a sum, where a constant may use all 64 bits.</summary>
    public Affine Summand(int index) => values[index].Kind == ValueKind.Int ? values[index].Operand : throw Mismatch(index, "an integer");

    public Affine Bool(int index) => values[index].Kind == ValueKind.Bool ? values[index].Operand : throw Mismatch(index, "a Boolean");

    public Condition Condition(int index) => Bool(index).IsTrue;

    public long Constant(int index) =>
        values[index].IsConstantInt ? values[index].Operand.Offset : throw Mismatch(index, "a constant integer");

    public double Number(int index) =>
        values[index].Kind == ValueKind.Float || values[index].IsConstantInt ? values[index].FloatValue : throw Mismatch(index, "a number");

    public SetOperand Set(int index) =>
        values[index].Kind == ValueKind.Set ? RequireFits(values[index].SetOperand) : throw Mismatch(index, "a set");

    public Affine[] Ints(int index)
    {
        var operands = Operands(index, ValueKind.IntArray, "an array of integers");
        foreach (var operand in operands) RequireFits(operand.Offset);
        return operands;
    }

    public Affine[] Bools(int index) => Operands(index, ValueKind.BoolArray, "an array of Booleans");

    public Condition[] Conditions(int index) => Array.ConvertAll(Bools(index), operand => operand.IsTrue);

    public long[] Constants(int index) => ConstantsOf(index, Ints(index));

    public long[] BoolConstants(int index) => ConstantsOf(index, Bools(index));

    public long[] Coefficients(int index)
    {
        long[] coefficients = ConstantsOf(index, Operands(index, ValueKind.IntArray, "an array of integers"));
        ulong total = 0;
        foreach (long coefficient in coefficients)
        {
            if ((total += (ulong)Math.Abs(coefficient)) > long.MaxValue)
                throw new ModelException($"the coefficients of {name} are too large: their magnitudes must add up within 64 bits");
        }
        return coefficients;
    }

    public SetOperand[] Sets(int index) =>
        values[index].Kind == ValueKind.List && values[index].Items.All(item => item.Kind == ValueKind.Set)
            ? Array.ConvertAll(values[index].Items, item => RequireFits(item.SetOperand))
            : throw Mismatch(index, "an array of sets");

    public Value[] Items(int index) => values[index].IsArray ? values[index].Items : throw Mismatch(index, "an array");

    private Affine[] Operands(int index, ValueKind kind, string wanted) =>
        values[index].Kind == kind || (values[index].IsArray && values[index].Length == 0)
            ? values[index].Operands
            : throw Mismatch(index, wanted);

    private long[] ConstantsOf(int index, Affine[] operands) =>
        Array.TrueForAll(operands, operand => operand.IsConstant)
            ? Array.ConvertAll(operands, operand => operand.Offset)
            : throw Mismatch(index, "an array of constants");

    private ModelException Mismatch(int index, string wanted) => values[index].Mismatch($"argument {index + 1} of {name}", wanted);
}
