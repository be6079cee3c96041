using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Spells a violation out as a sum of terms that their constraints define, as a modeller would.</summary>
internal sealed class ViolationTerms(Workspace workspace, SoftCardinality soft)
{
    private readonly Variables variables = workspace.Variables;
    private readonly Affine[] operands = soft.Operands;

    public static long PairsAmong(long count) => count * (count - 1) / 2;

    public void State() => Equate(soft.Violation, soft.Quotas is null ? EqualPairs() : Deviations(soft.Quotas));

    private void Equate(Affine total, List<Affine> terms)
    {
        long[] coefficients = [-1, .. Enumerable.Repeat(1L, terms.Count)];
        workspace.Add(Linear.Of(coefficients, [total, .. terms], Relation.Equal, 0));
    }

    /// <summary>A Boolean for each pair, of which a cost network is made, unless counts take less.</summary>
    private List<Affine> EqualPairs()
    {
        long pairs = PairsAmong(operands.Length);
        double choices = operands.Sum(x => (double)variables.Size(x));
        bool isByCounts = operands.Length > workspace.Tuning.MostOperandsInPairs && choices < pairs;
        if (variables.Count + (isByCounts ? choices : pairs) > Limits.Variables)
        {
            throw new ModelException(
                $"a soft all_different of this size needs more than {Limits.Variables} variables", soft.Line);
        }
        if (isByCounts) return PairsByCounts();

        List<Affine> terms = [];
        for (int i = 0; i < operands.Length; i++)
        {
            foreach (var other in operands.AsSpan(i + 1))
                if (MayMeet(operands[i], other)) terms.Add(IsEqual(operands[i], other));
        }
        return terms;
    }

    private List<Affine> PairsByCounts()
    {
        List<Affine> terms = [];
        Dictionary<int, long[]> cellsUpTo = [];
        var takersOf = operands.SelectMany(variables.Values, (x, value) => (x, value))
            .ToLookup(choice => choice.value, choice => choice.x);
        foreach (var takers in takersOf.Where(takers => takers.Count() > 1))
        {
            int most = takers.Count();
            if (!cellsUpTo.ContainsKey(most))
                cellsUpTo[most] = [.. Enumerable.Range(0, most + 1).SelectMany(k => new[] { k, PairsAmong(k) })];
            var count = CountOf(takers.Key, [.. takers]);
            terms.Add(variables.New(IntSet.Range(0, PairsAmong(most))));
            workspace.Add(new Table([count, terms[^1]], cellsUpTo[most]));
        }
        return terms;
    }

    private List<Affine> Deviations(Quota[] quotas)
    {
        List<Affine> terms = [];
        foreach (var (value, low, high) in quotas)
        {
            var takers = Array.FindAll(operands, x => variables.Contains(x, value));
            if (low <= 0 && high >= takers.Length) continue;
            var count = CountOf(value, takers);
            if (low > 0) terms.Add(PositivePart(-count + low, most: low));
            if (high < takers.Length) terms.Add(PositivePart(count + -high, most: takers.Length - high));
        }
        return terms;
    }

    private bool MayMeet(Affine x, Affine y) =>
        variables.Min(x) <= variables.Max(y) && variables.Min(y) <= variables.Max(x);

    private Affine IsEqual(Affine x, Affine y) =>
        Affine.Of(workspace.Reify(Linear.Difference(x, y, Relation.Equal)).Variable);

    private Affine CountOf(long value, Affine[] takers)
    {
        List<Affine> terms = [.. takers.Select(x => IsEqual(x, Affine.Constant(value)))];
        var count = variables.New(IntSet.Range(0, takers.Length));
        Equate(count, terms);
        return count;
    }

    private Affine PositivePart(Affine x, long most)
    {
        var part = variables.New(IntSet.Range(0, most));
        workspace.Add(new Maximum([Affine.Constant(0), x], part));
        return part;
    }
}
