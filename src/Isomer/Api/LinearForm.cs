using System.Numerics;

namespace Isomer;

/// <summary>
/// An operand, or a weighted sum of other forms. Adding to a form copies nothing, so a loop of additions is linear.
/// </summary>
internal sealed class LinearForm<TOperand, TWeight> where TOperand : struct where TWeight : INumber<TWeight>
{
    private readonly TOperand? operand;
    private readonly (LinearForm<TOperand, TWeight> Form, TWeight Weight)[] parts = [];

    public LinearForm(TOperand operand) => this.operand = operand;

    public LinearForm((LinearForm<TOperand, TWeight> Form, TWeight Weight)[] parts) => this.parts = parts;

    /// <summary>The distinct operands, in the order in which they were written, with their weights.</summary>
    public (TOperand Operand, TWeight Weight)[] Flatten()
    {
        // A form may be part of several others, and passes its weight on only when it has heard from them all.
        var uses = CountUses();
        OrderedDictionary<TOperand, TWeight> terms = [];
        Stack<LinearForm<TOperand, TWeight>> ready = new([this]);
        while (ready.TryPop(out var form))
        {
            var weight = uses[form].Weight;
            if (form.operand is { } leaf)
                terms[leaf] = MultiplyAdd(weight, TWeight.One, terms.GetValueOrDefault(leaf, TWeight.Zero));
            foreach (var (part, factor) in form.parts.Reverse())
            {
                var (unheard, gathered) = uses[part];
                uses[part] = new Use(unheard - 1, MultiplyAdd(weight, factor, gathered));
                if (unheard == 1) ready.Push(part);
            }
        }
        return [.. terms.Select(term => (term.Key, term.Value))];
    }

    private static TWeight MultiplyAdd(TWeight a, TWeight b, TWeight addend)
    {
        try
        {
            var result = checked((a * b) + addend);
            return TWeight.IsFinite(result) ? result : throw new OverflowException();
        }
        catch (OverflowException)
        {
            throw new ModelException("a coefficient of a sum is too large");
        }
    }

    private Dictionary<LinearForm<TOperand, TWeight>, Use> CountUses()
    {
        Dictionary<LinearForm<TOperand, TWeight>, Use> uses = new() { [this] = new Use(0, TWeight.One) };
        Stack<LinearForm<TOperand, TWeight>> open = new([this]);
        while (open.TryPop(out var form))
        {
            foreach (var (part, _) in form.parts)
            {
                if (!uses.TryGetValue(part, out var use)) open.Push(part);
                uses[part] = new Use(use.Unheard + 1, TWeight.Zero);
            }
        }
        return uses;
    }

    /// <summary>How many of the sums that hold a form have yet to pass it a weight, and what the others gave.</summary>
    private readonly record struct Use(int Unheard, TWeight Weight);
}
