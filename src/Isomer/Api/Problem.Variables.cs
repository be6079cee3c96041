using Isomer.FlatZinc;
using Isomer.Modeling;

namespace Isomer;

// This part makes variables, and finds them by name.
public sealed partial class Problem
{
    private readonly OrderedDictionary<string, OutputItem> named = [];
    private readonly List<Value> unnamed = [];

    /// <summary>A new integer variable from one bound to the other.</summary>
    /// <exception cref="ModelException">A bound lies beyond ±(2⁶² − 8).</exception>
    public IntExpr NewInt(long min, long max) => IntOf(Unnamed(NewVariable(ValueKind.Int, Range(min, max))));

    /// <summary>A new integer variable from one bound to the other, with a name, which may be any text.</summary>
    /// <exception cref="ModelException">A bound lies beyond ±(2⁶² − 8).</exception>
    /// <exception cref="ArgumentException">The name is taken, empty, or longer than 10,000 characters.</exception>
    public IntExpr NewInt(long min, long max, string name) =>
        IntOf(NewNamed(name, ValueKind.Int, Range(min, max)), name);

    /// <summary>A new integer variable with one of some values.</summary>
    /// <exception cref="ModelException">A value lies beyond ±(2⁶² − 8).</exception>
    public IntExpr NewInt(IEnumerable<long> values) => IntOf(Unnamed(NewVariable(ValueKind.Int, SetOf(values))));

    /// <summary>A new integer variable with one of some values, and with a name.</summary>
    /// <exception cref="ModelException">A value lies beyond ±(2⁶² − 8).</exception>
    /// <exception cref="ArgumentException">The name is taken, empty, or longer than 10,000 characters.</exception>
    public IntExpr NewInt(IEnumerable<long> values, string name) =>
        IntOf(NewNamed(name, ValueKind.Int, SetOf(values)), name);

    /// <summary>So many new integer variables, each from one bound to the other.</summary>
    public IntExpr[] NewInts(int count, long min, long max) =>
        [.. Enumerable.Range(0, count).Select(_ => NewInt(min, max))];

    /// <summary>So many new integer variables, named <c>name[0]</c>, <c>name[1]</c> and so on.</summary>
    /// <exception cref="ArgumentException">The name is taken, empty, or longer than 10,000 characters.</exception>
    public IntExpr[] NewInts(int count, long min, long max, string name)
    {
        NewNamedArray(name, count, ValueKind.Int, Range(min, max));
        return Ints(name);
    }

    /// <summary>A new Boolean variable.</summary>
    public BoolExpr NewBool() => BoolOf(Unnamed(NewVariable(ValueKind.Bool, IntSet.Boolean)));

    /// <summary>A new Boolean variable with a name.</summary>
    /// <exception cref="ArgumentException">The name is taken, empty, or longer than 10,000 characters.</exception>
    public BoolExpr NewBool(string name) => BoolOf(NewNamed(name, ValueKind.Bool, IntSet.Boolean), name);

    /// <summary>So many new Boolean variables.</summary>
    public BoolExpr[] NewBools(int count) => [.. Enumerable.Range(0, count).Select(_ => NewBool())];

    /// <summary>So many new Boolean variables, named <c>name[0]</c>, <c>name[1]</c> and so on.</summary>
    /// <exception cref="ArgumentException">The name is taken, empty, or longer than 10,000 characters.</exception>
    public BoolExpr[] NewBools(int count, string name)
    {
        NewNamedArray(name, count, ValueKind.Bool, IntSet.Boolean);
        return Bools(name);
    }

    /// <summary>A new float variable from one bound to the other, either of which may be infinite.</summary>
    public FloatExpr NewFloat(double min, double max) =>
        FloatOf(Unnamed(NewVariable(ValueKind.Float, FloatRange(min, max))));

    /// <summary>A new float variable from one bound to the other, with a name.</summary>
    /// <exception cref="ArgumentException">The name is taken, empty, or longer than 10,000 characters.</exception>
    public FloatExpr NewFloat(double min, double max, string name) =>
        FloatOf(NewNamed(name, ValueKind.Float, FloatRange(min, max)), name);

