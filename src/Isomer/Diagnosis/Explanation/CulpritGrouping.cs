using Isomer.FlatZinc;
using Isomer.Modeling;

namespace Isomer.Diagnosis;

/// <summary>
/// Undoes flattening for an explanation. Statements of one name and origin make one culprit. The definition of a
/// variable that MiniZinc introduced goes with the culprit that reads it; if several do, it belongs to none and always
/// holds, or leaving out one culprit would take the meaning from the others.
/// </summary>
internal sealed class CulpritGrouping
{
    private const int Unclaimed = -1, Shared = -2;

    // They keep the description of a statement cheap, however many share a long definition.
    private const int MostDefinitionsFollowed = 50, MostVariablesOfAFollowedDefinition = 20;

    private readonly Model model;
    private readonly SourceMap sources;
    private readonly List<Statement> statements;

    // The position of the statement that defines each introduced variable.
    private readonly Dictionary<int, int> definitions = [];

    // For each statement, the position of the first one of its culprit.
    private readonly int[] owners;
    private readonly Dictionary<string, int> firstOfLabel = [];

    private CulpritGrouping(Model model, SourceMap sources)
    {
        this.model = model;
        this.sources = sources;
        statements = sources.Statements;
        owners = [.. statements.Select(_ => Unclaimed)];
        foreach (var (position, statement) in statements.Index())
        {
            if (sources.NameOf(statement.Defined) is { } name && SourceMap.IsIntroduced(name))
                definitions.TryAdd(statement.Defined, position);
        }
    }

    public static Culprit[] Of(Model model, SourceMap sources) => new CulpritGrouping(model, sources).Group();

    private Culprit[] Group()
    {
        var positions = Enumerable.Range(0, statements.Count);
        HashSet<int> read = [.. positions.SelectMany(DefinitionsReadBy)];
        // Definitions that only read each other come last, as nothing else claims them.
        foreach (int position in positions.OrderBy(read.Contains))
        {
            if (owners[position] == Unclaimed) Claim(position);
        }
        var blamed = positions.Where(position => owners[position] != Shared && !OnlyNamesATruth(statements[position]));
        return [.. blamed.GroupBy(position => owners[position]).OrderBy(group => group.Key).Select(CulpritOf)];
    }

    private IEnumerable<int> DefinitionsReadBy(int position) => statements[position].Variables
        .Where(definitions.ContainsKey)
        .Select(variable => definitions[variable])
        .Where(definition => definition != position);

    /// <summary>Gives a statement to its culprit, and with it the definitions that it rests on.</summary>
    private void Claim(int first)
    {
        string? label = statements[first].Label();
        if (label is not null) firstOfLabel.TryAdd(label, first);
        owners[first] = label is null ? first : firstOfLabel[label];
        var changed = new Stack<int>([first]);
        while (changed.TryPop(out int reader))
        {
            foreach (int definition in DefinitionsReadBy(reader))
            {
                if (owners[definition] == Shared || owners[definition] == owners[reader]) continue;
                owners[definition] = owners[definition] == Unclaimed ? owners[reader] : Shared;
                changed.Push(definition);
            }
        }
    }

    /// <summary>Such a definition forbids nothing.</summary>
    private bool OnlyNamesATruth(Statement statement) => definitions.ContainsKey(statement.Defined)
        && (statement.Predicate == "bool2int"
            || model.Constraints[statement.Constraints] is [Reifiable { IsEquivalence: true }]);

    private Culprit CulpritOf(IGrouping<int, int> positions)
    {
        var first = statements[positions.Key];
        var constraints = positions.SelectMany(position => model.Constraints[statements[position].Constraints]);
        return new(sources.Describe(first, VariablesBehind(first)), [.. constraints]) { Source = first };
    }

    /// <summary>The variables of a statement, with each introduced one replaced by those of its definition.</summary>
    private IEnumerable<int> VariablesBehind(Statement statement)
    {
        HashSet<int> seen = [.. statement.Variables];
        var open = new Queue<int>(statement.Variables);
        int followed = 0;
        while (open.TryDequeue(out int variable))
        {
            int[] inputs = definitions.TryGetValue(variable, out int position) ? statements[position].Variables : [];
            if (inputs.Length is 0 or > MostVariablesOfAFollowedDefinition || followed == MostDefinitionsFollowed)
            {
                yield return variable;
                continue;
            }
            followed++;
            foreach (int input in inputs.Where(seen.Add)) open.Enqueue(input);
        }
    }
}
