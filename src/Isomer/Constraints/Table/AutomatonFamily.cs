using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Unrolls an automaton into a table for each position, over variables for the states between. Only states on a path to
/// acceptance are kept, and those with the same future are merged, as in a reduced decision diagram. That makes for few
/// literals and general clauses.
/// </summary>
internal sealed class AutomatonFamily : LoweredFamily<Automaton>
{
    protected override Constraint? Simplify(Automaton automaton, Workspace workspace)
    {
        var variables = workspace.Variables;
        var word = variables.Resolve(automaton.Word);
        var leaving = automaton.Transitions.ToLookup(transition => transition.From);
        List<Transition[]> layers = [];
        long[] states = [automaton.Start];
        foreach (var letter in word)
        {
            var moves = states.SelectMany(state => leaving[state]);
            layers.Add([.. moves.Where(transition => variables.Contains(letter, transition.Letter))]);
            states = [.. layers[^1].Select(transition => transition.To).Distinct()];
        }

        var classOf = states.Where(automaton.Accepting.Contains).ToDictionary(state => state, _ => 0L);
        var after = Affine.Constant(0);
        for (int position = word.Length - 1; position >= 0 && classOf.Count > 0; position--)
        {
            var layer = Merge(layers[position], classOf);
            var before = variables.New(IntSet.Range(0, Math.Max(0, layer.Classes - 1)));
            workspace.Add(new Table([before, word[position], after], layer.Cells));
            classOf = layer.ClassOf;
            after = before;
        }
        return classOf.Count > 0 ? null : new Clause();
    }

    private static MergedLayer Merge(Transition[] layer, Dictionary<long, long> classOfNext)
    {
        Dictionary<long, long> classOf = [];
        Dictionary<string, long> classOfFuture = [];
        List<long> cells = [];
        foreach (var leaving in layer.Where(move => classOfNext.ContainsKey(move.To)).GroupBy(move => move.From))
        {
            (long Letter, long Next)[] moves =
                [.. leaving.Select(move => (move.Letter, classOfNext[move.To])).Distinct().Order()];
            string future = string.Concat(moves);
            if (classOfFuture.TryAdd(future, classOfFuture.Count))
                foreach (var (letter, next) in moves) cells.AddRange(classOfFuture.Count - 1, letter, next);
            classOf[leaving.Key] = classOfFuture[future];
        }
        return new MergedLayer(classOf, classOfFuture.Count, [.. cells]);
    }

    /// <summary>The class of each live state before a letter, and the rows of class, letter and next class.</summary>
    private readonly record struct MergedLayer(Dictionary<long, long> ClassOf, int Classes, long[] Cells);
}
