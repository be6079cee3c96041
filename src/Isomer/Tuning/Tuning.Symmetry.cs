namespace Isomer;

// This part has the values of the methods for symmetry. None of them changes which orbits --canonical lists.
internal sealed partial class Tuning
{
    /// <summary>
    /// What detection owes before it starts, as code that runs for the first time has to be paged in.
    /// </summary>
    public long SymmetryColdStart { get; } = table.Work(60_000, min: 0);

    /// <summary>What reading the model has already paid toward detection, for each unit of the model's size.</summary>
    public int SymmetryCreditPerSize { get; } = table.Count(8, 0, 10_000);

    /// <summary>What detection's share grows by, as a multiple of itself, if all variables have lookalikes.</summary>
    public double LookalikeReward { get; } = table.Factor(12, 0, 1000);

    /// <summary>What a stage of the analysis may take beyond its price, if it keeps finding generators.</summary>
    public long SymmetryExtraWork { get; } = table.Work(12_000_000, min: 0);

    /// <summary>
    /// The work that the automorphism search gets at first, and again for each generator that it finds.
    /// </summary>
    public long LeastAutomorphismWork { get; } = table.Work(20_000, min: 0, max: 1L << 32);

    /// <summary>What each arc of the graph adds to that.</summary>
    public int AutomorphismWorkPerArc { get; } = table.Count(10, 0, 10_000);

    /// <summary>The edges that points for single values may add to the graph of any model.</summary>
    public int LeastValueEdges { get; } = table.Count(10_000, 0, 4_000_000);

    /// <summary>What each unit of the model's size adds to that.</summary>
    public int ValueEdgesPerSize { get; } = table.Count(8, 0, 100);

    /// <summary>The work of choosing the lex constraints.</summary>
    public long WorkOnLexConstraints { get; } = table.Work(3_000_000, max: 1L << 32);

    /// <summary>The work of mapping one solution to an image that satisfies them.</summary>
    public long WorkOnALeader { get; } = table.Work(1_000_000, max: 1L << 32);

    /// <summary>The work of one check that the fixed rows of a matrix lead their orbit. At 0 there is none.</summary>
    public long WorkOnLeadingRows { get; } = table.Work(50_000, min: 0, max: 1L << 32);

    /// <summary>The terms that the sums over orbits may have in all.</summary>
    public int MostOrbitSumTerms { get; } = table.Count(1000, 0, 1_000_000);

    /// <summary>The pairs after which a lex constraint is cut.</summary>
    public int MostLexPairs { get; } = table.Count(1000, 1, 1_000_000);

    /// <summary>The most prefixes that are posted for an almost injective model.</summary>
    public int MostLexPrefixes { get; } = table.Count(2000, 0, 1_000_000);

    /// <summary>The most conjugates of generators that get lex constraints.</summary>
    public int MostLexConjugates { get; } = table.Count(300, 0, 100_000);

    /// <summary>The most products of generators that get lex constraints.</summary>
    public int MostLexProducts { get; } = table.Count(64, 0, 100_000);

    /// <summary>The pairs that those conjugates and products may have in all.</summary>
    public int MostExtraLexPairs { get; } = table.Count(30_000, 0, 10_000_000);

    /// <summary>
    /// The work that branch and cut does without lex constraints. Its dives follow an LP that knows nothing of them.
    /// </summary>
    public long WorkOnUnbrokenRelaxation { get; } = table.Work(40_000_000);

    /// <summary>The order from which a group gets a kernel that branches in the lex order.</summary>
    public int LeastOrderForLexSearch { get; } = table.Count(1_000_000_000, 2, int.MaxValue);

    /// <summary>That kernel joins after so many times the work of one detection.</summary>
    public int DetectionsBeforeLexSearch { get; } = table.Count(6, 0, 1000);

    /// <summary>Constraints are suspected of spoiling a symmetry if at most so many are alike.</summary>
    public int MostAlikeSpoilers { get; } = table.Count(2, 1, 100);

    /// <summary>With more classes of suspects than this, a model counts as simply irregular.</summary>
    public int MostSuspectClasses { get; } = table.Count(8, 0, 1000);

    /// <summary>The sets of suspects that are tried.</summary>
    public int MostSpoilerGuesses { get; } = table.Count(4, 0, 100);

    /// <summary>Only one in so many constraints can be a suspect.</summary>
    public int ConstraintsPerSpoiler { get; } = table.Count(4, 1, 1000);

    /// <summary>Suspects count as spoilers if the group grows by this factor without them.</summary>
    public int GrowthWithoutSpoilers { get; } = table.Count(4, 2, 1_000_000);

    /// <summary>
    /// The products of generators that are moves of the descent. A smaller group is searched in full.
    /// </summary>
    public int MostOrbitMoves { get; } = table.Count(200, 0, 100_000);

    public long WorkOnOrbitMoves { get; } = table.Work(500_000);

    /// <summary>Whether the local search gets those moves too.</summary>
    public bool MovesLocallyInOrbits { get; } = table.Switch(true);

    /// <summary>The incumbents that may wait for a descent that was not asked for. Older ones are dropped.</summary>
    public int MostWaitingDescents { get; } = table.Count(16, 1, 10_000);

    /// <summary>The most cosets that get a sum of their own in the bound on the cost of an orbit.</summary>
    public int MostBoundingCosets { get; } = table.Count(64, 1, 10_000);

    /// <summary>The most points on which the complete search in orbits runs unasked.</summary>
    public int MostOrbitTreePoints { get; } = table.Count(2000, 0, 20_000);

    public int MostOrbitTreeGenerators { get; } = table.Count(200, 0, 10_000);

    /// <summary>The largest order of a group that counts as small.</summary>
    public int SmallGroupOrder { get; } = table.Count(10_000, 1, int.MaxValue);

    /// <summary>The share of the complete search in orbits, up to 1, for each element of a small group.</summary>
    public double OrbitSharePerElement { get; } = table.Factor(1 / 32.0, 0.001, 1);

    /// <summary>Its share in a large group.</summary>
    public double LargeGroupShare { get; } = table.Factor(0.05, 0.001, 100);

    /// <summary>The work without a gain that halves the share of a search in orbits.</summary>
    public long OrbitPatience { get; } = table.Work(500_000);

    /// <summary>The same for the complete search in the orbits of a small group.</summary>
    public long SmallGroupPatience { get; } = table.Work(25_000_000);

    /// <summary>The least share of a search in orbits.</summary>
    public double LeastOrbitShare { get; } = table.Factor(0.01, 0.001, 1);
}
