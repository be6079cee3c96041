namespace Isomer;

// This part has the values of local search.
internal sealed partial class Tuning
{
    /// <summary>Whether local search runs at all.</summary>
    public bool SearchesLocally { get; } = table.Switch(true);

    /// <summary>The share of local search until it has earned more.</summary>
    public double FirstLocalShare { get; } = table.Factor(0.1, 0.001, 100);

    /// <summary>
    /// A gain after so much work earns local search a share of 1, and a later one more in proportion.
    /// </summary>
    public long LocalWorkPerShare { get; } = table.Work(1_500_000);

    /// <summary>
    /// A permutation of this length earns a share of 1 in advance, and a longer one more by the square.
    /// </summary>
    public int MembersPerLocalShare { get; } = table.Count(20, 1, 10_000);

    public double GreatestLocalShare { get; } = table.Factor(16, 0.001, 100);

    public double LeastLocalShare { get; } = table.Factor(0.02, 0.001, 1);

    /// <summary>The work without a gain after which local search has half its share.</summary>
    public long LocalPatience { get; } = table.Work(3_000_000);

    /// <summary>The part of the work up to its last gain that adds to the patience, as the rounds grow.</summary>
    public double LocalPatienceGrowth { get; } = table.Factor(3, 0, 10);

    /// <summary>
    /// What a kernel is charged in advance for each term, entry and cell, if local search can start first.
    /// </summary>
    public long WorkToPostAnItem { get; } = table.Work(20, min: 0, max: 1000);

    /// <summary>Whether a variable that only inequalities push is computed as its least feasible value.</summary>
    public bool DefinesLeastValues { get; } = table.Switch(true);

    public bool MakesCompoundMoves { get; } = table.Switch(true);

    /// <summary>How many of its nearest nodes the moves on a tour put next to a node.</summary>
    public int TourNeighbours { get; } = table.Count(10, 1, 100);

    /// <summary>The moves that are tried on a violated constraint before it gains weight.</summary>
    public int RepairTries { get; } = table.Count(8, 1, 100);

    /// <summary>By how much each such gain in weight exceeds the last.</summary>
    public double RepairWeightGrowth { get; } = table.Factor(1.0002, 1, 2);

    /// <summary>The length of the first round of annealing, for each decision.</summary>
    public long FirstRoundWorkPerInput { get; } = table.Work(2000, max: 1_000_000);

    /// <summary>By how much each round is longer than the last.</summary>
    public double RoundGrowth { get; } = table.Factor(1.6, 1, 4);

    /// <summary>The part of the uphill moves that pass at the start of every other round.</summary>
    public double HotAcceptance { get; } = table.Factor(0.1, 1e-6, 0.5);

    /// <summary>The same for the rounds between.</summary>
    public double WarmAcceptance { get; } = table.Factor(0.03, 1e-6, 0.5);

    /// <summary>The same at the end of a round.</summary>
    public double ColdAcceptance { get; } = table.Factor(0.001, 1e-6, 0.5);

    /// <summary>By what part the price of all violations falls after a batch of moves that ends feasible.</summary>
    public double PriceFall { get; } = table.Factor(0.003, 0, 1);

    /// <summary>By what part it rises after any other.</summary>
    public double PriceRise { get; } = table.Factor(0.0015, 0, 1);

    /// <summary>By what part the weight of each violated constraint rises then.</summary>
    public double WeightRise { get; } = table.Factor(0.004, 0, 1);
}
