namespace Isomer.Structures.Symmetry;

/// <summary>The start of a lex constraint, as pairs of a chain's points.</summary>
internal sealed record LexPrefix((int Left, int Right)[] Pairs, bool IsStrict);

/// <summary>
/// Lists the prefixes of x ≤ σ(x) that can matter when few values repeat (Vismara and Coletta), by walking a stabiliser
/// chain. A prefix ends, strictly, at the comparison whose equality would be merge number μ or is otherwise impossible.
/// With μ = 1 that leaves Puget's inequalities, fewer than there are variables.
/// </summary>
/// <param name="chain">The group, on points that stand for variables in the lex order.</param>
/// <param name="variables">The variable of each point.</param>
/// <param name="occurrences">The constraint that they are under.</param>
/// <param name="effort">The budget.</param>
internal sealed class PrefixWalk(StabiliserChain chain, int[] variables, Occurrences occurrences, Effort effort)
{
    private readonly List<(int Left, int Right)> pairs = [];
    private readonly Dictionary<string, LexPrefix> prefixes = [];
    private readonly Dictionary<string, bool> possibleTies = [];
    private readonly int[] lastBasePoint = new int[chain.Degree];
    private int length, depth, mostPrefixes;
    private bool wasCut;

    /// <summary>
    /// Lists ever longer prefixes on the first points while they stay within a count; complete if none was cut short.
    /// </summary>
    public (List<LexPrefix> Prefixes, bool IsComplete) Run(int pointCount, int count)
    {
        length = pointCount;
        mostPrefixes = count;
        foreach (var level in chain.Levels.Where(level => level.Point < length))
            foreach (int point in level.Orbit.Skip(1)) lastBasePoint[point] = level.Point;
        int[] identity = [.. Enumerable.Range(0, chain.Degree)];
        List<LexPrefix> listed = [];
        for (depth = 1; ; depth++)
        {
            wasCut = false;
            prefixes.Clear();
            // The first comparisons need no products, and those that the others imply are left out below.
            bool fits = chain.Levels.TakeWhile(level => level.Point < length).All(level =>
                level.Orbit.Skip(1).All(point => Compare(level.Point, point, identity, identity)));
            if (!fits) return (listed, false);
            listed = [.. prefixes.Values];
            if (!wasCut) return (listed, chain.IsComplete);
        }
    }

    /// <summary>Goes on from a position through all elements of a coset; false if that takes too much.</summary>
    private bool Walk(int position, int[] coset, int[] classes)
    {
        for (; position < length; position++)
        {
            if (chain.LevelAt(position) is { } level)
                return level.Orbit.TrueForAll(point => Compare(position, point, coset, classes));
            if (classes[position] != classes[coset[position]]) return Compare(position, position, coset, classes);
        }
        return Emit(isStrict: false);
    }

    /// <summary>Takes the part of a coset that compares a position with the coset's image of an orbit point.</summary>
    private bool Compare(int position, int point, int[] coset, int[] classes)
    {
        effort.Spent += 10;
        if (effort.IsUsedUp) return false;
        int image = coset[point];
        int kept = Math.Min(classes[position], classes[image]);
        int merged = Math.Max(classes[position], classes[image]);
        if (kept == merged) return Walk(position + 1, Descend(position, point, coset), classes);

        pairs.Add((position, image));
        if (pairs.Count < occurrences.Mu) classes = Array.ConvertAll(classes, name => name == merged ? kept : name);
        bool isStrict = pairs.Count == occurrences.Mu || !MayTie(classes);
        bool isLast = isStrict || pairs.Count == depth;
        wasCut |= isLast && !isStrict;
        bool isImplied = isLast && pairs.Count == 1 && lastBasePoint[image] != position;
        bool fits = true;
        if (!isLast) fits = Walk(position + 1, Descend(position, point, coset), classes);
        else if (!isImplied) fits = Emit(isStrict);
        pairs.RemoveAt(pairs.Count - 1);
        return fits;
    }

    private int[] Descend(int position, int point, int[] coset)
    {
        if (point == position) return coset;
        effort.Spent += 10 + (chain.Degree / 2);
        return Array.ConvertAll(chain.LevelAt(position)!.Transversal(point), inner => coset[inner]);
    }

    private bool MayTie(int[] classes)
    {
        var members = pairs.SelectMany(pair => new[] { pair.Left, pair.Right }).Distinct().Order();
        var byClass = members.GroupBy(point => classes[point], point => variables[point]);
        int[][] groups = [.. byClass.Select(group => group.ToArray())];
        string name = string.Join(';', groups.Select(group => string.Join(',', group)));
        effort.Spent += 100 + (chain.Degree / 4);
        if (possibleTies.TryGetValue(name, out bool mayTie)) return mayTie;
        mayTie = occurrences.MayBeEqual(groups, effort);
        possibleTies[name] = mayTie;
        return mayTie;
    }

    private bool Emit(bool isStrict)
    {
        effort.Spent += 50;
        string name = string.Join(';', pairs.Select(pair => $"{pair.Left},{pair.Right}"));
        prefixes.TryAdd(name, new LexPrefix([.. pairs], isStrict));
        return prefixes.Count <= mostPrefixes;
    }
}
