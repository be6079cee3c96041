using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Structures.Colouring;

/// <summary>Asks propagation which colours no vertex can have while a flag is false.</summary>
internal sealed class FlagProber
{
    private readonly Kernel kernel = new();
    private readonly Choice[][] choices;
    private readonly Encoding encoding;
    private readonly bool isConsistent;

    /// <param name="model">The model.</param>
    /// <param name="choices">The choices of each colour.</param>
    public FlagProber(Model model, Choice[][] choices)
    {
        this.choices = choices;
        encoding = ModelPosting.Post(kernel, model);
        isConsistent = !kernel.IsRefuted && kernel.Propagate();
    }

    /// <summary>All colours, if the flag cannot be false.</summary>
    public int[] ColoursThatNeed(int flag)
    {
        var all = Enumerable.Range(0, choices.Length);
        return CanBeFalse(flag) ? [.. all.Where(colour => !Array.Exists(choices[colour], IsPossible))] : [.. all];
    }

    private bool CanBeFalse(int flag)
    {
        if (!isConsistent) return false;
        kernel.Backtrack(0);
        var isFalse = encoding.View(flag).AtMost(0);
        if (kernel.Store.Holds(!isFalse)) return false;
        if (kernel.Store.Holds(isFalse)) return true;
        kernel.Decide(isFalse);
        return kernel.Propagate();
    }

    private bool IsPossible(Choice choice) => kernel.Store.Contains(encoding.View(choice.Variable), choice.Value);
}
