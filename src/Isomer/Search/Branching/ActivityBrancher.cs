using Isomer.Engine;

namespace Isomer.Search;

/// <summary>Decides the literal most active in recent conflicts: as the best solution has it, or else as it was last.</summary>
internal sealed class ActivityBrancher(Kernel kernel, SolutionPhase? guide) : IBrancher
{
    public bool TryChoose(out Atom decision)
    {
        bool found = kernel.Activity.TryPick(out var literal);
        decision = kernel.Store.AtomOf(literal);
        if (guide is not null) decision = guide.Orient(decision);
        return found;
    }
}
