using Isomer.Modeling;

namespace Isomer.Presolve;

/// <summary>A simpler model with the same solutions, and the way back to the variables of the original.</summary>
/// <param name="Model">The simpler model.</param>
/// <param name="Definitions">Booleans that it does without, numbered after its own variables: each is 1 if its condition holds.</param>
/// <param name="Images">Each original variable in terms of those two kinds.</param>
internal sealed record PresolvedModel(Model Model, Condition[] Definitions, Affine[] Images)
{
    public long[] Restore(long[] solution)
    {
        long[] extended = [.. solution, .. Array.ConvertAll(Definitions, condition => condition.HoldsIn(solution) ? 1L : 0L)];
        return Array.ConvertAll(Images, image => image.ValueIn(extended));
    }
}
