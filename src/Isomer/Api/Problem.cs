using Isomer.FlatZinc;
using Isomer.Modeling;

namespace Isomer;

/// <summary>
/// A constraint model, built in code or loaded from FlatZinc. Build it on one thread. Once nothing changes it, any
/// number of threads may solve it at once; it may also be extended and solved again.
/// </summary>
public sealed partial class Problem
{
    private readonly OutputItem[] outputs = [];
    private readonly List<IntExpr> penalties = [];

    /// <summary>An empty problem.</summary>
    public Problem() => Builder = new ModelBuilder();

    private Problem(FlatZincProblem loaded) => (Builder, outputs) = (new ModelBuilder(loaded.Model), loaded.Outputs);

    internal ModelBuilder Builder { get; }

    /// <summary>Reads a FlatZinc file, as text or JSON, that MiniZinc has flattened for Isomer.</summary>
    /// <exception cref="ModelException">It is not such FlatZinc.</exception>
    /// <exception cref="IOException">It cannot be read.</exception>
    public static Problem Load(string path)
    {
        using var file = File.OpenRead(path);
        return Load(file);
    }

    /// <summary>Reads FlatZinc, as text or JSON, from a stream, which stays open.</summary>
    /// <exception cref="ModelException">It is not FlatZinc that Isomer can solve.</exception>
    public static Problem Load(Stream flatZinc) => new(FlatZincReader.Read(flatZinc));

    /// <summary>A new integer variable from one bound to the other.</summary>
    /// <exception cref="ModelException">A bound lies beyond ±(2⁶² − 8).</exception>
    public IntExpr NewInt(long min, long max) =>
        new(this, NewShown(IntSet.Range(Limits.Require(min), Limits.Require(max))));

    /// <summary>A new integer variable with one of some values.</summary>
    /// <exception cref="ModelException">A value lies beyond ±(2⁶² − 8).</exception>
    public IntExpr NewInt(IEnumerable<long> values) => new(this, NewShown(IntSet.Of(values.Select(Limits.Require))));

    /// <summary>So many new integer variables, each from one bound to the other.</summary>
    public IntExpr[] NewInts(int count, long min, long max) =>
        [.. Enumerable.Range(0, count).Select(_ => NewInt(min, max))];

    /// <summary>A new Boolean variable.</summary>
    public BoolExpr NewBool() => new(this, NewShown(IntSet.Boolean).IsTrue);

    /// <summary>So many new Boolean variables.</summary>
    public BoolExpr[] NewBools(int count) => [.. Enumerable.Range(0, count).Select(_ => NewBool())];

    /// <summary>A new float variable from one bound to the other, either of which may be infinite.</summary>
    public FloatExpr NewFloat(double min, double max)
    {
        if (double.IsNaN(min) || double.IsNaN(max)) throw new ArgumentException("a bound is not a number");
        var variable = Builder.NewFloat(Ordinals.Range(min, max));
        Builder.Show(variable.Operand);
        return new FloatExpr(this, variable);
    }

    /// <summary>
    /// The integer that the loaded FlatZinc shows under a name or, for an array, its integers row after row.
    /// </summary>
    /// <exception cref="ArgumentException">It shows nothing of that name and type.</exception>
    public IntExpr[] Ints(string name) =>
        Array.ConvertAll(Output(name, ValueKind.Int), value => new IntExpr(this, value.Operand));

    /// <summary>The Boolean or Booleans that the loaded FlatZinc shows under a name.</summary>
    /// <exception cref="ArgumentException">It shows nothing of that name and type.</exception>
    public BoolExpr[] Bools(string name) =>
        Array.ConvertAll(Output(name, ValueKind.Bool), value => new BoolExpr(this, value.Operand.IsTrue));

    /// <summary>The float or floats that the loaded FlatZinc shows under a name.</summary>
    /// <exception cref="ArgumentException">It shows nothing of that name and type.</exception>
    public FloatExpr[] Floats(string name) =>
        Array.ConvertAll(Output(name, ValueKind.Float), value => new FloatExpr(this, value.Real));

    /// <summary>
    /// The set or sets that the loaded FlatZinc shows under a name, each as the condition for each element it may hold.
    /// </summary>
    /// <exception cref="ArgumentException">It shows nothing of that name and type.</exception>
    public IReadOnlyDictionary<long, BoolExpr>[] Sets(string name) =>
        Array.ConvertAll(Output(name, ValueKind.Set), value =>
        value.SetOperand.Members.ToDictionary(
            entry => entry.Element, entry => new BoolExpr(this, entry.Member.IsTrue)));

    /// <summary>Requires a condition of every solution.</summary>
    public void Require(BoolExpr condition)
    {
        OwnerOf([this, condition.Owner]);
        foreach (var constraint in condition.AsConstraints()) Builder.Add(constraint);
    }

    /// <summary>Adds a soft constraint: a penalty of this weight, unless the condition holds.</summary>
    public void Prefer(BoolExpr condition, long weight) => Penalise((IntExpr)(!condition) * weight);

    /// <summary>
    /// Adds a penalty. The sum of all is the last objective, after those that are minimised or maximised.
    /// </summary>
    public void Penalise(IntExpr cost)
    {
        OwnerOf([this, cost.Owner]);
        penalties.Add(cost);
    }

    /// <summary>
    /// Adds an objective. Each later one decides only between solutions that the earlier ones find equal.
    /// </summary>
    public void Minimise(IntExpr objective) =>
        Builder.Objectives.Add(Objective.Of(Operands([objective])[0], isMaximisation: false));

    /// <inheritdoc cref="Minimise(IntExpr)"/>
    public void Maximise(IntExpr objective) =>
        Builder.Objectives.Add(Objective.Of(Operands([objective])[0], isMaximisation: true));

    /// <inheritdoc cref="Minimise(IntExpr)"/>
    public void Minimise(FloatExpr objective) => Optimise(objective, isMaximisation: false);

    /// <inheritdoc cref="Minimise(IntExpr)"/>
    public void Maximise(FloatExpr objective) => Optimise(objective, isMaximisation: true);

    /// <summary>The one problem that some expressions belong to; null if they are all constants.</summary>
    internal static Problem? OwnerOf(IEnumerable<Problem?> owners) => owners.Aggregate((Problem?)null, (known, next) =>
        known is null || next is null || known == next
            ? known ?? next
            : throw new ArgumentException("the expressions belong to different problems"));

    private Affine[] Operands(IEnumerable<IntExpr> expressions) => [.. expressions.Select(x =>
    {
        OwnerOf([this, x.Owner]);
        return x.Operand;
    })];

    private void Optimise(FloatExpr objective, bool isMaximisation)
    {
        OwnerOf([this, objective.Owner]);
        Builder.Objectives.Add(Objective.Of(objective.Operand, isMaximisation));
    }

    private Affine NewShown(IntSet domain)
    {
        var variable = Builder.NewVariable(domain);
        Builder.Show(variable);
        return variable;
    }

    private Value[] Output(string name, ValueKind kind) =>
        Array.Find(outputs, item => item.Name == name)?.Values is { } values
            && Array.TrueForAll(values, value => value.Kind == kind)
            ? values
            : throw new ArgumentException(
                $"the FlatZinc shows no '{name}' of type {kind.ToString().ToLowerInvariant()}", nameof(name));
}
