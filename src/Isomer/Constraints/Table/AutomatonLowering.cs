using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// Unrolls an automaton into a table for each position, over variables for the states between. Only states on a path to
/// acceptance are kept, and those with the same future are merged, which makes for few literals and general clauses.
/// </summary>
internal sealed class AutomatonLowering(Workspace workspace)
{
    public Constraint? Lower(Automaton automaton)
    {
        var word = workspace.Variables.Resolve(automaton.Word);
        var leaving = automaton.Transitions.ToLookup(transition => transition.From);
        List<Transition[]> layers = [];
        long[] states = [automaton.Start];
        foreach (var letter in word)
        {
            layers.Add([.. states.SelectMany(state => leaving[state])
                .Where(transition => workspace.Variables.Contains(letter, transition.Letter))]);
            states = [.. layers[^1].Select(transition => transition.To).Distinct()];
        }

        var classOf = states.Where(automaton.Accepting.Contains).ToDictionary(state => state, _ => 0L);
        var after = Affine.Constant(0);
        for (int position = word.Length - 1; position >= 0 && classOf.Count > 0; position--)
        {
            (classOf, long[] cells, int classes) = Merge(layers[position], classOf);
            var before = workspace.Variables.New(IntSet.Range(0, Math.Max(0, classes - 1)));
            workspace.Add(new Table([before, word[position], after], cells));
            after = before;
        }
        return classOf.Count > 0 ? null : new Clause();
    }

    private static (Dictionary<long, long> ClassOf, long[] Cells, int Classes) Merge(Transition[] layer, Dictionary<long, long> classOfNext)
    {
        Dictionary<long, long> classOf = [];
        Dictionary<string, long> classOfFuture = [];
        List<long> cells = [];
        foreach (var leaving in layer.Where(transition => classOfNext.ContainsKey(transition.To)).GroupBy(transition => transition.From))
        {
            (long Letter, long Next)[] moves =
                [.. leaving.Select(transition => (transition.Letter, classOfNext[transition.To])).Distinct().Order()];
            string future = string.Concat(moves);
            if (classOfFuture.TryAdd(future, classOfFuture.Count))
                foreach (var (letter, next) in moves) cells.AddRange(classOfFuture.Count - 1, letter, next);
            classOf[leaving.Key] = classOfFuture[future];
        }
        return (classOf, [.. cells], classOfFuture.Count);
    }
}
