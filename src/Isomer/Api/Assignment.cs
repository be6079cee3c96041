using System.Text;
using Isomer.FlatZinc;
using Isomer.Modeling;

namespace Isomer;

/// <summary>
/// A solution, which has been checked against its problem. It gives the value of any expression over the variables that
/// the problem had when it was solved.
/// </summary>
public sealed class Assignment
{
    private readonly OutputItem[] outputs;

    internal Assignment(Problem problem, OutputItem[] outputs, long[] values, ObjectiveValue? objective)
    {
        Problem = problem;
        this.outputs = outputs;
        Values = values;
        Objective = objective?.Float;
        ExactObjective = objective?.Integer;
    }

    /// <summary>The value of the first objective, if there is one. An integer beyond 2⁵³ is rounded.</summary>
    public double? Objective { get; }

    /// <summary>The value of the first objective, if that is an integer.</summary>
    public long? ExactObjective { get; }

    internal Problem Problem { get; }

    internal long[] Values { get; }

    /// <summary>The value of an integer.</summary>
    /// <exception cref="ArgumentException">
    /// It belongs to another problem, or has a variable that was added later.
    /// </exception>
    public long this[IntExpr expression] => Evaluate(expression.Owner, () => expression.ValueIn(Values));

    /// <summary>Whether a condition holds.</summary>
    /// <exception cref="ArgumentException">
    /// It belongs to another problem, or has a variable that was added later.
    /// </exception>
    public bool this[BoolExpr expression] => Evaluate(expression.Owner, () => expression.HoldsIn(Values));

    /// <summary>The value of a float.</summary>
    /// <exception cref="ArgumentException">
    /// It belongs to another problem, or has a variable that was added later.
    /// </exception>
    public double this[FloatExpr expression] => Evaluate(expression.Owner, () => expression.ValueIn(Values));

    /// <summary>The variables that have names, as <c>fzn-isomer</c> prints a solution.</summary>
    public override string ToString()
    {
        var text = new StringBuilder();
        foreach (var item in outputs) item.AppendTo(text, Values);
        return text.ToString();
    }

    private T Evaluate<T>(Problem? owner, Func<T> evaluate)
    {
        Problem.RequireOwn(owner);
        try
        {
            return evaluate();
        }
        catch (IndexOutOfRangeException)
        {
            throw new ArgumentException("the expression has a variable that was added after the problem was solved");
        }
    }
}
