using Isomer.Collections;

namespace Isomer.Structures.Colouring;

/// <summary>
/// A memetic search with a population of two (HEAD: Moalic and Gondran 2018). Both children of a generation are
/// improved by TabuCol and replace their parents. After each cycle of generations, the best of the cycle before returns
/// in place of one. The right length of a tabu search differs widely between graphs. It grows when the parents have
/// become alike, and shrinks while they stay apart.
/// </summary>
internal sealed class MemeticSearch(ListColouring problem, Tuning tuning, SplitMix random) : IColouringHeuristic
{
    private readonly ConflictTabu tabu = new(problem, random);
    private readonly List<Partition> children = [];
    private Partition[] parents = [];
    private Partition? elite, formerElite;
    private double tabuLength;
    private long breedingWork;

    public int[] Colours => tabu.Colours;

    public long Work => tabu.Work + breedingWork;

    public long Generations { get; private set; }

    /// <summary>The first search goes on from a good colouring, and often succeeds by itself if given time.</summary>
    private long TabuSteps =>
        (long)(Generations == 0 && children.Count == 0 ? tabuLength * tuning.FirstTabuFactor : tabuLength);

    public void Start(ReadOnlySpan<int> colours)
    {
        DropPopulation();
        Generations = 0;
        tabuLength = (double)tuning.TabuStepsPerVertex * Colours.Length;
        tabu.Start(colours);
    }

    public bool Run(long budget)
    {
        long end = Work + budget;
        while (!tabu.Run(end - Work, TabuSteps))
        {
            if (Work >= end) return false;
            children.Add(new Partition(tabu.Best, problem.ColourCount, tabu.FewestConflicts));
            if (children.Count == 2) ReplaceParents();
            tabu.Start(NextChild());
            breedingWork += 100 + (2 * Colours.Length) + ((long)problem.ColourCount * problem.ColourCount / 32);
        }
        return true;
    }

    private int[] NextChild() => parents.Length == 0
        ? [.. Colours.Select(_ => random.Below(problem.ColourCount))]
        : parents[children.Count].Cross(parents[1 - children.Count], random);

    private void ReplaceParents()
    {
        parents = [.. children];
        children.Clear();
        foreach (var parent in parents)
            if (elite is null || parent.Conflicts <= elite.Conflicts) elite = parent;
        Generations++;
        if (Generations % tuning.GenerationsPerCycle == 0) EndCycle();
        if (parents[0].Likeness(parents[1]) < tuning.ConvergedLikeness) return;
        DropPopulation();
        ScaleLength(tuning.TabuGrowthPerRestart);
    }

    private void EndCycle()
    {
        if (formerElite is not null)
        {
            // It replaces the parent that is more like it, so that the two stay apart.
            int replaced = formerElite.Likeness(parents[0]) > formerElite.Likeness(parents[1]) ? 0 : 1;
            parents[replaced] = formerElite;
        }
        formerElite = elite;
        elite = null;
        ScaleLength(tuning.TabuDecayPerCycle);
    }

    private void ScaleLength(double factor) =>
        tabuLength = Math.Clamp(tabuLength * factor, Colours.Length, int.MaxValue);

    private void DropPopulation()
    {
        children.Clear();
        parents = [];
        elite = null;
        formerElite = null;
    }
}
