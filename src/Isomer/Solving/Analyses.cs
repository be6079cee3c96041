using System.Diagnostics;
using Isomer.Search;
using Isomer.Structures;
using Isomer.Structures.CostNetworks;
using Isomer.Structures.Symmetry;

namespace Isomer.Solving;

/// <summary>Looks for the three structures in a presolved model.</summary>
internal static class Analyses
{
    /// <exception cref="ModelException">The model does not fit a method that was asked for.</exception>
    public static Contribution[] Run(SearchContext context, SolverOptions options)
    {
        if (context.Model.Search.Functions.Length > 0)
        {
            if (options.NamesAnAlgorithm || options.Symmetry.IsCanonical)
                throw new ModelException("--algorithm and --canonical do not apply to a model with restart functions");
            return [];
        }
        if (context.Model.HasFloats)
        {
            if (options.NamesAnAlgorithm)
                throw new ModelException("this --algorithm does not apply to continuous floats");
            if (context.IsEnumerating && options.Symmetry.IsCanonical)
                throw new ModelException("--canonical does not apply to continuous floats");
            return [SoftAnalysis.Contribute(context, options.Soft)];
        }
        var binary = BinaryAnalysis.Contribute(context, options.Binary);
        // What only serves a kernel is not worth looking for if there will be none.
        bool hasKernel = !binary.ReplacesKernel;
        var soft = hasKernel ? SoftAnalysis.Contribute(context, options.Soft) : Contribution.None;
        bool wantsSymmetry = hasKernel || options.Symmetry.Mode != SymmetryMode.Auto || options.Symmetry.IsCanonical;
        var precedence = binary.Discarding?.Precedence;
        Debug.Assert(precedence is not null || binary.Discarding is null, "a rule has to tell its order");
        var symmetry = wantsSymmetry
            ? SymmetryAnalysis.Contribute(context, options.Symmetry, precedence)
            : Contribution.None;
        return [binary, soft, symmetry];
    }
}
