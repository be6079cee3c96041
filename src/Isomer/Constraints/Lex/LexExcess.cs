using Isomer.Collections;
using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>The violation of a lexicographic order: by how much the first difference goes the wrong way.</summary>
internal sealed class LexExcess(Lex lex, EvaluatorBuilder gates) : Measure(gates.Read([.. lex.Left, .. lex.Right]))
{
    private readonly int right = lex.Left.Length, common = Math.Min(lex.Left.Length, lex.Right.Length);

    public override int Effort => 2 + (common / 16);

    public override long Violation()
    {
        int first = FirstDifference();
        if (first < common) return Math.Max(0, Values[first] - Values[right + first]);
        return lex.Left.Length < lex.Right.Length + (lex.IsStrict ? 0 : 1) ? 0 : 1;
    }

    public override int Blame(SplitMix random) =>
        common == 0 ? 0 : random.Below(Math.Min(FirstDifference() + 1, common)) + (random.NextBool() ? right : 0);

    private int FirstDifference() => Values.AsSpan(0, common).CommonPrefixLength(Values.AsSpan(right, common));
}
