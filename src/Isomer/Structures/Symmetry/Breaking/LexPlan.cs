using Isomer.Constraints;
using Isomer.Engine;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Chooses the lex constraints for a group. Each says of one symmetry that an assignment comes no later than its image, in the
/// one order of the points, so the first assignment of every orbit satisfies them all.
/// </summary>
internal sealed class LexPlan
{
    private const int MostPrefixes = 2000, MostConjugates = 300, MostProducts = 64, MostExtraPairs = 30_000;
    private const long MostWork = 3_000_000;

    private readonly SymmetryGroup group;
    private readonly PointSpace space;
    private readonly int limit;
    private readonly Effort effort;

    // Symmetries that keep values and first move a point below this one are broken in full by the prefixes.
    private int brokenBelow;

    /// <summary>Plans constraints that compare only the points below a limit.</summary>
    public LexPlan(SymmetryGroup group, int limit = int.MaxValue)
    {
        int degree = group.DecidingDegree();
        (this.group, space, this.limit, effort) = (group, group.Space, Math.Min(limit, degree), new Effort(MostWork));
        var generators = Array.ConvertAll(group.Generators, generator => generator.Restrict(degree));
        (Matrices, var loose) = InterchangeableRows.Find(degree, generators, effort);
        bool isSorting = !Array.Exists(loose, space.KeepsValues) && Matrices.TrueForAll(IsOfSingleVariablesOrValues);
        AddPrefixes(Array.FindAll(generators, space.KeepsValues), isSorting);

        HashSet<Permutation> seen = [];
        Add(Matrices.SelectMany(matrix => matrix.AdjacentSwaps()).Concat(loose).Where(seen.Add), int.MaxValue);
        // Elements that are further from the generators help only while they are few and short.
        effort.Limit = effort.Spent + (MostWork / 4);
        var extras = ShortProducts.Conjugates(loose, generators, MostConjugates, effort);
        if (loose.Length > 0) extras.AddRange(ShortProducts.Products(generators, MostProducts, effort));
        Add(extras.Where(seen.Add), MostExtraPairs);
    }

    public List<LexConstraint> Constraints { get; } = [];

    public List<InterchangeableRows> Matrices { get; }

    /// <summary>The all_different or global_cardinality that shortened the constraints, if one did.</summary>
    public Occurrences? Occurrences { get; private set; }

    public long Work => effort.Spent;

    /// <summary>Takes the kernel back to its root, where it stays valid with all that it has learnt.</summary>
    public void Post(Kernel kernel, Encoding encoding)
    {
        kernel.Backtrack(0);
        foreach (var constraint in Constraints.TakeWhile(_ => !kernel.IsRefuted)) constraint.Post(kernel, encoding);
    }

    private void Add(IEnumerable<Permutation> symmetries, int pairAllowance)
    {
        foreach (var symmetry in symmetries.Where(symmetry => symmetry.Moved[0] >= brokenBelow || !space.KeepsValues(symmetry)))
        {
            var constraint = LexConstraint.Of(symmetry, space, limit);
            effort.Spent += 20 * constraint.Pairs.Length;
            if ((pairAllowance -= constraint.Pairs.Length) < 0) return;
            if (constraint.Pairs.Length > 0) Constraints.Add(constraint);
        }
    }

    /// <summary>Breaks the variable symmetries on the leading variables, if those are all different or nearly so.</summary>
    private void AddPrefixes(Permutation[] generators, bool isSorting)
    {
        var orbits = OrbitPartition.Of(space.Points.Length, generators);
        int[] moved = [.. generators.SelectMany(generator => generator.Moved).Where(IsFirstOfBlock).Distinct().Order()];
        if (moved.Length == 0 || Occurrences.Around(VariableAt(moved[0]), group.Model) is not { } occurrences) return;
        HashSet<int> unfit =
            [.. moved.Where(p => !occurrences.Covers(VariableAt(p)) || PointSpace.IsWide(space.DomainAt(p))).Select(orbits.Find)];
        int length = moved.TakeWhile(point => point < limit && !unfit.Contains(orbits.Find(point))).Count();
        if (length == 0) return;
        Occurrences = occurrences;

        // Sorting breaks interchangeable variables in full, however many repeat, and orders the largest groups without a chain.
        int[] points = Array.FindAll(moved, point => !unfit.Contains(orbits.Find(point)));
        if ((isSorting && occurrences.Mu > 1) || (long)points.Length * generators.Length * generators.Length > MostWork) return;

        var action = generators.Select(
            generator => Permutation.Of(Array.ConvertAll(generator.Map(points), image => Array.BinarySearch(points, image))));
        var chainEffort = new Effort(MostWork / 2);
        bool isWholeGroup = generators.Length == group.Generators.Length && group.Automorphisms.IsComplete;
        var chain = new StabiliserChain(points.Length, action, chainEffort, isWholeGroup ? group.Automorphisms.Order : null);
        int[] variables = Array.ConvertAll(points, VariableAt);
        var (prefixes, isComplete) = new PrefixWalk(chain, variables, occurrences, effort).Run(length, MostPrefixes);
        effort.Spent += chainEffort.Spent;
        foreach (var (pairs, isStrict) in prefixes)
            Constraints.Add(new(Array.ConvertAll(pairs, pair => (KeyAt(pair.Left), KeyAt(pair.Right))), isStrict));
        if (isComplete && (occurrences.Mu == 1 || length == moved.Length)) brokenBelow = points[length - 1] + 1;

        Key KeyAt(int index) => new(space.Oriented(variables[index]));
    }

    private bool IsOfSingleVariablesOrValues(InterchangeableRows matrix) =>
        matrix.Rows[0].DistinctBy(VariableAt).Count() == 1 || VariableAt(matrix.Rows[0][0]) == VariableAt(matrix.Rows[1][0]);

    private int VariableAt(int point) => space.Points[point].Variable;

    private bool IsFirstOfBlock(int point) => space.BlockOf(VariableAt(point)).First == point;
}
