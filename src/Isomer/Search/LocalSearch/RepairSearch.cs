using Isomer.Collections;
using Isomer.Evaluation;

namespace Isomer.Search;

/// <summary>
/// Local search for a first solution, blind to the cost. It tries moves on a violated constraint until one lessens the
/// weighted violation; where none does, the constraint gains weight.
/// </summary>
internal sealed class RepairSearch(
    Evaluator evaluator, MoveSets moves, ConstraintWeights weights, SplitMix random, Tuning tuning)
{
    private const int WorkPerTry = 3, TriesPerSidewaysMove = 4;

    // Weights cannot lead out of a minimum within one constraint, so now and then any move is taken.
    private const int TriesPerRandomMove = 5000;

    // A change that is smaller than this comes from rounding.
    private const double Negligible = 1e-12;

    private long ownWork;

    public long Work => ownWork;

    /// <summary>Searches until nothing is violated, or for about so much work.</summary>
    public void Run(long budget)
    {
        long end = moves.Work + ownWork + budget;
        while (!evaluator.IsFeasible && moves.Work + ownWork < end)
        {
            int penalty = evaluator.Violated[random.Below(evaluator.Violated.Count)];
            bool hasGained = false;
            for (int left = tuning.RepairTries; left > 0 && !hasGained; left--) hasGained = Try(penalty);
            if (!hasGained) weights.Bump(penalty, tuning.RepairWeightGrowth);
        }
    }

    /// <summary>Whether the weighted violation has fallen, or that of this constraint is gone.</summary>
    private bool Try(int penalty)
    {
        ownWork += WorkPerTry;
        if (!moves.Aimed.ProposeRepair(penalty) || !evaluator.Propagate())
        {
            evaluator.Undo();
            return false;
        }
        if (moves.CanChain && random.Below(4) == 0) moves.Aimed.Extend(0, -Negligible);
        double change = evaluator.PenaltyChange;
        int odds = change <= Negligible ? TriesPerSidewaysMove : TriesPerRandomMove;
        bool isTaken = change < -Negligible || random.Below(odds) == 0;
        if (!isTaken)
        {
            evaluator.Undo();
            return false;
        }
        evaluator.Commit();
        moves.Aimed.Accept();
        return change < -Negligible || evaluator.ValueOf(evaluator.Penalties[penalty]) == 0;
    }
}
