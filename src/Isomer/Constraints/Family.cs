using System.Diagnostics;
using Isomer.Evaluation;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// All that the solver does with one kind of constraint, but for checking it. A family has no state: what a run
/// gathers hangs off the <see cref="Workspace"/> or the <see cref="Poster"/>.
/// </summary>
/// <remarks>Each member only passes its constraint on to the typed one of <see cref="Family{TConstraint}"/>.</remarks>
internal abstract class Family
{
    /// <summary>Tells presolve, before any rule runs, what it must not do to the variables.</summary>
    public abstract void Prepare(Constraint constraint, Variables variables);

    /// <summary>
    /// A simpler constraint, or null if the domains, views and added constraints say all that it did.
    /// </summary>
    public abstract Constraint? Simplify(Constraint constraint, Workspace workspace);

    /// <summary>Loads a constraint that <see cref="Simplify"/> has left into a kernel.</summary>
    public abstract void Post(Constraint constraint, Poster poster);

    /// <summary>Adds rows that every solution of the constraint satisfies, as many or as few as are worth it.</summary>
    public abstract void Relax(Constraint constraint, RelaxationBuilder lp);

    /// <summary>
    /// Adds gates for local search whose penalties are all zero exactly if the constraint holds. A kind that has no
    /// graded violation calls <see cref="EvaluatorBuilder.Check"/>.
    /// </summary>
    public abstract void Evaluate(Constraint constraint, EvaluatorBuilder gates);

    /// <summary>A hash of all but the guard and the result, or null if duplicates are not looked for.</summary>
    public abstract int? HashBody(Constraint constraint);

    /// <summary>Whether two constraints of this kind differ at most in their guards and results.</summary>
    public abstract bool HaveSameBody(Constraint first, Constraint second);

    /// <summary>The operand that the body determines, if the constraint is a function.</summary>
    public abstract Affine? ResultOf(Constraint constraint);
}

/// <summary>The base of each family. What is abstract here no kind can do without; the rest is optional.</summary>
internal abstract class Family<TConstraint> : Family where TConstraint : Constraint
{
    public sealed override void Prepare(Constraint constraint, Variables variables) =>
        Prepare((TConstraint)constraint, variables);

    public sealed override Constraint? Simplify(Constraint constraint, Workspace workspace) =>
        Simplify((TConstraint)constraint, workspace);

    public sealed override void Post(Constraint constraint, Poster poster) => Post((TConstraint)constraint, poster);

    public sealed override void Relax(Constraint constraint, RelaxationBuilder lp) =>
        Relax((TConstraint)constraint, lp);

    public sealed override void Evaluate(Constraint constraint, EvaluatorBuilder gates) =>
        Evaluate((TConstraint)constraint, gates);

    public sealed override int? HashBody(Constraint constraint) => HashBody((TConstraint)constraint);

    public sealed override bool HaveSameBody(Constraint first, Constraint second) =>
        HaveSameBody((TConstraint)first, (TConstraint)second);

    public sealed override Affine? ResultOf(Constraint constraint) => ResultOf((TConstraint)constraint);

    protected abstract Constraint? Simplify(TConstraint constraint, Workspace workspace);

    protected abstract void Post(TConstraint constraint, Poster poster);

    protected abstract void Relax(TConstraint constraint, RelaxationBuilder lp);

    protected abstract void Evaluate(TConstraint constraint, EvaluatorBuilder gates);

    protected virtual void Prepare(TConstraint constraint, Variables variables)
    {
    }

    protected virtual int? HashBody(TConstraint constraint) => null;

    protected virtual bool HaveSameBody(TConstraint first, TConstraint second) => false;

    protected virtual Affine? ResultOf(TConstraint constraint) => null;
}

/// <summary>
/// The base of a family that presolve always restates in other kinds, so that nothing later meets it.
/// </summary>
internal abstract class LoweredFamily<TConstraint> : Family<TConstraint> where TConstraint : Constraint
{
    protected sealed override void Post(TConstraint constraint, Poster poster) => throw NotLowered(constraint);

    protected sealed override void Relax(TConstraint constraint, RelaxationBuilder lp) => throw NotLowered(constraint);

    protected sealed override void Evaluate(TConstraint constraint, EvaluatorBuilder gates) =>
        throw NotLowered(constraint);

    protected static UnreachableException NotLowered(TConstraint constraint) =>
        new($"a constraint of kind {constraint.Kind} was not lowered");
}
