using System.Numerics;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Search;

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
    private readonly DecisivePoints decisive;
    private readonly ValuePrecedence? precedence;
    private readonly int limit, degree, precedingPoints;
    private readonly Effort effort;

    // Symmetries that keep values and first move a point below this one are broken in full by the prefixes.
    private int brokenBelow;

    /// <param name="group">The group.</param>
    /// <param name="tuning">The budgets.</param>
    /// <param name="limit">The constraints compare only the points below it.</param>
    /// <param name="precedence">What the kernels have already, on the first variables of the order.</param>
    public LexPlan(SymmetryGroup group, Tuning tuning, int limit = int.MaxValue, ValuePrecedence? precedence = null)
    {
        this.group = group;
        this.tuning = tuning;
        this.limit = limit;
        this.precedence = precedence;
        space = group.Space;
        precedingPoints = space.CountPoints(precedence?.Variables ?? []);
        decisive = new DecisivePoints(group);
        effort = new Effort(tuning.WorkOnLexConstraints);

        // The points that tell symmetries apart show the group's shape, whereas telling assignments apart takes all.
        degree = group.DecidingDegree();
        var generators = group.Generators;
        var (matrices, loose) = InterchangeableRows.Find(degree, generators, effort);
        Matrices = matrices;
        bool isSorting = !Array.Exists(loose, KeepsValues) && Matrices.TrueForAll(IsOfSingleVariablesOrValues);
        AddPrefixes([.. generators.Where(KeepsValues).Select(generator => generator.Restrict(degree))], isSorting);
        HasPrefixes = Constraints.Count > 0;
        if (!HasPrefixes && tuning.WorkOnLeadingRows > 0) Matrix = SymmetricMatrix.Find(group, Matrices, limit);

        HashSet<Permutation> seen = [];
        Add(Matrices.SelectMany(matrix => matrix.AdjacentSwaps()).Concat(loose).Where(seen.Add), int.MaxValue);
        // Elements that are further from the generators help only while they are few and short.
        effort.Limit = effort.Spent + (tuning.WorkOnLexConstraints / 4);
        var extras = ShortProducts.Conjugates(loose, generators, tuning.MostLexConjugates, effort);
        if (loose.Length > 0) extras.AddRange(ShortProducts.Products(generators, tuning.MostLexProducts, effort));
        Add(extras.Where(seen.Add), tuning.MostExtraLexPairs);
    }

    /// <summary>Whether some constraints are prefixes, each of which stands for many symmetries.</summary>
    public bool HasPrefixes { get; }

    /// <summary>The keys of a matrix whose leading rows are checked against all its rows and columns, if any.</summary>
    public Affine[][]? Matrix { get; }

    /// <summary>The symmetries of the other constraints.</summary>
    public List<Permutation> Symmetries { get; } = [];

    public List<LexConstraint> Constraints { get; } = [];

    public List<InterchangeableRows> Matrices { get; }

    /// <summary>The all_different or global_cardinality that shortened the constraints, if one did.</summary>
    public Occurrences? Occurrences { get; private set; }

    public long Work => effort.Spent;

    /// <summary>Posts them at the root. Several threads may do so at once.</summary>
    public void Post(Kernel kernel, Encoding encoding)
    {
        foreach (var constraint in Constraints.TakeWhile(_ => !kernel.IsRefuted)) constraint.Post(kernel, encoding);
        if (Matrix is null || kernel.IsRefuted) return;
        kernel.Add(new LeadingRows(Array.ConvertAll(Matrix, encoding.Views), tuning.WorkOnLeadingRows));
    }

    private void Add(IEnumerable<Permutation> symmetries, int pairAllowance)
    {
        foreach (var symmetry in symmetries)
        {
            if (symmetry.Moved[0] < brokenBelow && KeepsValues(symmetry)) continue;
            if (IsLeftToPrecedence(symmetry)) continue;
            var constraint = LexConstraint.Of(symmetry, space, decisive, limit, tuning.MostLexPairs);
            effort.Spent += 20 * constraint.Pairs.Length;
            pairAllowance -= constraint.Pairs.Length;
            if (pairAllowance < 0) return;
            if (constraint.Pairs.Length == 0) continue;
            Constraints.Add(constraint);
            Symmetries.Add(symmetry);
        }
    }

    private bool KeepsValues(Permutation symmetry) => space.KeepsValues(symmetry.Restrict(degree));

    private bool IsLeftToPrecedence(Permutation symmetry)
    {
        if (precedence is null) return false;
        var leading = symmetry.Moved.TakeWhile(point => point < precedingPoints);
        return symmetry.Moved[0] < precedingPoints
            && leading.All(point => VariableAt(symmetry[point]) == VariableAt(point))
            && Array.Exists(precedence.Classes, values => values.Contains(space.Points[symmetry.Moved[0]].Value));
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
