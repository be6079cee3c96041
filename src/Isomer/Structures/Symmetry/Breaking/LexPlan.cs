using System.Numerics;
using Isomer.Constraints;
using Isomer.Engine;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Chooses the lex constraints for a group. Each says of one symmetry that an assignment comes no later than its image,
/// in the one order of the points, so the first assignment of every orbit satisfies them all.
/// </summary>
internal sealed class LexPlan
{
    private readonly SymmetryGroup group;
    private readonly Tuning tuning;
    private readonly PointSpace space;
    private readonly int limit;
    private readonly Effort effort;

    // Symmetries that keep values and first move a point below this one are broken in full by the prefixes.
    private int brokenBelow;

    /// <summary>Plans constraints that compare only the points below a limit.</summary>
    public LexPlan(SymmetryGroup group, Tuning tuning, int limit = int.MaxValue)
    {
        int degree = group.DecidingDegree();
        this.group = group;
        this.tuning = tuning;
        this.limit = Math.Min(limit, degree);
        space = group.Space;
        effort = new Effort(tuning.WorkOnLexConstraints);
        var generators = Array.ConvertAll(group.Generators, generator => generator.Restrict(degree));
        var (matrices, loose) = InterchangeableRows.Find(degree, generators, effort);
        Matrices = matrices;
        bool isSorting = !Array.Exists(loose, space.KeepsValues) && Matrices.TrueForAll(IsOfSingleVariablesOrValues);
        AddPrefixes(Array.FindAll(generators, space.KeepsValues), isSorting);

        HashSet<Permutation> seen = [];
        Add(Matrices.SelectMany(matrix => matrix.AdjacentSwaps()).Concat(loose).Where(seen.Add), int.MaxValue);
        // Elements that are further from the generators help only while they are few and short.
        effort.Limit = effort.Spent + (tuning.WorkOnLexConstraints / 4);
        var extras = ShortProducts.Conjugates(loose, generators, tuning.MostLexConjugates, effort);
        if (loose.Length > 0) extras.AddRange(ShortProducts.Products(generators, tuning.MostLexProducts, effort));
        Add(extras.Where(seen.Add), tuning.MostExtraLexPairs);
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
        foreach (var symmetry in symmetries)
        {
            if (symmetry.Moved[0] < brokenBelow && space.KeepsValues(symmetry)) continue;
            var constraint = LexConstraint.Of(symmetry, space, limit, tuning.MostLexPairs);
            effort.Spent += 20 * constraint.Pairs.Length;
            pairAllowance -= constraint.Pairs.Length;
            if (pairAllowance < 0) return;
            if (constraint.Pairs.Length > 0) Constraints.Add(constraint);
        }
    }

    /// <summary>Breaks the variable symmetries on the leading variables, if those are nearly all different.</summary>
    private void AddPrefixes(Permutation[] generators, bool isSorting)
    {
        var orbits = OrbitPartition.Of(space.Points.Length, generators);
        int[] moved = [.. generators.SelectMany(generator => generator.Moved).Where(IsFirstOfBlock).Distinct().Order()];
        if (moved.Length == 0 || Occurrences.Around(VariableAt(moved[0]), group.Model) is not { } occurrences) return;
        HashSet<int> unfit = [.. moved.Where(IsUnfit).Select(orbits.Find)];
        int length = moved.TakeWhile(point => point < limit && !unfit.Contains(orbits.Find(point))).Count();
        if (length == 0) return;
        Occurrences = occurrences;

        // Sorting breaks interchangeable variables in full, however many repeat, and needs no chain for a large group.
        if (isSorting && occurrences.Mu > 1) return;
        int[] points = Array.FindAll(moved, point => !unfit.Contains(orbits.Find(point)));
        if ((long)points.Length * generators.Length * generators.Length > tuning.WorkOnLexConstraints) return;

        var action = generators.Select(generator => Permutation.Of(Array.ConvertAll(generator.Map(points), IndexOf)));
        var chainEffort = new Effort(tuning.WorkOnLexConstraints / 2);
        bool isWholeGroup = generators.Length == group.Generators.Length && group.Automorphisms.IsComplete;
        BigInteger? order = isWholeGroup ? group.Automorphisms.Order : null;
        var chain = new StabiliserChain(points.Length, action, chainEffort, order);
        int[] variables = Array.ConvertAll(points, VariableAt);
        var walk = new PrefixWalk(chain, variables, occurrences, effort);
        var (prefixes, isComplete) = walk.Run(length, tuning.MostLexPrefixes);
        effort.Spent += chainEffort.Spent;
        foreach (var (pairs, isStrict) in prefixes)
            Constraints.Add(new(Array.ConvertAll(pairs, pair => (KeyAt(pair.Left), KeyAt(pair.Right))), isStrict));
        if (isComplete && (occurrences.Mu == 1 || length == moved.Length)) brokenBelow = points[length - 1] + 1;

        bool IsUnfit(int point) => !occurrences.Covers(VariableAt(point)) || PointSpace.IsWide(space.DomainAt(point));

        int IndexOf(int point) => Array.BinarySearch(points, point);

        Key KeyAt(int index) => new(space.Oriented(variables[index]));
    }

    private bool IsOfSingleVariablesOrValues(InterchangeableRows matrix) =>
        matrix.Rows[0].DistinctBy(VariableAt).Count() == 1
        || VariableAt(matrix.Rows[0][0]) == VariableAt(matrix.Rows[1][0]);

    private int VariableAt(int point) => space.Points[point].Variable;

    private bool IsFirstOfBlock(int point) => space.BlockOf(VariableAt(point)).First == point;
}
