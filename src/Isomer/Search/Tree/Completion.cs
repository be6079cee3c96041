using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Extends values for some variables to all of a model, by propagation and without search. It serves a worker that
/// sees only the decision variables, when the others follow from them.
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

    /// <summary>Values for all variables, at the least cost that propagation allows; null on a conflict.</summary>
    public long[]? Extend(int[] variables, long[] values)
    {
        if (!isConsistent) return null;
        kernel.Backtrack(0);
        for (int i = 0; i < variables.Length; i++)
            if (!Fix(encoding.View(variables[i]), values[i])) return null;
        if (model.Objective is { } objective && !FixToMin(encoding.View(objective.Cost))) return null;
        for (int variable = 0; variable < model.Domains.Length; variable++)
            if (!FixToMin(encoding.View(variable))) return null;
        return encoding.ReadValues(model.Domains.Length);
    }

    private bool FixToMin(View x) => Fix(x, kernel.Store.Min(x));

    private bool Fix(View x, long value) => Impose(x.AtLeast(value)) && Impose(x.AtMost(value));

    private bool Impose(Atom atom)
    {
        if (kernel.Store.Holds(atom)) return true;
        if (kernel.Store.Holds(!atom)) return false;
        kernel.Decide(atom);
        return kernel.Propagate();
    }
}
