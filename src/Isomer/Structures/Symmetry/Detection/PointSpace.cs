using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// What a symmetry permutes. An assignment gives each point a mark: at a value point, 1 if the variable has that value;
/// at one of the two ends of any other variable, the distance from the opposite end. Permuting marks thus covers
/// variable symmetries, value symmetries, reflections, exchanges of variables with values, and their mixtures alike.
/// </summary>
/// <param name="Variable">The point's variable.</param>
/// <param name="Sign">0 at a value point, 1 if the mark rises with the variable, and -1 if it falls.</param>
/// <param name="Value">The value that a value point stands for; at an end, the value where the mark is 0.</param>
internal readonly record struct Point(int Variable, int Sign, long Value)
{
    public bool IsValue => Sign == 0;

    /// <summary>The mark of an end, as an operand.</summary>
    public Affine Distance => new(Variable, Sign, -Sign * Value);

    public long MarkIn(ReadOnlySpan<long> values)
    {
        if (IsValue) return values[Variable] == Value ? 1 : 0;
        return Sign * (values[Variable] - Value);
    }

    /// <summary>The mark in a kernel.</summary>
    public View MarkIn(Encoding encoding) =>
        IsValue ? Encoding.AsInteger(encoding.Literal(Affine.Of(Variable).EqualTo(Value))) : encoding.View(Distance);

    public void Assign(long mark, Span<long> values)
    {
        if (!IsValue || mark == 1) values[Variable] = Value + (Sign * mark);
    }
}

/// <summary>
/// The points of a model, numbered so that the search prefers assignments whose marks are lexicographically greater.
/// </summary>
internal sealed class PointSpace
{
    // Beyond this, distances between values might not fit, so marks count from zero.
    private const long LargestAnchor = 1L << 60;

    private readonly IntSet[] domains;
    private readonly (int First, int Count)[] blocks;

    public PointSpace(IntSet[] domains, IEnumerable<RankedVariable> order, bool[] hasValuePoints)
    {
        this.domains = domains;
        blocks = new (int, int)[domains.Length];
        List<Point> points = [];
        foreach (var (variable, prefersLarge) in order)
        {
            var domain = domains[variable];
            int first = points.Count;
            if (hasValuePoints[variable]) points.AddRange(domain.Values.Select(value => new Point(variable, 0, value)));
            else if (IsWide(domain)) points.AddRange(new Point(variable, -1, 0), new Point(variable, 1, 0));
            else points.AddRange(new Point(variable, -1, domain.Max.Value), new Point(variable, 1, domain.Min.Value));
            if (prefersLarge) points.Reverse(first, points.Count - first);
            blocks[variable] = (first, points.Count - first);
        }
        Points = [.. points];
    }

    public Point[] Points { get; }

    public static bool IsWide(IntSet domain) => domain.Min < -LargestAnchor || domain.Max > LargestAnchor;

    public IntSet DomainAt(int point) => domains[Points[point].Variable];

    /// <summary>The points of a variable; none if it is fixed or follows from others.</summary>
    public (int First, int Count) BlockOf(int variable) => blocks[variable];

    public bool HasValuePoints(int variable) => blocks[variable].Count > 0 && Points[blocks[variable].First].IsValue;

    /// <summary>Whether an operand is fixed or has a point for each value.</summary>
    public bool IsNamed(Affine operand) => HasValuePoints(operand.Variable) || domains[operand.Variable].IsSingleton;

    public int ValuePoint(int variable, long value)
    {
        var (first, count) = blocks[variable];
        int rank = (int)domains[variable].CountBetween(domains[variable].Min.Value, value) - 1;
        return Points[first].Value == domains[variable].Min ? first + rank : first + count - 1 - rank;
    }

    /// <summary>The point whose mark rises, or falls, with a variable that has two points.</summary>
    public int EndPoint(int variable, bool rising)
    {
        int first = blocks[variable].First;
        bool firstRises = Points[first].IsValue ? Points[first].Value == domains[variable].Max : Points[first].Sign > 0;
        return firstRises == rising ? first : first + 1;
    }

    /// <summary>How many points the variables of a prefix of the order have.</summary>
    public int CountPoints(IEnumerable<int> variables) => variables.Sum(variable => blocks[variable].Count);

    /// <summary>Writes the marks of the first points.</summary>
    public void Mark(long[] values, long[] marks)
    {
        for (int point = 0; point < marks.Length; point++) marks[point] = Points[point].MarkIn(values);
    }

    /// <summary>Writes the values that the marks of all points stand for.</summary>
    public void Assign(long[] marks, long[] values)
    {
        for (int point = 0; point < marks.Length; point++) Points[point].Assign(marks[point], values);
    }

    /// <summary>Writes the image of an assignment over a copy of it.</summary>
    public void Apply(Permutation symmetry, long[] values, long[] copy)
    {
        for (int i = 0; i < symmetry.Moved.Length; i++)
        {
            long mark = Points[symmetry.Images[i]].MarkIn(values);
            Points[symmetry.Moved[i]].Assign(mark, copy);
        }
    }

    /// <summary>Whether a symmetry takes a variable's points, in order, to those of one with the same domain.</summary>
    public bool KeepsValues(Permutation symmetry, int variable)
    {
        var (first, count) = blocks[variable];
        int image = symmetry[first];
        if (blocks[Points[image].Variable].First != image) return false;
        for (int i = 0; i < count; i++)
        {
            if (symmetry[first + i] != image + i) return false;
            if (Points[image + i] with { Variable = variable } != Points[first + i]) return false;
        }
        return true;
    }

    public bool KeepsValues(Permutation symmetry) =>
        VariablesMovedBy(symmetry).All(variable => KeepsValues(symmetry, variable));

    public bool KeepsVariables(Permutation symmetry) =>
        symmetry.Moved.Zip(symmetry.Images).All(pair => Points[pair.First].Variable == Points[pair.Second].Variable);

    /// <summary>
    /// Whether a symmetry takes the points of each variable to those of one variable. Any other maps solutions to
    /// solutions, but not every assignment to an assignment.
    /// </summary>
    public bool KeepsBlocks(Permutation symmetry) => VariablesMovedBy(symmetry).All(variable =>
    {
        var (first, count) = blocks[variable];
        int target = Points[symmetry[first]].Variable;
        return Enumerable.Range(first, count).All(point => Points[symmetry[point]].Variable == target);
    });

    /// <summary>The variable, negated if the search prefers its large values.</summary>
    public Affine Oriented(int variable)
    {
        var first = Points[blocks[variable].First];
        bool prefersSmall = first.IsValue ? first.Value == domains[variable].Min : first.Sign < 0;
        return prefersSmall ? Affine.Of(variable) : -Affine.Of(variable);
    }

    public IEnumerable<int> VariablesMovedBy(Permutation symmetry) =>
        symmetry.Moved.Select(point => Points[point].Variable).Distinct();
}
