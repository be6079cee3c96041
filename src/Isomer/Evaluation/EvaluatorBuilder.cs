using System.Diagnostics;
using Isomer.Modeling;

namespace Isomer.Evaluation;

/// <summary>
/// Turns constraints into gates. A variable that is read before a constraint has defined it becomes an input, and what
/// would have defined it becomes a violation. So constraints may come in any order, though a good one leaves few
/// inputs.
/// </summary>
internal sealed class EvaluatorBuilder(Model model) : GateBuilder
{
    // An input without bounds stays this near to zero, or to the bound that it has.
    private const long Window = 1L << 20;

    // A defined variable whose bounds grow beyond this is clamped to its domain, so that its products still fit.
    private const long LargestUnclamped = 1L << 30;

    private readonly Affine?[] images = new Affine?[model.Domains.Length];
    private long[]? scratch;

    /// <summary>The variables that the constraint which is being added should define if it can.</summary>
    public int[] Outputs { get; set; } = [];

    /// <summary>The variables that nothing had defined when they were read, each with its input.</summary>
    public List<(int Variable, int Input)> Decisions { get; } = [];

    public SharedData Shared => model.Shared;

    public bool IsBound(int variable) => variable == 0 || images[variable] is not null;

    public bool Defines(int variable) => !IsBound(variable) && Outputs.AsSpan().Contains(variable);

    /// <summary>The value of an operand of the model.</summary>
    public Affine Read(Affine operand)
    {
        if (operand.IsConstant) return operand;
        if (!IsBound(operand.Variable))
        {
            var input = Input(Bounded(model.Domains[operand.Variable]));
            images[operand.Variable] = input;
            Decisions.Add((operand.Variable, input.Variable));
        }
        var image = images[operand.Variable]!.Value;
        return operand is { Scale: 1, Offset: 0 }
            ? image
            : Total(new GateSum(Affine.Constant(operand.Offset)).Add(operand.Scale, image));
    }

    public Affine[] Read(Affine[] operands) => Array.ConvertAll(operands, Read);

    /// <summary>1 if a condition of the model holds, or else 0.</summary>
    public Affine Read(Condition condition)
    {
        var sum = new GateSum(Read(Affine.Of(condition.Variable)));
        long value = Cut(condition.Value);
        return condition.Comparison switch
        {
            Comparison.AtLeast => Within(sum, value, Open),
            Comparison.AtMost => Not(Within(sum, value + 1, Open)),
            Comparison.Equal => Within(sum, value, value),
            Comparison.NotEqual => Not(Within(sum, value, value)),
        };
    }

    /// <summary>Defines a variable. A value outside its domain is a violation.</summary>
    public void Bind(int variable, Affine value)
    {
        Debug.Assert(!IsBound(variable));
        var domain = model.Domains[variable];
        Require(value, domain);
        long magnitude = Math.Max(-Min(value), Max(value));
        bool isClamped = magnitude > LargestUnclamped && domain.Magnitude < magnitude / 2;
        images[variable] = isClamped ? Clamp(value, domain.Min.Value, domain.Max.Value) : value;
    }

    /// <summary>Says that an operand of the model has a value, as its definition or else as a requirement.</summary>
    public void Equate(Affine operand, Affine value)
    {
        if (Defines(operand.Variable))
        {
            var shifted = Total(new GateSum(value).Add(-1, Affine.Constant(operand.Offset)));
            bool isExact = Math.Abs(operand.Scale) == 1;
            var operation = isExact ? Operation.Times : Operation.Divide;
            Bind(operand.Variable, Calculate(operation, shifted, Affine.Constant(operand.Scale)));
            if (isExact) return;
        }
        Require(new GateSum(Read(operand)).Add(-1, value), 0, 0);
    }

    /// <summary>Defines the Boolean of a condition so that the condition has a truth, if it is an output.</summary>
    public bool TryDefine(Condition condition, Func<Affine> truth)
    {
        bool isLiteral = model.Domains[condition.Variable].IsBoolean && condition.HoldsAt(0) != condition.HoldsAt(1);
        if (!isLiteral || !Defines(condition.Variable)) return false;
        var value = truth();
        Equate(Affine.Of(condition.Variable), condition.HoldsAt(1) ? value : Not(value));
        return true;
    }

    /// <summary>
    /// Adds a constraint whose body says that a sum lies in a range. A guard is defined as its truth.
    /// </summary>
    public void Constrain(Reifiable constraint, GateSum sum, long low, long high)
    {
        if (constraint.IsUnconditional)
        {
            Require(sum, low, high);
            return;
        }
        if (TryDefine(constraint.Guard, () => Within(sum, low, high))) return;
        var guard = Read(constraint.Guard);
        Penalise(Calculate(Operation.Times, guard, Distance(sum, low, high)));
        if (constraint.IsEquivalence) Require(new GateSum(guard).Add(-1, Within(sum, low, high)), 0, Open);
    }

    /// <summary>Adds a constraint whose body says that an operand is 1, and not 0.</summary>
    public void Constrain(Reifiable constraint, Affine truth) => Constrain(constraint, new GateSum(truth), 1, Open);

    /// <summary>Adds any constraint by asking the checker after each change, which is slow and has no grades.</summary>
    public void Check(Constraint constraint)
    {
        List<int> mentioned = [];
        constraint.CollectVariables(mentioned);
        int[] variables = [.. mentioned.Distinct()];
        scratch ??= new long[model.Domains.Length];
        Penalise(new CheckedMeasure(constraint, variables, Read(Array.ConvertAll(variables, Affine.Of)), scratch));
    }

    public Evaluator Build()
    {
        var variables = Read([.. Enumerable.Range(0, images.Length).Select(Affine.Of)]);
        var cost = Read(model.Objective?.Cost ?? Affine.Constant(0));
        return new Evaluator([.. Gates], variables, cost);
    }

    private static IntSet Bounded(IntSet domain)
    {
        if (domain.IsBounded) return domain;
        long centre = domain.Max >= 0 ? domain.FirstFrom(0) : domain.Max.Value;
        return domain.Intersect(centre - Window, centre + Window);
    }
}
