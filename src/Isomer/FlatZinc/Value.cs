using Isomer.Modeling;

namespace Isomer.FlatZinc;

internal enum ValueKind : byte
{
    /// <summary>A name that is not declared, as those of annotations are not.</summary>
    Name,
    Int,
    Bool,
    Float,
    FloatSet,
    Set,
    String,
    IntArray,
    BoolArray,

    /// <summary>Any other array, the empty one included.</summary>
    List,
    Call,
}

/// <summary>An annotation with its arguments.</summary>
internal sealed record Call(string Name, Value[] Arguments);

/// <summary>The value of a FlatZinc expression.</summary>
internal readonly struct Value
{
    private readonly long number;
    private readonly object? detail;
    private readonly int variable;

    private Value(ValueKind kind, int variable = 0, long number = 0, object? detail = null) =>
        (Kind, this.variable, this.number, this.detail) = (kind, variable, number, detail);

    public ValueKind Kind { get; }

    public bool IsArray => Kind is ValueKind.IntArray or ValueKind.BoolArray or ValueKind.List;

    public bool IsConstantInt => Kind == ValueKind.Int && variable == 0;

    public bool IsConstantNumber => Kind is ValueKind.Int or ValueKind.Float && variable == 0;

    /// <summary>Of a float, the ordinal.</summary>
    public Affine Operand => new(variable, 1, Kind == ValueKind.Float ? Ordinals.Of(FloatValue) : number);

    /// <summary>A float, or a constant integer in the place of one.</summary>
    public Real Real => Kind == ValueKind.Float ? new(Operand) : Real.Constant(number);

    public IntSet FloatOrdinals => (IntSet)detail!;

    public string? Text => detail as string;

    public double FloatValue => Kind == ValueKind.Float ? BitConverter.Int64BitsToDouble(number) : number;

    public Symbol Symbol => (Symbol)detail!;

    public SetOperand SetOperand =>
        detail is OpenSet open ? open.Operand ?? throw open.LacksUniverse() : (SetOperand)detail!;

    /// <summary>The set variable, if this is one whose universe is not known yet.</summary>
    public OpenSet? OpenSet => detail is OpenSet { Operand: null } open ? open : null;

    public Affine[] Operands => detail as Affine[] ?? [];

    /// <summary>The name of an annotation, with or without arguments; null for any other value.</summary>
    public string? AnnotationName => detail switch { Symbol symbol => symbol.Name, Call call => call.Name, _ => null };

    public Value[] Arguments => (detail as Call)?.Arguments ?? [];

    public int Length => ((System.Array)detail!).Length;

    public Value[] Items => detail as Value[] ?? [.. Enumerable.Range(0, Length).Select(ItemAt)];

    public string Description => Kind switch
    {
        ValueKind.Int => variable == 0 ? "an integer" : "an integer variable",
        ValueKind.Bool => variable == 0 ? "a Boolean" : "a Boolean variable",
        ValueKind.Float => variable == 0 ? "a float" : "a float variable",
        ValueKind.FloatSet => "a set of floats",
        ValueKind.Set => OpenSet is null && SetOperand.IsConstant ? "a set" : "a set variable",
        ValueKind.String => "a string",
        ValueKind.IntArray =>
            Operands.All(operand => operand.IsConstant) ? "an array of integers" : "an array of integer variables",
        ValueKind.BoolArray => "an array of Booleans",
        ValueKind.List => "an array of another kind",
        _ => "a call",
    };

    public static Value Scalar(ValueKind kind, Affine operand) => new(kind, operand.Variable, operand.Offset);

    public static Value Int(long value) => new(ValueKind.Int, number: value);

    public static Value Bool(bool value) => new(ValueKind.Bool, number: value ? 1 : 0);

    public static Value Float(double value) => double.IsFinite(value)
        ? new(ValueKind.Float, number: BitConverter.DoubleToInt64Bits(value))
        : throw new ModelException("a number is too large for a float");

    public static Value FloatSet(IntSet ordinals) => new(ValueKind.FloatSet, detail: ordinals);

    public static Value String(string text) => new(ValueKind.String, detail: text);

    public static Value Set(SetOperand set) => new(ValueKind.Set, detail: set);

    public static Value Set(OpenSet set) => new(ValueKind.Set, detail: set);

    public static Value Name(Symbol symbol) => new(ValueKind.Name, detail: symbol);

    public static Value Call(string name, Value[] arguments) => new(ValueKind.Call, detail: new Call(name, arguments));

    public static Value List(Value[] items) => new(ValueKind.List, detail: items);

    /// <summary>An array in the most compact form that its items allow.</summary>
    public static Value Array(ReadOnlySpan<Value> items)
    {
        if (items.IsEmpty || items[0].Kind is not (ValueKind.Int or ValueKind.Bool)) return List([.. items]);
        var operands = new Affine[items.Length];
        for (int i = 0; i < items.Length; i++)
        {
            if (items[i].Kind != items[0].Kind) return List([.. items]);
            operands[i] = items[i].Operand;
        }
        return new(items[0].Kind == ValueKind.Int ? ValueKind.IntArray : ValueKind.BoolArray, detail: operands);
    }

    public Value ItemAt(int index) =>
        detail is Value[] items
            ? items[index]
            : Scalar(Kind == ValueKind.IntArray ? ValueKind.Int : ValueKind.Bool, Operands[index]);

    public Objective AsObjective(bool isMaximisation)
    {
        if (Kind == ValueKind.Float) return Objective.Of(Real, isMaximisation);
        if (Kind is not (ValueKind.Int or ValueKind.Bool)) throw Mismatch("the objective", "a number");
        Limits.Require(number);
        return Objective.Of(Operand, isMaximisation);
    }

    /// <summary>
    /// The complaint that this is not what was wanted; an undefined name in it is the likelier cause.
    /// </summary>
    public ModelException Mismatch(string subject, string wanted)
    {
        foreach (var item in detail as Value[] ?? [this])
            if (item.Kind == ValueKind.Name) return new ModelException($"undefined name '{item.Symbol.Name}'");
        return new ModelException($"{subject} must be {wanted}, not {Description}");
    }
}
