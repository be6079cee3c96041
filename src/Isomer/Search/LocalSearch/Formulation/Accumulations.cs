using Isomer.Constraints;
using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Finds arrays that are indexed by the successors of a circuit, such as loads and times. Their definitions form cycles
/// in the model, but not along any one circuit. Either each node pulls its value from the node that it points at, as in
/// load[i] = load[previous[i]] + demand[i], or it pushes one there, as in time[next[i]] ≥ time[i] + travel.
/// </summary>
internal sealed class Accumulations(DerivationPlan plan)
{
    private const long WidestMargin = 1L << 40;

    private readonly Model model = plan.Model;

    /// <summary>Elements that must not define their results, since the entries follow from those.</summary>
    public HashSet<int> Checks { get; } = [];

    /// <summary>For each circuit, the nodes at which an accumulation starts anew, such as depots.</summary>
    public HashSet<(Arrangement Circuit, int Node)> Anchors { get; } = [];

    /// <summary>
    /// How far a value that grows in so many steps may leave its domain, while its excess still counts.
    /// </summary>
    public static long MarginOf(IntSet domain, int steps) =>
        Math.Min(WidestMargin, IntMath.SaturatingProduct(domain.Magnitude.Value + 1, steps));

    public void Derive(Arrangement circuit, IEnumerable<Channel> inverses)
    {
        var forward = circuit.Operands.Select((successor, node) => (node, successor));
        var backward = inverses.Where(link => link.Arrangement == circuit).Select(link => (link.Rank, link.Holder));
        List<Affine[]> done = [];
        DeriveAlong(forward, node => circuit.Holder(node, plan.Gates));
        DeriveAlong(backward, node => Affine.Of(circuit.FirstInput + node));

        void DeriveAlong(IEnumerable<(int Node, Affine Target)> pointers, Func<int, Affine> sourceOf)
        {
            foreach (var group in LinksOf(pointers, circuit.Count).GroupBy(link => Sequences.Hash(link.Entries)))
            {
                var entries = group.First().Entries;
                if (done.Exists(earlier => Sequences.AreEqual(earlier, entries))) continue;
                done.Add(entries);
                Link[] links = [.. group.Where(link => Sequences.AreEqual(link.Entries, entries))];
                HashSet<int> own = [.. entries.Select(entry => entry.Variable)];
                if (IsPushed(links, own)) Push(links, own, sourceOf);
                else Pull(links);
                foreach (var (node, entry) in entries.Index())
                    if (entry.IsConstant) Anchors.Add((circuit, node));
            }
        }
    }

    private List<Link> LinksOf(IEnumerable<(int Node, Affine Target)> pointers, int nodes)
    {
        List<Link> links = [];
        foreach (var (node, target) in pointers)
        {
            foreach (int number in plan.Index.OccurrencesOf(target.Variable))
            {
                if (model.Constraints[number] is not Element element || element.Index != target + 1) continue;
                bool accumulates = element.Entries.Length == nodes && element.Entries.Any(x => plan.IsOpen(x.Variable));
                if (accumulates) links.Add(new Link(node, number, target, element.Entries, element.Result));
            }
        }
        return links;
    }

    /// <summary>Whether something else sets the results, or pulling would leave a node's value undefined.</summary>
    private bool IsPushed(Link[] links, HashSet<int> entryVariables)
    {
        HashSet<int> pulled = [.. links.Select(link => link.Result.Variable)];
        HashSet<int> linked = [.. links.Select(link => link.Node)];
        bool IsLoose(int node, Affine entry) =>
            plan.IsOpen(entry.Variable) && !linked.Contains(node) && !pulled.Contains(entry.Variable);

        // Presolve removes the elements of fixed successors, so a few nodes without one say nothing by themselves.
        var entries = links[0].Entries;
        int loose = entries.Index().Count(entry => IsLoose(entry.Index, entry.Item));
        if (loose > 0 && entries.Index().Any(entry => entry.Item.IsConstant && linked.Contains(entry.Index)))
            return true;
        var outer = links.Where(link => !entryVariables.Contains(link.Result.Variable));
        int driven = outer.Count(link => IsComputed(link) || RowsUnder(link, takesEquations: false).Count > 0);
        return 2 * driven > links.Length;
    }

