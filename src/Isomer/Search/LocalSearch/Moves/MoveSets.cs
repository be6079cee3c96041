using Isomer.Collections;
using Isomer.Evaluation;

namespace Isomer.Search;

/// <summary>All the moves on a formulation.</summary>
internal sealed class MoveSets
{
    private readonly Evaluator evaluator;
    private readonly Tracer tracer;

    public MoveSets(Formulation formulation, SplitMix random, Tuning tuning)
    {
        evaluator = formulation.Evaluator;
        tracer = new Tracer(evaluator, random);
        List<OwningMoveSet> sets = [];
        if (formulation.FreeInputs.Length > 0)
            sets.Add(new ValueMoves(evaluator, formulation.FreeInputs, tracer, random));
        var permutations = Array.FindAll(formulation.Arrangements, all => !formulation.Tours.ContainsKey(all));
        if (permutations.Length > 0) sets.Add(new PermutationMoves(evaluator, permutations, random));
        foreach (var arrangement in formulation.Arrangements.Except(permutations))
            sets.Add(new TourMoves(formulation.Tours[arrangement], evaluator, random, tuning));
        Owning = [.. sets];
        Aimed = new AimedMoves(evaluator, Owning, tracer, random);
        bool canRepair = evaluator.Penalties.Length > 0 && sets.Exists(set => set is not TourMoves);
        CanChain = tuning.MakesCompoundMoves && canRepair;
        Reload();
    }

    public OwningMoveSet[] Owning { get; }

    public AimedMoves Aimed { get; }

    /// <summary>Null until an analysis has found symmetries.</summary>
    public OrbitMoves? Orbits { get; private set; }

    /// <summary>Whether a move can break a constraint that another then repairs.</summary>
    public bool CanChain { get; }

    /// <summary>Their work and the evaluator's.</summary>
    public long Work
    {
        get
        {
            long work = evaluator.Work + tracer.Work + (Orbits?.Work ?? 0);
            foreach (var set in Owning) work += set.Work;
            return work;
        }
    }

    public OrbitMoves AddOrbits(Formulation formulation, IOrbitMove[] symmetries, SplitMix random) =>
        Orbits = new OrbitMoves(formulation, symmetries, random, Reload);

    /// <summary>Commits inputs that were set from outside. If their values do not settle, it undoes them.</summary>
    public void Jump()
    {
        if (!evaluator.Settle()) evaluator.Undo();
        Reload();
    }

    private void Reload()
    {
        foreach (var set in Owning) (set as TourMoves)?.Reload();
    }
}
