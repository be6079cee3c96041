using Isomer.Evaluation;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The family of a constraint on floats, which <see cref="FloatLowering"/> restates before presolve.</summary>
internal interface IFloatFamily
{
    void Lower(Constraint constraint, FloatRules rules);
}

internal sealed class FloatSumFamily : Family<FloatSum>, IFloatFamily
{
    public void Lower(Constraint constraint, FloatRules rules) => rules.Lower((FloatSum)constraint);

    protected override Constraint? Simplify(FloatSum sum, Workspace workspace) =>
        workspace.Variables.Resolve(sum.Guard) == Condition.False ? null : sum;

    protected override void Evaluate(FloatSum sum, EvaluatorBuilder gates) => gates.Check(sum);

    protected override void Relax(FloatSum sum, RelaxationBuilder lp) => FloatRows.Add(sum, lp);

    protected override void Post(FloatSum sum, Poster poster) => poster.Floats.Post(sum);
}

internal sealed class FloatFunctionFamily : Family<FloatFunction>, IFloatFamily
{
    public void Lower(Constraint constraint, FloatRules rules) => rules.Lower((FloatFunction)constraint);

    protected override Constraint? Simplify(FloatFunction function, Workspace workspace) => function;

    protected override void Evaluate(FloatFunction function, EvaluatorBuilder gates) => gates.Check(function);

    protected override void Relax(FloatFunction function, RelaxationBuilder lp) => FunctionEstimators.Add(function, lp);

    protected override void Post(FloatFunction function, Poster poster)
    {
        var left = poster.Encoding.View(function.Left);
        var right = poster.Encoding.View(function.Right);
        var result = poster.Encoding.View(function.Result);
        poster.Kernel.Add(new FunctionBounds(function.Operation, left, right, result));
    }
}

/// <summary>The base of a family of which the lowering of floats leaves nothing, not even for presolve.</summary>
internal abstract class LoweredFloatFamily<TConstraint> : LoweredFamily<TConstraint>, IFloatFamily
    where TConstraint : Constraint, IOnFloats
{
    public void Lower(Constraint constraint, FloatRules rules) => Lower((TConstraint)constraint, rules);

    protected abstract void Lower(TConstraint constraint, FloatRules rules);

    protected sealed override Constraint? Simplify(TConstraint constraint, Workspace workspace) =>
        throw NotLowered(constraint);
}

internal sealed class FloatMembershipFamily : LoweredFloatFamily<FloatMembership>
{
    protected override void Lower(FloatMembership membership, FloatRules rules) => rules.Lower(membership);
}

internal sealed class FloatMaximumFamily : LoweredFloatFamily<FloatMaximum>
{
    protected override void Lower(FloatMaximum maximum, FloatRules rules) => rules.Lower(maximum);
}

internal sealed class FloatElementFamily : LoweredFloatFamily<FloatElement>
{
    protected override void Lower(FloatElement element, FloatRules rules) => rules.Lower(element);
}
