using Isomer.Modeling;

namespace Isomer.FlatZinc;

/// <summary>
/// The arguments of a constraint or an annotation, each checked as it is asked for, and the model that they are for.
/// </summary>
internal readonly struct Arguments(string name, Value[] values, ModelBuilder model, int line = 0)
{
    public string Name => name;

    public int Count => values.Length;

    public int Line => line;

    public ModelBuilder Model => model;

    public bool PrefersDomainPropagation =>
        Array.Exists(Annotations, annotation => annotation.AnnotationName is "domain" or "domain_propagation");

    /// <summary>Those of a constraint item.</summary>
    public Value[] Annotations { get; init; } = [];

    public Value this[int index] => values[index];

    public static SetOperand RequireFits(SetOperand set)
    {
        Limits.Require(set.Universe.Min);
        Limits.Require(set.Universe.Max);
        return set;
    }

    public void RequireCount(int count)
    {
        if (Count != count)
            throw new ModelException($"{name} takes {count} argument{(count == 1 ? "" : "s")}, not {Count}");
    }

    public void RequireSameLength(params ReadOnlySpan<int> indices)
    {
        foreach (int index in indices)
        {
            if (!values[index].IsArray) throw Mismatch(index, "an array");
            if (values[index].Length != values[indices[0]].Length)
                throw new ModelException(
                    $"arguments {indices[0] + 1} and {index + 1} of {name} must have the same length");
        }
    }

    /// <summary>Adds a constraint that the call states.</summary>
    public void Post(Constraint constraint) => model.Add(constraint with
    {
        Line = line,
        IsMarkedAsymmetric = Array.Exists(Annotations, annotation => annotation.AnnotationName is "isomer_asymmetric"),
    });

    /// <summary>For a call that states several constraints, of which the last is left to the caller.</summary>
    public Constraint PostAllButLast(Constraint[] constraints)
    {
        foreach (var constraint in constraints[..^1]) Post(constraint);
        return constraints[^1];
    }

    public Affine Int(int index)
    {
        Limits.Require(Summand(index).Offset);
        return values[index].Operand;
    }

    /// <summary>An integer for a sum, where a constant may use all 64 bits.</summary>
    public Affine Summand(int index) =>
        values[index].Kind == ValueKind.Int ? values[index].Operand : throw Mismatch(index, "an integer");

    public Affine Bool(int index) =>
        values[index].Kind == ValueKind.Bool ? values[index].Operand : throw Mismatch(index, "a Boolean");

    public Condition Condition(int index) => Bool(index).IsTrue;

    public long Constant(int index) =>
        values[index].IsConstantInt ? values[index].Operand.Offset : throw Mismatch(index, "a constant integer");

    public double Number(int index) =>
        values[index].IsConstantNumber ? values[index].FloatValue : throw Mismatch(index, "a number");

    public Real Float(int index) => IsFloat(values[index]) ? values[index].Real : throw Mismatch(index, "a float");

    public Real[] Floats(int index) =>
        Array.TrueForAll(Items(index), IsFloat)
            ? Array.ConvertAll(Items(index), item => item.Real)
            : throw Mismatch(index, "an array of floats");

    public double[] Numbers(int index) => Array.TrueForAll(Items(index), item => item.IsConstantNumber)
        ? Array.ConvertAll(Items(index), item => item.FloatValue)
        : throw Mismatch(index, "an array of numbers");

    public SetOperand Set(int index) =>
        values[index].Kind == ValueKind.Set ? RequireFits(values[index].SetOperand) : throw Mismatch(index, "a set");

    public Affine[] Ints(int index)
    {
        var operands = Operands(index, ValueKind.IntArray, "an array of integers");
        foreach (var operand in operands) Limits.Require(operand.Offset);
        return operands;
    }

    public Affine[] Bools(int index) => Operands(index, ValueKind.BoolArray, "an array of Booleans");

    public Condition[] Conditions(int index) => Array.ConvertAll(Bools(index), operand => operand.IsTrue);

    public long[] Constants(int index) => ConstantsOf(index, Ints(index));

    /// <summary>The same array for each constraint that names the same parameter.</summary>
    public long[] SharedConstants(int index)
    {
        var operands = Operands(index, ValueKind.IntArray, "an array of integers");
        if (!model.SharedCells.ContainsKey(operands)) model.SharedCells[operands] = Constants(index);
        return model.SharedCells[operands];
    }

    public long[] BoolConstants(int index) => ConstantsOf(index, Bools(index));

    public long[] Coefficients(int index)
    {
        long[] coefficients = ConstantsOf(index, Operands(index, ValueKind.IntArray, "an array of integers"));
        Limits.RequireSum(coefficients, name);
        return coefficients;
    }

    public SetOperand[] Sets(int index) =>
        values[index].Kind == ValueKind.List && values[index].Items.All(item => item.Kind == ValueKind.Set)
            ? Array.ConvertAll(values[index].Items, item => RequireFits(item.SetOperand))
            : throw Mismatch(index, "an array of sets");

    public Value[] Items(int index) => values[index].IsArray ? values[index].Items : throw Mismatch(index, "an array");

    private static bool IsFloat(Value value) => value.Kind == ValueKind.Float || value.IsConstantInt;

    private Affine[] Operands(int index, ValueKind kind, string wanted) =>
        values[index].Kind == kind || (values[index].IsArray && values[index].Length == 0)
            ? values[index].Operands
            : throw Mismatch(index, wanted);

    private long[] ConstantsOf(int index, Affine[] operands) =>
        Array.TrueForAll(operands, operand => operand.IsConstant)
            ? Array.ConvertAll(operands, operand => operand.Offset)
            : throw Mismatch(index, "an array of constants");

    private ModelException Mismatch(int index, string wanted) =>
        values[index].Mismatch($"argument {index + 1} of {name}", wanted);
}
