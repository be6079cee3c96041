using System.Diagnostics;
using Isomer.Evaluation;
using Isomer.Lp;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The lexicographic order of two vectors.</summary>
internal sealed class LexFamily : Family<Lex>
{
    /// <summary>Leaves vectors of one length, without the positions that cannot decide their order.</summary>
    protected override Constraint? Simplify(Lex lex, Workspace workspace)
    {
        var variables = workspace.Variables;
        bool isStrict = lex.Left.Length == lex.Right.Length ? lex.IsStrict : lex.Left.Length > lex.Right.Length;
        List<Affine> left = [];
        List<Affine> right = [];
        foreach (var (x, y) in variables.Resolve(lex.Left).Zip(variables.Resolve(lex.Right)))
        {
            if (x == y) continue;
            bool isGreater = variables.Min(x) > variables.Max(y);
            if (isGreater || variables.Max(x) < variables.Min(y))
            {
                isStrict = isGreater;
                break;
            }
            left.Add(x);
            right.Add(y);
        }
        return left.Count switch
        {
            0 => isStrict ? new Clause() : null,
            1 => Linear.Difference(left[0], right[0], Relation.AtMost, isStrict ? -1 : 0),
            _ => new Lex([.. left], [.. right], isStrict),
        };
    }

    protected override void Evaluate(Lex lex, EvaluatorBuilder gates) => gates.Penalise(new LexExcess(lex, gates));

    protected override void Relax(Lex lex, RelaxationBuilder lp) =>
        lp.AtMost(lp.Sum().Plus(lex.Left[0]).Plus(lex.Right[0], -1), 0, RowKind.Lazy);

    protected override void Post(Lex lex, Poster poster)
    {
        Debug.Assert(lex.Left.Length == lex.Right.Length);
        var left = poster.Encoding.Views(lex.Left);
        var right = poster.Encoding.Views(lex.Right);
        poster.Kernel.Add(new LexOrder(left, right, lex.IsStrict, poster.Tuning));
    }
}
