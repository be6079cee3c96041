using Isomer.Constraints;
using Isomer.Modeling;

namespace Isomer.Presolve;

/// <summary>
/// Reasons on what a variable's constraints could ever ask of it. One that nothing keeps from falling is fixed at its
/// least, which covers unused variables; one that only takes up the slack of an equation is computed afterwards. Both
/// discard solutions, so variables whose values matter are protected.
/// </summary>
internal sealed class DualReductions(Workspace workspace)
{
    private readonly Variables variables = workspace.Variables;
    private readonly Locks[] locks = new Locks[workspace.Variables.Count];
    private readonly int[] uses = new int[workspace.Variables.Count];

    [Flags]
    private enum Locks : byte
    {
        None = 0,
        Falling = 1,
        Rising = 2,
        Both = Falling | Rising,
    }

    public void Apply(IEnumerable<int> protectedVariables)
    {
        foreach (int variable in protectedVariables) Lock(variable, Locks.Both, count: 2);
        List<int> scope = [];
        foreach (var constraint in workspace.Constraints)
        {
            if (constraint is null || TryLockOneWay(constraint)) continue;
            constraint.CollectVariables(scope);
            foreach (int variable in scope) Lock(variable, Locks.Both);
        }
        for (int i = workspace.Constraints.Count - 1; i >= 0; i--)
        {
            if (workspace.Constraints[i] is not Linear { Relation: Relation.Equal } equation) continue;
            if (equation.IsUnconditional && equation.Terms.Length > 2) RemoveSlack(i, equation);
        }
        for (int variable = 1; variable < locks.Length; variable++)
        {
            if (variables.IsView(variable) || locks[variable] == Locks.Both) continue;
            var domain = variables.Domain(variable);
            var end = locks[variable] == Locks.Falling ? domain.Max : domain.Min;
            if (end.Fits) variables.Restrict(Affine.Of(variable), end, end);
        }
    }

    private bool TryLockOneWay(Constraint constraint)
    {
        switch (constraint)
        {
            case Clause { IsEquivalence: false } clause:
                Lock(!clause.Guard);
                foreach (var condition in clause.Conditions) Lock(condition);
                return true;
            case Linear { IsEquivalence: false, Relation: Relation.AtMost } linear:
                Lock(!linear.Guard);
                foreach (var (variable, coefficient) in linear.Terms)
                    Lock(variable, coefficient > 0 ? Locks.Rising : Locks.Falling);
                return true;
            default:
                return false;
        }
    }

    private void Lock(Condition wanted)
    {
        var directions = wanted.Comparison switch
        {
            Comparison.AtLeast => Locks.Falling,
            Comparison.AtMost => Locks.Rising,
            Comparison.Equal or Comparison.NotEqual => Locks.Both,
        };
        Lock(wanted.Variable, directions);
    }

    private void Lock(int variable, Locks directions, int count = 1)
    {
        var x = variables.Resolve(Affine.Of(variable));
        locks[x.Variable] |= x.Scale < 0 && directions != Locks.Both ? Locks.Both ^ directions : directions;
        uses[x.Variable] += count;
    }

    private bool IsSlack(Term term) =>
        !variables.IsView(term.Variable)
        && uses[term.Variable] == 1
        && Math.Abs(term.Coefficient) == 1
        && variables.Domain(term.Variable) is { IsRange: true, IsBounded: true, IsBoolean: false };

    private void RemoveSlack(int index, Linear equation)
    {
        int position = Array.FindLastIndex(equation.Terms, IsSlack);
        if (position < 0 || equation.IsMarkedAsymmetric) return;
        var (slack, sign) = equation.Terms[position];
        Term[] rest = [.. equation.Terms[..position], .. equation.Terms[(position + 1)..]];
        var others = equation with { Terms = rest, Relation = Relation.AtMost };
        if (sign < 0) others = others.Mirror();
        // Now slack = Constant - the other terms.
        workspace.Constraints[index] = null;
        workspace.Add(others with { Constant = others.Constant - variables.Domain(slack).Min.Value });
        workspace.Add((others with { Constant = others.Constant - variables.Domain(slack).Max.Value }).Mirror());
        workspace.Slacks.Add((slack, others));
    }
}
