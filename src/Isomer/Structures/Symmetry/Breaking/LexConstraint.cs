using System.Diagnostics;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// An entry of a vector that is to be small: an operand, or 0 if the operand has a given value and else 1.
/// </summary>
internal readonly record struct Key(Affine Operand, long? Wanted = null)
{
    /// <summary>The key that falls as a point's mark rises.</summary>
    public static Key Of(Point point) =>
        point.IsValue ? new(Affine.Of(point.Variable), point.Value) : new(-point.Distance);

    public Lit LiteralIn(Encoding encoding) => encoding.Literal(!Operand.EqualTo(Wanted!.Value));

    public View ViewIn(Encoding encoding) =>
        Wanted is null ? encoding.View(Operand) : Encoding.AsInteger(LiteralIn(encoding));
}

/// <summary>The left keys come lexicographically before the right ones, or equal them unless it is strict.</summary>
internal sealed record LexConstraint((Key Left, Key Right)[] Pairs, bool IsStrict = false)
{
    /// <summary>
    /// That an assignment comes no later than its image under a symmetry, on the decisive points below a limit.
    /// </summary>
    public static LexConstraint Of(
        Permutation symmetry, PointSpace space, DecisivePoints decisive, int limit, int mostPairs)
    {
        List<(Key, Key)> pairs = [];
        int decidedUpTo = 0;
        foreach (var (point, image) in symmetry.Moved.Zip(symmetry.Images))
        {
            if (point >= limit || pairs.Count == mostPairs) break;
            if (point < decidedUpTo || !decisive.Contains(point)) continue;
            // The kernel may have narrowed a wide variable, whose bounds then prove nothing.
            if (PointSpace.IsWide(space.DomainAt(point))) break;
            var own = space.Points[point];
            var other = space.Points[image];
            var (first, count) = space.BlockOf(own.Variable);
            bool comparesWhole = count > 2 && point == first && space.KeepsValues(symmetry, own.Variable);
            if (comparesWhole || count == 2) decidedUpTo = first + count;
            // The second half of a swap is equal once the first is.
            if (image < point && symmetry[image] == point) continue;
            if (comparesWhole) pairs.Add((new(space.Oriented(own.Variable)), new(space.Oriented(other.Variable))));
            else pairs.Add((Key.Of(own), Key.Of(other)));
        }
        return new([.. pairs]);
    }

    public void Post(Kernel kernel, Encoding encoding)
    {
        Debug.Assert(kernel.Store.Level == 0);
        bool isOnValues = !IsStrict && Array.TrueForAll(Pairs, pair => pair.Left.Wanted is not null);
        if (isOnValues && Array.Exists(Pairs, pair => pair.Left.Operand == pair.Right.Operand))
        {
            PostPrecedence(kernel, encoding);
            return;
        }
        var left = Array.ConvertAll(Pairs, pair => pair.Left.ViewIn(encoding));
        var right = Array.ConvertAll(Pairs, pair => pair.Right.ViewIn(encoding));
        kernel.Add(new LexOrder(left, right, IsStrict));
    }

    /// <summary>
    /// Value precedence, which the propagator would miss, as clauses. A literal for each prefix says that it is tied.
    /// </summary>
    private void PostPrecedence(Kernel kernel, Encoding encoding)
    {
        var tied = Lit.True;
        foreach (var (index, pair) in Pairs.Index())
        {
            var left = pair.Left.LiteralIn(encoding);
            var right = pair.Right.LiteralIn(encoding);
            // A variable that has the later value cannot have the earlier one too.
            bool excludes = pair.Left.Operand == pair.Right.Operand;
            kernel.AddClause(!tied, excludes ? Lit.False : !left, right);
            if (index == Pairs.Length - 1) break;
            var next = kernel.Store.NewLiteral();
            kernel.AddClause(!next, tied);
            kernel.AddClause(!next, left, excludes ? Lit.False : !right);
            kernel.AddClause(!tied, !left, next);
            if (!excludes) kernel.AddClause(!tied, right, next);
            tied = next;
        }
    }
}
