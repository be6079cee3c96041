using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Maxima and products that flattening has cut into pieces. The variable between two pieces depends on how they were
/// bracketed, so it gets no points, and the pieces count as one constraint.
/// </summary>
internal sealed class Chains
{
    private readonly Model model;
    private readonly Dictionary<int, Constraint> pieceFor = [];

    /// <summary>Leaves alone the variables that have a meaning outside the constraints.</summary>
    public Chains(ModelIndex index, Func<int, bool> isNeeded)
    {
        model = index.Model;
        foreach (var (number, piece) in model.Constraints.Index())
        {
            if (OperandsOf(piece).Length == 0 || Definition.ResultOf(piece) is not { } link) continue;
            if (isNeeded(link.Variable) || index.OccurrencesOf(link.Variable) is not [var first, var second]) continue;
            var outer = model.Constraints[first == number ? second : first];
            if (Joins(piece, link, outer)) pieceFor[link.Variable] = piece;
        }

        // Pieces that form a cycle are never reached from an outermost one, and stay constraints of their own.
        List<Definition> links = [];
        if (pieceFor.Count > 0)
        {
            foreach (var constraint in model.Constraints)
                if (!IsInnerPiece(constraint)) Flatten(constraint, links);
        }
        links.Reverse();
        Links = [.. links];
        pieceFor = links.ToDictionary(link => link.Variable, link => link.Constraint);
    }

    /// <summary>The variables between pieces, innermost first.</summary>
    public Definition[] Links { get; }

    public bool IsInnerPiece(Constraint constraint) =>
        Definition.ResultOf(constraint) is { } result
        && ReferenceEquals(pieceFor.GetValueOrDefault(result.Variable), constraint);

    /// <summary>The operands of a maximum or product and of all its inner pieces.</summary>
    public List<Affine> Flatten(Constraint outermost, List<Definition>? links = null)
    {
        List<Affine> operands = [];
        Stack<Affine> open = new(OperandsOf(outermost));
        while (open.TryPop(out var operand))
        {
            if (!pieceFor.TryGetValue(operand.Variable, out var piece))
            {
                operands.Add(operand);
                continue;
            }
            links?.Add(Definition.Of(model, piece, operand.Variable)!);
            foreach (var inner in OperandsOf(piece)) open.Push(inner);
        }
        return operands;
    }

    private static Affine[] OperandsOf(Constraint constraint) => constraint switch
    {
        Maximum maximum => maximum.Operands,
        Arithmetic { Operation: Operation.Times } product => [product.Left, product.Right],
        _ => [],
    };

    private static bool MentionsOnce(Constraint constraint, int variable)
    {
        List<int> mentioned = [];
        constraint.CollectVariables(mentioned);
        return mentioned.Count(other => other == variable) == 1;
    }

    /// <summary>Whether two pieces say no more than their whole: the link's domain admits all it can come to.</summary>
    private bool Joins(Constraint piece, Affine link, Constraint outer)
    {
        if (piece.GetType() != outer.GetType() || Math.Abs(link.Scale) != 1) return false;
        if (!OperandsOf(outer).Contains(link)) return false;
        if (!MentionsOnce(piece, link.Variable) || !MentionsOnce(outer, link.Variable)) return false;
        var operands = OperandsOf(piece);
        if (!Array.TrueForAll([link, .. operands], operand => model.Min(operand).Fits && model.Max(operand).Fits))
            return false;
        var (min, max) = outer is Arithmetic product
            ? RangeOfFactor(operands[0], operands[1], product.Result)
            : (operands.Max(model.Min), operands.Max(model.Max));
        return model.Domains[link.Variable].IsRange && model.Min(link) <= min && max <= model.Max(link);
    }

    /// <summary>The range of x · y, for bounded x and y, where it is a factor of a result.</summary>
    private (Bound Min, Bound Max) RangeOfFactor(Affine x, Affine y, Affine result)
    {
        long[] endsOfX = [model.Min(x).Value, model.Max(x).Value];
        long[] endsOfY = [model.Min(y).Value, model.Max(y).Value];
        long[] corners = [.. endsOfX.SelectMany(_ => endsOfY, IntMath.SaturatingProduct)];
        var least = model.Min(result);
        var most = model.Max(result);
        // A factor of a product other than zero is no larger than the product.
        var largest = least > 0 ? most : most < 0 ? -least : Bound.PlusInfinity;
        return (Bound.Max(corners.Min(), -largest), Bound.Min(corners.Max(), largest));
    }
}
