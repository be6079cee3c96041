using Isomer.Modeling;

namespace Isomer.Cluster;

/// <summary>The records of a folder as far as they have been read, by the cube that they are about.</summary>
internal sealed class Ledger(ClusterFolder folder)
{
    private readonly HashSet<string> taken = [];
    private readonly HashSet<string> damaged = [];
    private readonly Dictionary<string, Entries> entries = [];

    public ClusterFolder Folder => folder;

    /// <summary>The records that were found cut short, altered or foreign, and which count for nothing.</summary>
    public IReadOnlyCollection<string> Damaged => damaged;

    /// <summary>Takes in new records, and gives damaged ones another try: a network may deliver them late.</summary>
    /// <param name="readsListings">
    /// Whether to check listed solutions, as opposed to trusting the names of their files.
    /// </param>
    public void Refresh(bool readsListings)
    {
        string[] present = folder.ListRecords();
        damaged.IntersectWith(present);
        foreach (string text in present.Where(text => !taken.Contains(text)).Order(StringComparer.Ordinal))
        {
            if (RecordName.Parse(text) is not { } name) continue;
            bool isReadNow = name.Kind is RecordKind.Split or RecordKind.Verdict
                || (name.Kind == RecordKind.Listing && (readsListings || damaged.Contains(text)));
            string? body = isReadNow ? folder.Read(text) : "";
            if (body is null) damaged.Add(text);
            else Take(name, body);
        }
    }

    public IReadOnlyList<Verdict> VerdictsOn(string cube) => On(cube).Verdicts;

    /// <summary>Two tasks may have split a cube at once. All tasks get the splits in the same order.</summary>
    public IEnumerable<Split> SplitsOf(string cube) => On(cube).Splits.Values;

    /// <summary>The parts of what each run has listed in a cube.</summary>
    public IEnumerable<IGrouping<string, RecordName>> ListingsOf(string cube) =>
        On(cube).Listings.OrderBy(part => part.Part).GroupBy(part => part.Run);

    /// <summary>The shown values of the solutions in one part of a listing.</summary>
    /// <exception cref="FolderException">It has been damaged since it was checked.</exception>
    public IEnumerable<long[]> ReadListing(RecordName part)
    {
        string body = folder.Read(part.ToString()) ?? throw new FolderException($"its record {part} is damaged");
        return body.Split('\n').Select(Numbers.Parse);
    }

    /// <summary>The cheapest solution of a stage that passes the checker.</summary>
    public long[]? BestOf(Stage stage)
    {
        var known = On(stage.Root);
        foreach (var name in known.Solutions.OrderBy(name => name.Number).ToList())
        {
            if (known.Best is not null && stage.CostOf(known.Best) <= name.Number) break;
            known.Solutions.Remove(name);
            if (ReadSolution(name, stage) is { } values)
            {
                known.Best = values;
                continue;
            }
            taken.Remove(name.ToString());
            damaged.Add(name.ToString());
        }
        if (known.Best is not null) known.Solutions.Clear();
        return known.Best;
    }

    private long[]? ReadSolution(RecordName name, Stage stage)
    {
        if (folder.Read(name.ToString()) is not { } body) return null;
        long[] values = Numbers.Parse(body);
        bool isRight = values.Length == stage.Model.Domains.Length && stage.CostOf(values) == name.Number
            && SolutionChecker.FindViolation(stage.Model, values) is null;
        return isRight ? values : null;
    }

    private void Take(RecordName name, string body)
    {
        taken.Add(name.ToString());
        damaged.Remove(name.ToString());
        var known = On(name.Cube);
        switch (name.Kind)
        {
            case RecordKind.Solution: known.Solutions.Add(name); break;
            case RecordKind.Listing: known.Listings.Add(name); break;
            case RecordKind.Split: known.Splits[name.Run] = Split.Parse(name.Run, body); break;
            case RecordKind.Verdict: known.Verdicts.Add(Verdict.Parse(name.Run, body)); break;
        }
    }

    private Entries On(string cube)
    {
        if (!entries.TryGetValue(cube, out var known)) entries[cube] = known = new Entries();
        return known;
    }

    private sealed class Entries
    {
        public List<Verdict> Verdicts { get; } = [];

        public SortedList<string, Split> Splits { get; } = new(StringComparer.Ordinal);

        public List<RecordName> Listings { get; } = [];

        /// <summary>Those that have not been read.</summary>
        public HashSet<RecordName> Solutions { get; } = [];

        public long[]? Best { get; set; }
    }
}
