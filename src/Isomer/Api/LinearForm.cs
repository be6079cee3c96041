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
        Dictionary<LinearForm<TOperand, TWeight>, (int Readers, TWeight Weight)> states =
            new() { [this] = (0, TWeight.One) };
        for (Stack<LinearForm<TOperand, TWeight>> open = new([this]); open.TryPop(out var form);)
        {
            foreach (var (part, _) in form.parts)
            {
                if (states.TryAdd(part, (1, TWeight.Zero))) open.Push(part);
                else states[part] = (states[part].Readers + 1, TWeight.Zero);
            }
        }
        OrderedDictionary<TOperand, TWeight> terms = [];
        for (Stack<LinearForm<TOperand, TWeight>> ready = new([this]); ready.TryPop(out var form);)
        {
            if (form.operand is { } leaf)
                terms[leaf] =
                    MultiplyAdd(states[form].Weight, TWeight.One, terms.GetValueOrDefault(leaf, TWeight.Zero));
            foreach (var (part, weight) in form.parts.Reverse())
            {
                states[part] =
                    (states[part].Readers - 1, MultiplyAdd(states[form].Weight, weight, states[part].Weight));
                if (states[part].Readers == 0) ready.Push(part);
            }
        }
        return [.. terms.Select(term => (term.Key, term.Value))];
    }

    private static TWeight MultiplyAdd(TWeight a, TWeight b, TWeight addend)
    {
        try
        {
            return checked((a * b) + addend) is var result && TWeight.IsFinite(result)
                ? result
                : throw new OverflowException();
        }
        catch (OverflowException)
        {
            throw new ModelException("a coefficient of a sum is too large");
        }
    }
}
