using Isomer.Engine;

namespace Isomer.Search;

/// <summary>Decides the literal most active in recent conflicts, by the solution phase or its saved phase.</summary>
internal sealed class ActivityBrancher(Kernel kernel, SolutionPhase? solutionPhase) : IBrancher
{
    public bool TryChoose(out Atom decision)
    {
        bool found = kernel.Activity.TryPick(out var literal);
        decision = kernel.Store.AtomOf(literal);
        if (solutionPhase is not null) decision = solutionPhase.Orient(decision);
        return found;
    }
}
