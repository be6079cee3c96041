using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Posts the sums on floats.</summary>
internal sealed class FloatPosting(Kernel kernel, Encoding encoding, Model model)
{
    public void Post(FloatSum sum)
    {
        var guard = encoding.Literal(sum.Guard);
        if (guard == Lit.False) return;
        PostAtMost(guard, sum);
        if (sum.Relation == FloatRelation.Equal) PostAtMost(guard, sum.Mirror());
    }

    public void Finish()
    {
        if (model.Floats.Length > 0) new Polynomials(kernel, encoding).Post(model);
        foreach (int variable in model.Floats) kernel.Activity.BarSplits(encoding.View(variable).Var);
    }

    private void PostAtMost(Lit guard, FloatSum sum)
    {
        var terms = Array.ConvertAll(sum.Terms, term => WeightedReal.Of(encoding.View(term.Operand), term.Coefficient));
        bool isStrict = sum.Relation == FloatRelation.Less;
        kernel.Add(new FloatSumAtMost(guard, terms, sum.Constant, isStrict, kernel.Tuning));
    }
}
