using System.Text;
using Isomer.FlatZinc;
using Isomer.Solving;

namespace Isomer;

/// <summary>
/// A solution, which has been checked against its problem. It gives the value of any expression over the variables that
/// the problem had when it was solved.
/// </summary>
public sealed class Assignment
{
    private readonly Problem problem;
    private readonly OutputItem[] outputs;
    private readonly long[] values;

    internal Assignment(Problem problem, OutputItem[] outputs, Solution solution, int variableCount)
    {
        (this.problem, this.outputs, Objective) = (problem, outputs, solution.Objective?.Float);
        values = solution.Values.Length == variableCount ? solution.Values : solution.Values[..variableCount];
    }

    /// <summary>The value of the first objective, if there is one.</summary>
    public double? Objective { get; }

    /// <summary>The value of an integer.</summary>
    /// <exception cref="ArgumentException">
    /// It belongs to another problem, or has a variable that was added later.
    /// </exception>
    public long this[IntExpr expression] => Evaluate(expression.Owner, () => expression.ValueIn(values));

    /// <summary>Whether a condition holds.</summary>
    /// <exception cref="ArgumentException">
    /// It belongs to another problem, or has a variable that was added later.
    /// </exception>
    public bool this[BoolExpr expression] => Evaluate(expression.Owner, () => expression.HoldsIn(values));

    /// <summary>The value of a float.</summary>
    /// <exception cref="ArgumentException">
    /// It belongs to another problem, or has a variable that was added later.
    /// </exception>
    public double this[FloatExpr expression] => Evaluate(expression.Owner, () => expression.ValueIn(values));

    /// <summary>What loaded FlatZinc shows, as <c>fzn-isomer</c> would print it.</summary>
    public override string ToString()
    {
        var text = new StringBuilder();
        foreach (var item in outputs) item.AppendTo(text, values);
        return text.ToString();
    }

    private T Evaluate<T>(Problem? owner, Func<T> evaluate)
    {
        Problem.OwnerOf([problem, owner]);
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
