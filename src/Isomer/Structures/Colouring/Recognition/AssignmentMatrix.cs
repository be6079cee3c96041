using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Structures.Colouring;

/// <summary>
/// Finds a colouring as it is written for a MIP or SAT solver: a row of Booleans for each vertex, of which one is true,
/// and for each edge and colour two of them that exclude each other. Such exclusions also tell which Booleans stand for
/// the same colour, but only within a component of the graph, so the largest is taken.
/// </summary>
internal sealed class AssignmentMatrix
{
    // The edges of each colour pass through a bit matrix.
    private const int MostRows = 5000;
    private const int NoRow = -1;

    private readonly Model model;
    private readonly List<int[]> rows = [];
    private readonly int[] rowOf;
    private readonly List<int[]> exclusions = [];

    // The constraints that have given a row or an exclusion.
    private int explained;

    private AssignmentMatrix(Model model)
    {
        this.model = model;
        rowOf = new int[model.Domains.Length];
        Array.Fill(rowOf, NoRow);
    }

    /// <summary>Null unless such rows hold most variables of the model.</summary>
    public static ChoiceNetwork? Recognise(Model model)
    {
        var matrix = new AssignmentMatrix(model);
        matrix.CollectRows();
        if (matrix.rows.Count > MostRows || matrix.rows.Sum(row => row.Length) < model.Domains.Length / 2) return null;
        matrix.CollectExclusions();
        return matrix.exclusions.Count == 0 ? null : matrix.BuildNetwork();
    }

    private void CollectRows()
    {
        foreach (var constraint in model.Constraints)
        {
            if (OneIsTrue(constraint) is not { } row || row.Any(variable => rowOf[variable] != NoRow)) continue;
            foreach (int variable in row) rowOf[variable] = rows.Count;
            rows.Add(row);
            explained++;
        }
    }

    private void CollectExclusions()
    {
        foreach (var constraint in model.Constraints)
        {
            int[] inRows = Array.FindAll(AtMostOneIsTrue(constraint) ?? [], variable => rowOf[variable] != NoRow);
            if (inRows.Length > 1) explained++;
            if (inRows.Any(variable => rowOf[variable] != rowOf[inRows[0]])) exclusions.Add(inRows);
        }
    }

    private int[]? OneIsTrue(Constraint constraint) => constraint switch
    {
        Clause { IsUnconditional: true, Conditions: [_, _, ..] conditions } when conditions.All(IsTrueBoolean) =>
            Array.ConvertAll(conditions, condition => condition.Variable),
        Linear { IsUnconditional: true, Relation: Relation.Equal, Terms: [_, _, ..] terms } sum
            when terms.All(term => term.Coefficient == sum.Constant && term.Coefficient != 0 && IsBoolean(term)) =>
            Array.ConvertAll(terms, term => term.Variable),
        _ => null,
    };

    private int[]? AtMostOneIsTrue(Constraint constraint)
    {
        if (constraint is Clause { IsUnconditional: true, Conditions: [var a, var b] })
            return IsTrueBoolean(!a) && IsTrueBoolean(!b) ? [a.Variable, b.Variable] : null;
        if (constraint is not Linear { IsUnconditional: true, Relation: Relation.AtMost } sum) return null;
        if (!sum.Terms.All(IsBoolean)) return null;
        var room = sum.Constant - sum.Terms.Sum(term => Math.Min(0, term.Coefficient));
        var large = sum.Terms.Where(term => term.Coefficient > 0 && 2 * (Int128)term.Coefficient > room);
        return [.. large.Select(term => term.Variable)];
    }

    private bool IsBoolean(Term term) => model.Domains[term.Variable].IsBoolean;

    private bool IsTrueBoolean(Condition condition) =>
        model.Domains[condition.Variable].IsBoolean && condition.HoldsAt(1) && !condition.HoldsAt(0);

    private ChoiceNetwork? BuildNetwork()
    {
        var colours = new DisjointSets(rowOf.Length);
        var components = new DisjointSets(rows.Count);
        foreach (int[] exclusion in exclusions)
        {
            foreach (int variable in exclusion)
            {
                colours.Join(exclusion[0], variable);
                components.Join(rowOf[exclusion[0]], rowOf[variable]);
            }
        }
        var all = Enumerable.Range(0, rows.Count);
        int largest = components.Find(all.MaxBy(components.SizeOf));
        int[] vertices = [.. all.Where(row => components.Find(row) == largest)];
        if (vertices.Any(row => rows[row].DistinctBy(colours.Find).Count() < rows[row].Length)) return null;

        var byColour = vertices.SelectMany((row, vertex) => rows[row].Select(x => new Choice(vertex, x, Value: 1)))
            .GroupBy(choice => colours.Find(choice.Variable))
            .OrderBy(colour => colour.Key);
        Choice[][] choices = [.. byColour.Select(colour => colour.ToArray())];
        // Where few vertices share each colour, the exclusions are not those of edges.
        if ((long)choices.Length * vertices.Length > 4L * rowOf.Length) return null;
        var graph = JoinExclusiveRows(vertices, choices, colours);
        if (graph.EdgeCount == 0) return null;
        bool isAllExplained = vertices.Length == rows.Count && explained == model.Constraints.Length;
        return new ChoiceNetwork(model, graph, choices) { IsWholeModel = isAllExplained };
    }

    /// <summary>An edge joins two rows that exclude each other in some colour, and in all that they share.</summary>
    private Graph JoinExclusiveRows(int[] vertices, Choice[][] choices, DisjointSets colours)
    {
        var exclusionsOf = exclusions.ToLookup(exclusion => colours.Find(exclusion[0]));
        var inSome = new BitMatrix(vertices.Length, vertices.Length);
        var notInAll = new BitMatrix(vertices.Length, vertices.Length);
        var inThis = new BitMatrix(vertices.Length, vertices.Length);
        foreach (var ofColour in choices)
        {
            Array.Clear(inThis.Cells);
            foreach (int[] exclusion in exclusionsOf[colours.Find(ofColour[0].Variable)])
            {
                int[] clique = Array.ConvertAll(exclusion, x => Array.BinarySearch(vertices, rowOf[x]));
                foreach (int u in clique)
                    foreach (int v in clique)
                        if (u != v) inThis[u].Put(v);
            }
            inSome.Cells.PutAll(inThis.Cells);
            ulong[] holders = new ulong[inThis.Words];
            foreach (var choice in ofColour) holders.Put(choice.Vertex);
            foreach (var (vertex, _, _) in ofColour)
            {
                for (int word = 0; word < holders.Length; word++)
                    notInAll[vertex][word] |= holders[word] & ~inThis[vertex][word];
            }
        }
        inSome.Cells.DropAll(notInAll.Cells);
        return new Graph(inSome);
    }
}
