namespace Isomer;

// This part has the values of branching, of wide and continuous domains, and of core-guided search.
internal sealed partial class Tuning
{
    /// <summary>The width from which a domain is halved once its least value has failed.</summary>
    public int NarrowestHalvedDomain { get; } = table.Count(64, 1, 1_000_000);

    /// <summary>The size from which a free search tries a variable's small magnitudes first.</summary>
    public int NarrowestWindowedDomain { get; } = table.Count(500_000, 3, 1_000_000_000);

    /// <summary>The radius of the first window on magnitudes, and the factor from each to the next.</summary>
    public int WindowGrowth { get; } = table.Count(8, 2, 1000);

    /// <summary>The tiny gains in a row after which a fixed search probes the objective.</summary>
    public int TinyGainsBeforeProbing { get; } = table.Count(100, 1, 1_000_000);

    /// <summary>The conflicts within which each of those gains, and each probe, has to succeed.</summary>
    public int ConflictsPerEasyGain { get; } = table.Count(200, 0, 1_000_000);

    /// <summary>The tiny steps by which a product or a power may move wide bounds at one node.</summary>
    public int MostTinySteps { get; } = table.Count(500, 0, 1_000_000);

    /// <summary>The same for a sum, whose positive cycles have to be found before it stops.</summary>
    public int MostTinyStepsOfASum { get; } = table.Count(10_000, 10_000, 1_000_000);

    /// <summary>The size of a domain from which its remainders are reasoned about.</summary>
    public int NarrowestCongruentDomain { get; } = table.Count(1000, 3, 1_000_000);

    /// <summary>The work for solving a model's equations over the integers.</summary>
    public long WorkOnCongruences { get; } = table.Work(200_000, min: 0);

    /// <summary>The most rounds of estimators for the functions on floats in one solve of the relaxation.</summary>
    public int MostEstimatorRounds { get; } = table.Count(60, 0, 1000);

    /// <summary>The solves for which an estimator may be slack before it is dropped.</summary>
    public int SlackEstimatorAge { get; } = table.Count(4, 1, 1000);

    /// <summary>What is left of a branching heuristic's yield after each of its runs.</summary>
    public double YieldMemory { get; } = table.Factor(0.95, 0, 1);

    /// <summary>The factor by which one heuristic's yield must exceed another's for that to lag.</summary>
    public double ClearYieldLead { get; } = table.Factor(1.5, 1, 1000);

    public int RunsBeforeJudgingYield { get; } = table.Count(4, 1, 1000);

    /// <summary>The terms that a cost must have for core-guided search.</summary>
    public int FewestCoreTerms { get; } = table.Count(8, 2, 1_000_000);

    /// <summary>The conflicts after which the search for a core moves on to more assumptions.</summary>
    public int ConflictsPerCoreTrial { get; } = table.Count(200, 1, 1_000_000);

    /// <summary>The conflicts in which core minimisation has to show that a member is not needed.</summary>
    public int ConflictsPerCoreRemoval { get; } = table.Count(10, 1, 100_000);

    /// <summary>The conflicts in which core exhaustion has to make a step.</summary>
    public int ConflictsPerCoreExhaustion { get; } = table.Count(30, 1, 100_000);

    /// <summary>The work that minimising a core, and exhausting it, may each take in any case.</summary>
    public long WorkOnAnyCore { get; } = table.Work(100_000, min: 0, max: 100_000_000);

    /// <summary>The multiple of the work of finding the core that each may take on top.</summary>
    public int CoreRefiningPerFinding { get; } = table.Count(4, 0, 100);

    /// <summary>The work for finding terms of the cost that exclude each other.</summary>
    public long WorkOnAtMostOnes { get; } = table.Work(3_000_000, min: 0);
}
