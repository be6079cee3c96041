using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Frees the decisions that it meets on a random walk outward through the constraints.</summary>
internal sealed class ConstraintWalk
{
    private const int AlwaysFollowedScope = 32;

    private readonly ModelIndex index;
    private readonly bool[] addsUpCost;
    private readonly int[] variableSeenIn, constraintSeenIn;
    private Vec<int> frontier = new();
    private int round;

    public ConstraintWalk(ModelIndex index)
    {
        this.index = index;
        variableSeenIn = new int[index.Model.Domains.Length];
        constraintSeenIn = new int[index.Model.Constraints.Length];
        addsUpCost = new bool[constraintSeenIn.Length];
        foreach (var (_, equation) in index.UnfoldedCost.Sums) addsUpCost[equation] = true;
    }

    /// <summary>
    /// Walks from some variables, and from random decisions whenever it is stuck, until the fragment is full.
    /// </summary>
    public void Fill(Fragment fragment, IEnumerable<int> starts, bool followsTightOnly)
    {
        round++;
        frontier.Clear();
        foreach (int start in starts) Reach(fragment, start);
        while (!fragment.IsFull)
        {
            if (frontier.Count == 0)
            {
                Reach(fragment, fragment.DrawDecision());
                continue;
            }
            int place = fragment.Random.Below(frontier.Count);
            int constraint = frontier[place];
            frontier[place] = frontier.Last;
            frontier.Pop();
            Cross(fragment, constraint, followsTightOnly);
        }
    }

    /// <summary>Whether a small change to one of its variables could matter to the others.</summary>
    private static bool IsTight(Constraint constraint, long[] solution)
    {
        switch (constraint)
        {
            case Clause { IsUnconditional: true } clause:
                int satisfied = 0;
                foreach (var condition in clause.Conditions) satisfied += condition.HoldsIn(solution) ? 1 : 0;
                return satisfied == 1;
            case Linear { Relation: Relation.AtMost } linear:
                double slack = (double)linear.Constant, step = 0;
                foreach (var (variable, coefficient) in linear.Terms)
                {
                    slack -= (double)coefficient * solution[variable];
                    step = Math.Max(step, Math.Abs(coefficient));
                }
                return slack < step && slack >= -step;
            case Parity { Conditions: [_, { Comparison: Comparison.Equal or Comparison.NotEqual } named] }:
                return solution[named.Variable] == named.Value;
            default:
                return true;
        }
    }

    private void Cross(Fragment fragment, int number, bool followsTightOnly)
    {
        var scope = index.ScopeOf(number);
        var constraint = index.Model.Constraints[number];
        long[] solution = fragment.Solution;
        fragment.Work += 4 + scope.Length;
        if (followsTightOnly && constraint is Maximum maximum)
        {
            long largest = maximum.Result.ValueIn(solution);
            Reach(fragment, maximum.Result.Variable);
            foreach (var operand in maximum.Operands)
                if (operand.ValueIn(solution) == largest) Reach(fragment, operand.Variable);
        }
        else if (followsTightOnly && constraint is Element element)
        {
            Reach(fragment, element.Index.Variable);
            Reach(fragment, element.Result.Variable);
            Reach(fragment, element.Entries[element.Index.ValueIn(solution) - 1].Variable);
        }
        else if (followsTightOnly ? IsTight(constraint, solution) : IsLocal(scope.Length, fragment))
        {
            int first = fragment.Random.Below(scope.Length);
            for (int i = 0; i < scope.Length; i++) Reach(fragment, scope[(first + i) % scope.Length]);
        }
    }

    /// <summary>A constraint on most of the model makes nothing a neighbour of anything.</summary>
    private static bool IsLocal(int scopeLength, Fragment fragment) =>
        scopeLength <= Math.Max(AlwaysFollowedScope, fragment.Decisions.Count / 2);

    private void Reach(Fragment fragment, int variable)
    {
        if (variable == 0 || variableSeenIn[variable] == round || fragment.IsFull) return;
        variableSeenIn[variable] = round;
        fragment.Free(variable);
        var occurrences = index.OccurrencesOf(variable);
        fragment.Work += 1 + (occurrences.Length / 2);
        foreach (int constraint in occurrences)
        {
            if (constraintSeenIn[constraint] != round && !addsUpCost[constraint]) frontier.Add(constraint);
            constraintSeenIn[constraint] = round;
        }
    }
}
