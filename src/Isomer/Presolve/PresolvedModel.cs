using Isomer.Constraints;
using Isomer.Modeling;

namespace Isomer.Presolve;

/// <summary>
/// A simpler model whose solutions are the original's, and the way back to the variables of the original.
/// </summary>
/// <param name="Model">The simpler model.</param>
/// <param name="Definitions">
/// Booleans that it does without, numbered after its own variables: each is 1 if its condition holds.
/// </param>
/// <param name="Slacks">
/// Integers that it does without, numbered after those: each is the constant of its sum less the terms.
/// </param>
/// <param name="Images">Each original variable in terms of those three kinds.</param>
internal sealed record PresolvedModel(Model Model, Condition[] Definitions, Linear[] Slacks, Affine[] Images)
{
    /// <summary>The shown variables of the original, once its floats were lowered.</summary>
    public int[] OriginalShown { get; init; } = [];

    /// <summary>The way further back, if the original had floats.</summary>
    public FloatLowering? Floats { get; init; }

    /// <summary>The values of the simpler model's shown variables in a solution of the original.</summary>
    public long[] ProjectShown(long[] original)
    {
        long[] lowered = Floats?.Project(original) ?? original;
        long[] values = new long[Model.Domains.Length];
        foreach (int variable in OriginalShown)
        {
            var image = Images[variable];
            if (image.IsConstant || image.Variable >= values.Length) continue;
            values[image.Variable] = (lowered[variable] - image.Offset) / image.Scale;
        }
        return values;
    }

    public long[] Restore(long[] solution)
    {
        long[] extended = new long[solution.Length + Definitions.Length + Slacks.Length];
        solution.CopyTo(extended, 0);
        int next = solution.Length;
        foreach (var condition in Definitions) extended[next++] = condition.HoldsIn(solution) ? 1 : 0;
        foreach (var sum in Slacks)
        {
            var rest = sum.Constant;
            foreach (var (variable, coefficient) in sum.Terms) rest -= Math.BigMul(coefficient, extended[variable]);
            extended[next++] = (long)rest;
        }
        long[] values = Array.ConvertAll(Images, image => image.ValueIn(extended));
        return Floats?.Restore(values) ?? values;
    }
}
