using Isomer.Engine;

namespace Isomer.Search;

/// <summary>Gives variables their suggested values, as far as those remain, until there is a solution.</summary>
internal sealed class WarmStartBrancher(Store store, SolutionPhase solutionPhase, (View Operand, long Value)[] hints)
    : IBrancher
{
    private readonly Reversible next = store.NewReversible(0);

    public bool TryChoose(out Atom decision)
    {
        for (int i = (int)store[next]; i < hints.Length && !solutionPhase.HasSolution; i++)
        {
            var (x, value) = hints[i];
            if (store.IsFixed(x) || !store.Contains(x, value)) continue;
            store[next] = i;
            decision = value > store.Min(x) ? x.AtLeast(value) : x.AtMost(value);
            return true;
        }
        decision = default;
        return false;
    }
}