    /// <summary>
    /// The integer that was made with a name, or that loaded FlatZinc shows under it. For an array, they are its
    /// integers row after row.
    /// </summary>
    /// <exception cref="ArgumentException">There is nothing of that name and type.</exception>
    public IntExpr[] Ints(string name) => Find(name, ValueKind.Int, IntOf);

    /// <summary>The Boolean or Booleans of a name.</summary>
    /// <exception cref="ArgumentException">There is nothing of that name and type.</exception>
    public BoolExpr[] Bools(string name) => Find(name, ValueKind.Bool, BoolOf);

    /// <summary>The float or floats of a name.</summary>
    /// <exception cref="ArgumentException">There is nothing of that name and type.</exception>
    public FloatExpr[] Floats(string name) => Find(name, ValueKind.Float, FloatOf);

    /// <summary>
    /// The set or sets that the loaded FlatZinc shows under a name, each as the condition for each element it may hold.
    /// </summary>
    /// <exception cref="ArgumentException">There is nothing of that name and type.</exception>
    public IReadOnlyDictionary<long, BoolExpr>[] Sets(string name) =>
        Find(name, ValueKind.Set, (value, _) => MembersOf(value.SetOperand));

    private static IntSet Range(long min, long max) => IntSet.Range(Limits.Require(min), Limits.Require(max));

    private static IntSet SetOf(IEnumerable<long> values) => IntSet.Of(values.Select(Limits.Require));

    private static IntSet FloatRange(double min, double max) => double.IsNaN(min) || double.IsNaN(max)
        ? throw new ArgumentException("a bound is not a number")
        : Ordinals.Range(min, max);

    private IntExpr IntOf(Value value, string? name = null) => new(this, value.Operand) { Name = name };

    private BoolExpr BoolOf(Value value, string? name = null) => new(this, value.Operand.IsTrue) { Name = name };

    private FloatExpr FloatOf(Value value, string? name = null) => new(this, value.Real) { Name = name };

    private Dictionary<long, BoolExpr> MembersOf(SetOperand set) =>
        set.Members.ToDictionary(entry => entry.Element, entry => new BoolExpr(this, entry.Member.IsTrue));

    private Value NewVariable(ValueKind kind, IntSet domain)
    {
        var variable = kind == ValueKind.Float ? Builder.NewFloat(domain).Operand : Builder.NewVariable(domain);
        Builder.Show(variable);
        return Value.Scalar(kind, variable);
    }

    private Value Unnamed(Value variable)
    {
        unnamed.Add(variable);
        return variable;
    }

    private Value NewNamed(string name, ValueKind kind, IntSet domain)
    {
        RequireFree(name);
        var variable = NewVariable(kind, domain);
        named.Add(name, new OutputItem(name, [], [variable]));
        return variable;
    }

    private void NewNamedArray(string name, int count, ValueKind kind, IntSet domain)
    {
        RequireFree(name);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        Builder.RequireRoom(count);
        Value[] variables = [.. Enumerable.Range(0, count).Select(_ => NewVariable(kind, domain))];
        named.Add(name, new OutputItem(name, [IntSet.Range(0, count - 1)], variables));
    }

    private void RequireFree(string name)
    {
        RequireUsable(name);
        if (named.ContainsKey(name)) throw new ArgumentException($"the name '{name}' is taken", nameof(name));
    }

    private T[] Find<T>(string name, ValueKind kind, Func<Value, string, T> wrap)
    {
        if (named.TryGetValue(name, out var item) && Array.TrueForAll(item.Values, value => value.Kind == kind))
            return [.. item.Values.Select((value, position) => wrap(value, item.NameAt(position)))];
        string type = kind.ToString().ToLowerInvariant();
        throw new ArgumentException($"the problem shows no '{name}' of type {type}", nameof(name));
    }
}
