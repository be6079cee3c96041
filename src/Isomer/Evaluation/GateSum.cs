using Isomer.Modeling;

namespace Isomer.Evaluation;

/// <summary>A sum of gates that is being put together.</summary>
internal sealed class GateSum
{
    public GateSum(params ReadOnlySpan<Affine> operands)
    {
        foreach (var operand in operands) Add(1, operand);
    }

    public List<Term> Terms { get; } = [];

    public long Constant { get; private set; }

    /// <exception cref="OverflowException">A number leaves 64 bits.</exception>
    public GateSum Add(long coefficient, Affine operand)
    {
        Constant = checked(Constant + (coefficient * operand.Offset));
        if (!operand.IsConstant) Terms.Add(new Term(operand.Variable, checked(coefficient * operand.Scale)));
        return this;
    }
}
