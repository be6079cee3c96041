using Isomer.Modeling;

namespace Isomer.Cluster;

internal enum CubeState
{
    Open,

    /// <summary>Searched to the end of the solver's range: not refuted, and yet with nothing left to do.</summary>
    Spent,

    /// <summary>It has no solution that is still wanted.</summary>
    Closed,
}

/// <summary>A part of a stage's search space and the parts below it, as the records stood when it was built.</summary>
internal sealed class Cube
{
    private readonly Cube? parent;
    private readonly Condition[] added;
    private readonly Cube[][] splits = [];
    private readonly IGrouping<string, RecordName>[] listings;
    private readonly IGrouping<string, RecordName>? wholeListing;

    /// <summary>Builds the tree of a stage.</summary>
    public Cube(Ledger ledger, Stage stage, long ceiling)
        : this(new Facts(ledger, stage, ceiling), parent: null, stage.Root, added: [], Costs.NoBound)
    {
    }

    private Cube(Facts facts, Cube? parent, string name, Condition[] added, long inheritedBound)
    {
        this.parent = parent;
        this.added = added;
        Name = name;
        Generation = parent is null ? 0 : parent.Generation + 1;
        Verdicts = [.. facts.Ledger.VerdictsOn(name)];
        listings = [.. facts.Ledger.ListingsOf(name)];
        // A verdict counts only if all that its run has listed can be read.
        var backed = Array.FindAll(Verdicts, verdict => verdict.Listed == LengthOf(ListingOf(verdict)));
        var final = Array.Find(backed, verdict => verdict.Bound > facts.Ceiling) ?? Array.Find(backed, facts.IsSpent);
        wholeListing = final is null ? null : ListingOf(final);
        long ownBound = backed.Select(verdict => verdict.Bound).Append(inheritedBound).Max();

        Bound = ownBound;
        foreach (var split in facts.Ledger.SplitsOf(name))
        {
            Cube[] children = [.. split.Children.Select(
                (conditions, child) => new Cube(facts, this, split.NameOf(child), conditions, ownBound))];
            Bound = Math.Max(Bound, children.Select(child => child.Bound).Append(split.Bound).Min());
            // A split under a lower ceiling than the present one rested on a solution that has been lost.
            if (split.Bound > facts.Ceiling) splits = [.. splits, children];
        }
        Children = splits.MaxBy(LeastStateOf);
        IsSettledItself = final is not null;
        bool hasOpenPart = Children is null || LeastStateOf(Children) == CubeState.Open;
        State = Bound > facts.Ceiling ? CubeState.Closed
            : IsSettledItself || !hasOpenPart ? CubeState.Spent
            : CubeState.Open;
    }

    public string Name { get; }

    /// <summary>How many splits lie above it.</summary>
    public int Generation { get; }

    public IEnumerable<Condition> Conditions => parent is null ? added : parent.Conditions.Concat(added);

    public Verdict[] Verdicts { get; }

    /// <summary>No solution in it costs less.</summary>
    public long Bound { get; }

    public CubeState State { get; }

    /// <summary>Those of the split that has come furthest, or null if there is no split.</summary>
    public Cube[]? Children { get; }

    public int Failures => Verdicts.Count(verdict => verdict.Ending == Ending.Failed);

    /// <summary>This cube and all below it, by whichever split.</summary>
    public IEnumerable<Cube> Subtree =>
        splits.SelectMany(children => children).SelectMany(child => child.Subtree).Prepend(this);

    /// <summary>The cubes that were not split, or that were settled by a search of their own.</summary>
    public IEnumerable<Cube> Leaves =>
        Children is null || IsSettledItself ? [this] : Children.SelectMany(child => child.Leaves);

    /// <summary>Whether it and all cubes above it are open.</summary>
    public bool IsWanted => State == CubeState.Open && parent?.IsWanted != false;

    /// <summary>At least so many different solutions have been listed in it.</summary>
    public long ListedCount => IsSettledItself
        ? LengthOf(wholeListing)
        : listings.Select(LengthOf).Append(Children?.Sum(child => child.ListedCount) ?? 0).Max();

    /// <summary>The records of its listed solutions. Only while it is open can they repeat a solution.</summary>
    public IEnumerable<RecordName> Listings
    {
        get
        {
            if (IsSettledItself) return wholeListing?.AsEnumerable() ?? [];
            var below = Children?.SelectMany(child => child.Listings) ?? [];
            return State == CubeState.Open ? listings.SelectMany(parts => parts).Concat(below) : below;
        }
    }

    private bool IsSettledItself { get; }

    private static CubeState LeastStateOf(Cube[] cubes) =>
        cubes.Select(cube => cube.State).Append(CubeState.Closed).Min();

    private static long LengthOf(IEnumerable<RecordName>? parts) => parts?.Sum(part => part.Number) ?? 0;

    private IGrouping<string, RecordName>? ListingOf(Verdict verdict) =>
        Array.Find(listings, parts => parts.Key == verdict.Run);

    private sealed record Facts(Ledger Ledger, Stage Stage, long Ceiling)
    {
        /// <summary>Under a lower ceiling, presolve may find the bounds that an integer model was lacking.</summary>
        public bool IsSpent(Verdict verdict) => verdict.Ending == Ending.WithinRange
            && (verdict.FirstCeiling <= Ceiling || Stage.Model.Objective is not { Divisor: null });
    }
}
