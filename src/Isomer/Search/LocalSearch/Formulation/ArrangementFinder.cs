using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Picks circuits and all_differents on disjoint variables, for moves to keep true.</summary>
internal sealed class ArrangementFinder(DerivationPlan plan, SplitMix random)
{
    private const int MostValuesPerOperand = 4, FewestNodes = 5, MostNodes = 4096;

    private readonly Model model = plan.Model;
    private readonly Channels channels = new(plan);

    public List<Arrangement> Found { get; } = [];

    /// <summary>The ranks that each all_different starts with.</summary>
    public List<(Arrangement Arrangement, int[] Ranks)> Starts { get; } = [];

    /// <summary>The variables that tell which member holds a value.</summary>
    public List<Channel> Inverses { get; } = [];

    /// <summary>Takes the circuits that leave no node out. A successor may leave its domain, as a violation.</summary>
    public void TakeCircuits()
    {
        foreach (var (number, constraint) in model.Constraints.Index())
        {
            if (constraint is not Circuit { Successors: { Length: >= FewestNodes and <= MostNodes } successors })
                continue;
            var nodes = IntSet.Range(0, successors.Length - 1);
            if (!AreOpen(successors) || !successors.Index().All(entry => Leaves(entry.Index, entry.Item))) continue;
            if (!FixedArcsArePaths(successors)) continue;
            IntSet[] permitted = [.. successors.Select((x, node) => x.IsConstant ? ValuesOf(x) : nodes.Without(node))];
            plan.Cover(number);
            CoverDistinctness(successors);
            Add(new Arrangement(successors, [.. nodes.Values], permitted, plan.Gates) { IsCircuit = true });

            bool Leaves(int node, Affine successor) => ValuesOf(successor).IsSubsetOf(nodes.Without(node));
        }
    }

    /// <summary>Takes the all_differents on variables that nothing defines, the tightest and longest first.</summary>
    public void TakePermutations()
    {
        List<(int Number, Affine[] Operands, IntSet[] Domains, IntSet Values)> candidates = [];
        foreach (var (number, constraint) in model.Constraints.Index())
        {
            if (constraint is not AllDifferent { Operands: { Length: > 1 } operands } || !AreOpen(operands)) continue;
            var domains = Array.ConvertAll(operands, ValuesOf);
            var values = IntSet.Of(domains.SelectMany(domain => domain.Intervals.ToArray()));
            if (values.Count >= operands.Length && values.Count <= MostValuesPerOperand * operands.Length)
                candidates.Add((number, operands, domains, values));
        }
        var ranked = candidates.OrderBy(entry => (entry.Values.Count > entry.Operands.Length, -entry.Operands.Length));
        foreach (var (number, operands, domains, union) in ranked)
        {
            long[] values = [.. union.Values];
            if (!AreOpen(operands) || Matching.Find(domains, values, random) is not { } ranks) continue;
            plan.Cover(number);
            Add(new Arrangement(operands, values, domains, plan.Gates));
            Starts.Add((Found[^1], ranks));
        }
    }

    private static bool FixedArcsArePaths(Affine[] successors)
    {
        HashSet<long> heads = [];
        if (!successors.Where(x => x.IsConstant).All(x => heads.Add(x.Offset))) return false;
        int reached = 0;
        foreach (int first in Enumerable.Range(0, successors.Length).Where(node => !heads.Contains(node)))
        {
            reached++;
            for (long node = first; successors[node].IsConstant; node = successors[node].Offset) reached++;
        }
        return reached == successors.Length;
    }

    private void Add(Arrangement arrangement)
    {
        Found.Add(arrangement);
        Inverses.AddRange(channels.BindInverseOf(arrangement));
    }

    private IntSet ValuesOf(Affine x) => model.Domains[x.Variable].Preimage(x.Scale, -x.Scale * x.Offset);

    private bool AreOpen(Affine[] operands)
    {
        HashSet<int> seen = [];
        return operands.All(x => x.IsConstant || (Math.Abs(x.Scale) == 1 && model.Domains[x.Variable].IsBounded
            && plan.IsOpen(x.Variable) && seen.Add(x.Variable)));
    }

    /// <summary>Covers each all_different on the successors themselves, up to a common shift.</summary>
    private void CoverDistinctness(Affine[] successors)
    {
        var byVariable = successors.Where(x => !x.IsConstant).ToDictionary(x => x.Variable);
        foreach (int number in plan.Index.OccurrencesOf(byVariable.Keys.FirstOrDefault()))
        {
            if (model.Constraints[number] is not AllDifferent { Operands: var operands }) continue;
            if (!operands.All(x => byVariable.ContainsKey(x.Variable))) continue;
            long shift = operands[0].Offset - byVariable[operands[0].Variable].Offset;
            bool isImplied = operands.All(x => x == byVariable[x.Variable] + shift);
            if (isImplied && operands.Distinct().Count() == operands.Length) plan.Cover(number);
        }
    }
}
