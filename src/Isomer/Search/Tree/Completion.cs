using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Extends values for some variables to all of a model, by propagation and without search. It serves a worker that sees only
/// the decision variables, when the others follow from them.
/// </summary>
internal sealed class Completion
{
    private readonly Model model;
    private readonly Kernel kernel = new();
    private readonly Encoding encoding;
    private readonly bool isConsistent;

    /// <summary>The model needs only the constraints that the worker does not enforce itself.</summary>
    public Completion(Model model)
    {
        this.model = model;
        encoding = ModelPosting.Post(kernel, model);
        isConsistent = !kernel.IsRefuted && kernel.Propagate();
    }

    /// <summary>Values for all variables, with the least cost that propagation allows; null if that runs into a conflict.</summary>
    public long[]? Extend(int[] variables, long[] values)
    {
        var store = kernel.Store;
        kernel.Backtrack(0);
        if (!isConsistent || !variables.Zip(values).All(pair => Fix(encoding.View(pair.First), pair.Second))) return null;
        var others = Enumerable.Range(0, model.Domains.Length).Select(Affine.Of).Prepend(model.Objective?.Cost ?? Affine.Constant(0));
        return others.Select(encoding.View).All(x => Fix(x, store.Min(x))) ? encoding.ReadValues(model.Domains.Length) : null;
    }

    private bool Fix(View x, long value) => Impose(x.AtLeast(value)) && Impose(x.AtMost(value));

    private bool Impose(Atom atom)
    {
        if (kernel.Store.Holds(atom)) return true;
        if (kernel.Store.Holds(!atom)) return false;
        kernel.Decide(atom);
        return kernel.Propagate();
    }
}
