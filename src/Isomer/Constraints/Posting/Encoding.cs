using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The kernel's views and literals for the variables and conditions of a model.</summary>
internal sealed class Encoding
{
    /// <summary>The most literals for values that one constraint may ask for, which keeps memory in bounds.</summary>
    public const int MostLiteralsPerConstraint = 4_000_000;

    // Up to this many conditions on one variable, making room for each literal in turn costs little.
    private const int MostUnreservedConditions = 1000;

    private readonly Store store;
    private readonly View[] views;

    public Encoding(Store store, Model model)
    {
        this.store = store;
        views = new View[model.Domains.Length];
        var equalities = FindNamedEqualities(model);
        for (int variable = 0; variable < views.Length; variable++)
            if (!equalities.ContainsKey(variable)) views[variable] = NewVariable(model.Domains[variable]);
        ReserveLiterals(model);
        foreach (var (variable, equality) in equalities) views[variable] = AsInteger(Literal(equality));
    }

    /// <summary>The differences that hold under a guard: in a schedule, the orders between jobs.</summary>
    public List<Difference> Orders { get; } = [];

    /// <summary>Values that a free search does well to try first, until it has a solution to follow.</summary>
    public Dictionary<IntVar, long> FirstValues { get; } = [];

    /// <summary>The literal of a Boolean or an equality, as 0 or 1.</summary>
    public static View AsInteger(Lit literal) => new(new IntVar(literal.Id), 1, literal.Id & 1);

    public View View(int variable) => views[variable];

    public View View(Affine x)
    {
        var inner = x.Scale > 0 ? views[x.Variable] : -views[x.Variable];
        return new View(inner.Var, Math.Abs(x.Scale), (Math.Abs(x.Scale) * inner.Offset) + x.Offset);
    }

    public RealView View(Real x) => new(View(x.Operand), x.Divisor);

    public View[] Views(Affine[] operands) => Array.ConvertAll(operands, View);

    public Lit Literal(Condition condition)
    {
        var x = views[condition.Variable];
        return condition.Comparison switch
        {
            Comparison.AtLeast => store.Literal(x.AtLeast(condition.Value)),
            Comparison.AtMost => store.Literal(x.AtMost(condition.Value)),
            Comparison.Equal => store.Equality(x, condition.Value),
            Comparison.NotEqual => !store.Equality(x, condition.Value),
        };
    }

    /// <summary>Makes one of an operand's values the first to try.</summary>
    public void Suggest(View operand, long value)
    {
        var (x, first) = operand.AtLeast(value);
        FirstValues[x] = first;
        FirstValues[-x] = -first;
    }

    /// <summary>The values of the first variables, which must be fixed.</summary>
    public long[] ReadValues(int count)
    {
        long[] values = new long[count];
        for (int variable = 0; variable < count; variable++) values[variable] = store.Min(views[variable]);
        return values;
    }

    /// <summary>
    /// The Booleans that stand for x = v or x ≠ v, and so can be that literal instead of a copy of it.
    /// </summary>
    private static Dictionary<int, Condition> FindNamedEqualities(Model model)
    {
        Dictionary<int, Condition> equalities = [];
        foreach (var constraint in model.Constraints)
        {
            if (constraint is not Parity { IsUnconditional: true, Conditions: [var boolean, var other] }) continue;
            if (boolean != Affine.Of(boolean.Variable).IsTrue || !model.Domains[boolean.Variable].IsBoolean) continue;
            if (other.Comparison is not (Comparison.Equal or Comparison.NotEqual)) continue;
            if (!model.Domains[other.Variable].IsBoolean) equalities.TryAdd(boolean.Variable, !other);
        }
        return equalities;
    }

    /// <summary>
    /// The store keeps a variable's literals sorted, so many that come one by one would each move the rest.
    /// </summary>
    private void ReserveLiterals(Model model)
    {
        int[] counts = new int[views.Length];
        VisitConditions(model, condition => counts[condition.Variable]++);
        if (counts.Skip(1).All(count => count <= MostUnreservedConditions)) return;

        OrderedDictionary<int, List<long>> boundsOf = [];
        VisitConditions(model, condition =>
        {
            var (variable, comparison, value) = condition;
            var domain = model.Domains[variable];
            if (counts[variable] <= MostUnreservedConditions || domain.IsBoolean || domain.IsSingleton) return;
            if (value < domain.Min || value > domain.Max || !Limits.Fits(value)) return;
            if (!boundsOf.ContainsKey(variable)) boundsOf.Add(variable, []);
            if (comparison != Comparison.AtMost) boundsOf[variable].Add(value);
            if (comparison != Comparison.AtLeast) boundsOf[variable].Add(value + 1);
        });
        foreach (var (variable, bounds) in boundsOf) store.ReserveLiterals(views[variable].Var, [.. bounds.Order()]);
    }

    private static void VisitConditions(Model model, Action<Condition> visit)
    {
        foreach (var constraint in model.Constraints)
        {
            if (constraint is Reifiable reifiable) visit(reifiable.Guard);
            if (constraint is Clause clause) Array.ForEach(clause.Conditions, visit);
            if (constraint is Parity parity) Array.ForEach(parity.Conditions, visit);
        }
    }

    private View NewVariable(IntSet domain)
    {
        if (domain.IsSingleton) return Engine.View.Constant(domain.Min.Value);
        if (domain.IsBoolean) return store.NewBoolean();
        if (domain.Intersect(-Limits.Value, Limits.Value).IsEmpty)
        {
            throw new ModelException(
                $"a variable can only take values that are too large: they must lie within ±{Limits.Value}");
        }
        return store.NewInteger(domain);
    }
}