    private bool IsComputed(Link link)
    {
        foreach (int number in plan.Index.OccurrencesOf(link.Result.Variable))
        {
            bool isOutput = DefinitionGraph.OutputOf(model.Constraints[number]) == link.Result.Variable;
            if (isOutput && number != link.Constraint) return true;
        }
        return false;
    }

    /// <summary>The sums that bound a result from below, under whatever guard.</summary>
    private List<Linear> RowsUnder(Link link, bool takesEquations)
    {
        List<Linear> rows = [];
        foreach (int number in plan.Index.OccurrencesOf(link.Result.Variable))
        {
            if (model.Constraints[number] is not Linear { Relation: not Relation.NotEqual } row) continue;
            long coefficient = Array.Find(row.Terms, term => term.Variable == link.Result.Variable).Coefficient;
            bool isEquation = row.Relation == Relation.Equal;
            if (coefficient == 0 || (isEquation && row.IsUnconditional && !takesEquations)) continue;
            if (Math.Sign(coefficient) != Math.Sign(link.Result.Scale)) rows.Add(row);
            else if (isEquation) rows.Add(row.Mirror());
        }
        return rows;
    }

    private bool CanDerive(Affine x) =>
        plan.IsOpen(x.Variable) && Math.Abs(x.Scale) == 1 && model.Domains[x.Variable].IsBounded;

    private void Pull(Link[] links)
    {
        var gates = plan.Gates;
        var entries = new Lazy<Affine[]>(() => gates.Read(links[0].Entries));
        foreach (var link in links.Where(link => CanDerive(link.Result)))
        {
            // The element is clamped only outside the domain of its result, so that no violation is hidden.
            long margin = MarginOf(model.Domains[link.Result.Variable], link.Entries.Length);
            long low = model.Min(link.Result).Value - margin;
            long high = model.Max(link.Result).Value + margin;
            Affine Value() => plan.ElementAhead(gates.Read(link.Target), low, high, () => entries.Value);
            plan.Derive(link.Result, [], Value, link.Constraint);
        }
    }

    /// <summary>
    /// Each entry becomes the least value that the node before it allows. The elements stay, as checks.
    /// </summary>
    private void Push(Link[] links, HashSet<int> entryVariables, Func<int, Affine> sourceOf)
    {
        var entries = links[0].Entries;
        foreach (var link in links)
            if (entryVariables.Contains(link.Result.Variable) || IsComputed(link)) Checks.Add(link.Constraint);
        var demands = new Lazy<Affine[]>(Demands);
        foreach (var (node, entry) in entries.Index().Where(entry => CanDerive(entry.Item)))
        {
            long low = model.Min(entry).Value;
            long high = model.Max(entry).Value + MarginOf(model.Domains[entry.Variable], entries.Length);
            plan.Derive(entry, [], () => plan.ElementAhead(sourceOf(node), low, high, () => demands.Value));
        }

        Affine[] Demands()
        {
            var all = new Affine[entries.Length];
            Array.Fill(all, Affine.Constant(-WidestMargin));
            foreach (var link in links) all[link.Node] = DemandOf(link) ?? all[link.Node];
            return all;
        }
    }

    private Affine? DemandOf(Link link)
    {
        var gates = plan.Gates;
        if (Checks.Contains(link.Constraint)) return gates.Read(link.Result);
        var (variable, scale, offset) = link.Result;
        var rows = RowsUnder(link, takesEquations: true);
        Affine[] floors = [.. rows.Select(row => LeastValues.Floor(row, variable, gates))];
        if (floors.Length == 0) return null;
        return gates.Total(new GateSum(Affine.Constant(offset)).Add(Math.Abs(scale), gates.Maximum(floors)));
    }

    /// <summary>The element by which a node reads the entry of its target.</summary>
    private sealed record Link(int Node, int Constraint, Affine Target, Affine[] Entries, Affine Result);
}
