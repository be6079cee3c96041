using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// Maxima and products that flattening has cut into pieces. The variable between two pieces depends on how they were bracketed,
/// so it gets no points, and the pieces count as one constraint.
/// </summary>
internal sealed class Chains
{
    private readonly Model model;
    private readonly Dictionary<int, Constraint> pieceFor = [];

    /// <summary>Leaves alone the variables that have a meaning outside the constraints.</summary>
    public Chains(Model model, Incidence incidence, Func<int, bool> isNeeded)
    {
        this.model = model;
        foreach (var (index, piece) in model.Constraints.Index())
        {
            if (piece is Element || Definition.ResultOf(piece) is not { } link || incidence[link.Variable] is not [var first, var second])
                continue;
            if (first != second && !isNeeded(link.Variable) && Joins(piece, link, model.Constraints[first + second - index]))
                pieceFor[link.Variable] = piece;
        }

        // Pieces that form a cycle are never reached from an outermost one, and stay constraints of their own.
        List<Definition> links = [];
        foreach (var outermost in model.Constraints.Where(constraint => pieceFor.Count > 0 && !IsInnerPiece(constraint)))
            Flatten(outermost, links);
        links.Reverse();
        Links = [.. links];
        pieceFor = links.ToDictionary(link => link.Variable, link => link.Constraint);
    }

    /// <summary>The variables between pieces, innermost first.</summary>
    public Definition[] Links { get; }

    public bool IsLink(int variable) => pieceFor.ContainsKey(variable);

    public bool IsInnerPiece(Constraint constraint) =>
        Definition.ResultOf(constraint) is { } result && ReferenceEquals(pieceFor.GetValueOrDefault(result.Variable), constraint);

    /// <summary>The operands of a maximum or product and of all its inner pieces.</summary>
    public List<Affine> Flatten(Constraint outermost, List<Definition>? links = null)
    {
        List<Affine> operands = [];
        for (Stack<Affine> open = new(OperandsOf(outermost)); open.TryPop(out var operand);)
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

    /// <summary>Whether two pieces say no more than their whole: the link's domain must admit all that it can come to.</summary>
    private bool Joins(Constraint piece, Affine link, Constraint outer)
    {
        if (piece.GetType() != outer.GetType() || Math.Abs(link.Scale) != 1 || !OperandsOf(outer).Contains(link)) return false;
        var operands = OperandsOf(piece);
        if (!Array.TrueForAll([link, .. operands], operand => model.Min(operand).Fits && model.Max(operand).Fits))
            return false;
        var (min, max) = (operands.Max(model.Min), operands.Max(model.Max));
        if (outer is Arithmetic product)
        {
            var (x, y) = (operands[0], operands[1]);
            long[] corners = [.. new[] { model.Min(x).Value, model.Max(x).Value }.SelectMany(left =>
                new[] { IntMath.SaturatingProduct(left, model.Min(y).Value), IntMath.SaturatingProduct(left, model.Max(y).Value) })];
            var (least, most) = (model.Min(product.Result), model.Max(product.Result));
            // A factor of a product other than zero is no larger than the product.
            var bound = least > 0 ? most : most < 0 ? -least : Bound.PlusInfinity;
            (min, max) = (Bound.Max(corners.Min(), -bound), Bound.Min(corners.Max(), bound));
        }
        return model.Domains[link.Variable].IsRange && model.Min(link) <= min && max <= model.Max(link);
    }
}
