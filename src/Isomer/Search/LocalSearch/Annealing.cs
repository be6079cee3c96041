using Isomer.Collections;
using Isomer.Evaluation;

namespace Isomer.Search;

/// <summary>
/// Simulated annealing on the cost plus the weighted violations. The time limit is unknown, so it cools in rounds of
/// growing length, each from the best solution. The price of violations follows how often the assignment is feasible.
/// </summary>
internal sealed class Annealing
{
    // A batch has moves of one kind. Between batches the temperature is aimed and the weights change.
    private const int WorkPerBatch = 2000, MovesPerCheck = 8, WorkPerMove = 1, SampledMoves = 64;

    // A move counts for its kind by its change in temperatures, up to this.
    private const double LargestReward = 3, SidewaysReward = 0.02;
    private const double LeastPrice = 1e-6, GreatestPrice = 1e30;

    private readonly Evaluator evaluator;
    private readonly MoveSets moves;
    private readonly ConstraintWeights weights;
    private readonly SplitMix random;
    private readonly Tuning tuning;
    private readonly MoveMix mix;
    private readonly Thermostat thermostat = new();
    private long roundStart, roundLength;
    private int round;

    // What a unit of weighted violation costs, and what all do now.
    private double price, penalty;
    private long cost;

    /// <summary>Starts from the evaluator's assignment.</summary>
    public Annealing(Evaluator evaluator, MoveSets moves, ConstraintWeights weights, SplitMix random, Tuning tuning)
    {
        this.evaluator = evaluator;
        this.moves = moves;
        this.weights = weights;
        this.random = random;
        this.tuning = tuning;
        mix = new MoveMix(moves);
        weights.Reset();
        price = TypicalChange();
        thermostat.Temperature = price / 100;
        roundStart = Clock;
        roundLength = WorkPerBatch + (tuning.FirstRoundWorkPerInput * evaluator.Inputs.Length);
        NoteAssignment();
    }

    public long Work { get; private set; }

    /// <summary>The cost of the best solution, which the evaluator remembers.</summary>
    public long BestCost { get; private set; } = long.MaxValue;

    public long Moves { get; private set; }

    public bool IsRoundOver => Clock - roundStart >= roundLength;

    private long Clock => moves.Work + Work;

    /// <summary>Searches for about so much work, but not beyond the round.</summary>
    public void Run(long budget)
    {
        long end = Clock + budget;
        while (Clock < end && !IsRoundOver)
        {
            AimThermostat();
            RunBatch(mix.Draw(random));
            AdaptWeights();
        }
    }

    /// <summary>Takes on moves that have been found since it started.</summary>
    public void Add(MoveSet set) => mix.Add(set);

    /// <summary>Starts the next round from the evaluator's assignment.</summary>
    public void StartRound()
    {
        round++;
        roundStart = Clock;
        roundLength = (long)Math.Min(roundLength * tuning.RoundGrowth, 1e15);
        NoteAssignment();
    }

    /// <summary>Hears that the assignment has changed.</summary>
    public void NoteAssignment()
    {
        cost = evaluator.Cost;
        penalty = price * evaluator.TotalPenalty();
        if (!evaluator.IsFeasible || cost > BestCost) return;
        BestCost = cost;
        evaluator.Remember();
    }

    private double TypicalChange()
    {
        double total = 0;
        int changes = 0;
        long before = evaluator.Cost;
        for (int i = 0; i < SampledMoves; i++)
        {
            var arm = mix.Draw(random);
            bool isMade = arm.Set.Propose(arm.Kind, double.MaxValue) == Proposal.Made && evaluator.Propagate();
            if (isMade && evaluator.Cost != before)
            {
                total += Math.Abs(evaluator.Cost - before);
                changes++;
            }
            evaluator.Undo();
        }
        return changes == 0 ? 1 : total / changes;
    }

    /// <summary>Every other round starts cooler, and so stays near the best solution.</summary>
    private void AimThermostat()
    {
        double progress = (double)(Clock - roundStart) / roundLength;
        double hot = round % 2 == 1 ? tuning.HotAcceptance : tuning.WarmAcceptance;
        double movesPerRound = (thermostat.UphillMoves + 1.0) * roundLength / (Clock + 1);
        thermostat.Aim(hot * Math.Pow(tuning.ColdAcceptance / hot, progress), movesPerRound);
    }

    private void RunBatch(MoveArm arm)
    {
        long start = Clock;
        double distance = 0;
        while (Clock - start < WorkPerBatch)
        {
            for (int i = 0; i < MovesPerCheck; i++) distance += Try(arm, mayRepair: i == 0);
            Moves += MovesPerCheck;
            Work += MovesPerCheck * WorkPerMove;
        }
        MoveMix.Reward(arm, distance, Clock - start);
    }

    /// <summary>Tries one move, and returns the reward for it.</summary>
    /// <param name="arm">Its kind.</param>
    /// <param name="mayRepair">
    /// Whether it is evaluated even if only a repair could pay for it. Few moves are one.
    /// </param>
    private double Try(MoveArm arm, bool mayRepair)
    {
        double threshold = thermostat.DrawThreshold(random);
        var proposal = arm.Set.Propose(arm.Kind, mayRepair ? threshold + penalty : threshold);
        if (proposal == Proposal.TooDear)
        {
            thermostat.Observe(hasPassed: false);
            return 0;
        }
        if (proposal == Proposal.None || !evaluator.Propagate())
        {
            evaluator.Undo();
            return 0;
        }
        if (arm.IsCompound) moves.Aimed.Extend(1 / price, (cost + threshold) / price);
        long rise = evaluator.Cost - cost;
        if (rise > 0) thermostat.Observe(rise <= threshold);
        double change = rise + (price * evaluator.PenaltyChange);
        if (change > threshold)
        {
            evaluator.Undo();
            return 0;
        }
        evaluator.Commit();
        arm.Set.Accept();
        NoteAssignment();
        return Math.Clamp(Math.Abs(change) / thermostat.Temperature, SidewaysReward, LargestReward);
    }

    private void AdaptWeights()
    {
        if (evaluator.IsFeasible)
        {
            price = Math.Max(price / (1 + tuning.PriceFall), LeastPrice * thermostat.Temperature);
            return;
        }
        price *= 1 + tuning.PriceRise;
        foreach (int violated in evaluator.Violated) price *= weights.Multiply(violated, 1 + tuning.WeightRise);
        price = Math.Min(price, GreatestPrice);
        penalty = price * evaluator.TotalPenalty();
    }
}
