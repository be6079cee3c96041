using Isomer.Modeling;

namespace Isomer;

// This part guides the search.
public sealed partial class Problem
{
    private readonly OrderedDictionary<Affine, long> hints = [];
    private readonly List<SearchPhase> phases = [];

    /// <summary>
    /// Suggests a value, in place of any earlier one for that variable. Until there is a solution, the search tries the
    /// hints first, in the order in which they were given, and passes over those that cannot hold.
    /// </summary>
    /// <exception cref="ModelException">The value lies beyond ±(2⁶² − 8).</exception>
    public void Hint(IntExpr variable, long value) => hints[Operand(variable)] = Limits.Require(value);

    /// <summary>Suggests a value, as for an integer.</summary>
    public void Hint(BoolExpr variable, bool value)
    {
        RequireOwn(variable.Owner);
        var literal = variable.Condition;
        hints[Affine.Of(literal.Variable)] = literal.HoldsAt(1) == value ? 1 : 0;
    }

    /// <summary>Suggests a value, as for an integer. The search follows it to about six digits.</summary>
    /// <exception cref="ArgumentException">The value is not finite.</exception>
    public void Hint(FloatExpr variable, double value)
    {
        if (!double.IsFinite(value)) throw new ArgumentException("a hint must be a finite number", nameof(value));
        hints[Operand(variable).Operand] = Ordinals.Of(value);
    }

    /// <summary>Suggests all the values of an earlier solution of this problem.</summary>
    /// <exception cref="ArgumentException">It solves another problem.</exception>
    public void Hint(Assignment solution)
    {
        if (solution.Problem != this) throw new ArgumentException("it solves another problem", nameof(solution));
        for (int variable = 1; variable < solution.Values.Length; variable++)
            hints[Affine.Of(variable)] = solution.Values[variable];
    }

    /// <summary>Forgets the hints that were given.</summary>
    public void ClearHints() => hints.Clear();

    /// <summary>
    /// Has the search decide these variables after those of earlier calls, and before all others. With
    /// <see cref="SolveOptions.FreeSearch"/> that is only advice, which is usually faster.
    /// </summary>
    public void Branch(
        IEnumerable<IntExpr> variables,
        VariableOrdering variableOrder = VariableOrdering.InputOrder,
        ValueOrdering valueOrder = ValueOrdering.Min)
    {
        var selection = Enums.Namesake<VariableOrdering, VariableSelection>(variableOrder);
        var choice = Enums.Namesake<ValueOrdering, ValueChoice>(valueOrder);
        phases.Add(new IntegerPhase(Operands(variables), selection, choice));
    }

    /// <summary>
    /// Has the search set these Booleans in their order, each first to a value, after the variables of earlier calls.
    /// </summary>
    public void Branch(IEnumerable<BoolExpr> variables, bool first) =>
        Branch(variables.Select(x => (IntExpr)x), valueOrder: first ? ValueOrdering.Max : ValueOrdering.Min);

    /// <summary>What was asked for in code comes ahead of the annotations of loaded FlatZinc.</summary>
    private SearchPlan BuildSearch()
    {
        List<SearchPhase> all = [.. phases, .. Builder.Search.Phases];
        if (hints.Count > 0) all.Insert(0, new WarmStart([.. hints.Select(hint => (hint.Key, hint.Value))]));
        return Builder.Search with { Phases = [.. all] };
    }
}
