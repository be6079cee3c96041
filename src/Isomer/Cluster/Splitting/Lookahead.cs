using Isomer.Collections;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;

namespace Isomer.Cluster;

/// <summary>A kernel on a presolved model, in which a split tries out conditions.</summary>
internal sealed class Lookahead
{
    // Halving a wider domain says next to nothing.
    private const long WidestSpan = 1L << 40;

    private const int ConflictsPerRestart = 100;
    private const int MostSolutionsWhileProbing = 10;

    private readonly Kernel kernel;
    private readonly Store store;
    private readonly Encoding encoding;
    private readonly ValueChooser chooser;
    private readonly Affine[] images;

    // For each presolved variable, one of the model as read that determines it, or zero.
    private readonly int[] originals;

    /// <param name="presolved">The model.</param>
    /// <param name="nameable">The variables of the model as read on which a cube may be stated.</param>
    /// <param name="tuning">The kernel's.</param>
    /// <param name="cancellation">Ends any call with an exception.</param>
    public Lookahead(PresolvedModel presolved, IEnumerable<int> nameable, Tuning tuning, CancellationToken cancellation)
    {
        kernel = new Kernel(tuning, cancellation);
        store = kernel.Store;
        encoding = ModelPosting.Post(kernel, presolved.Model, cancellation);
        chooser = new ValueChooser(store, new SplitMix(0));
        images = presolved.Images;
        originals = new int[presolved.Model.Domains.Length];
        foreach (int original in nameable.OrderDescending())
        {
            int variable = images[original].Variable;
            if (variable > 0 && variable < originals.Length) originals[variable] = original;
        }
        foreach (int variable in presolved.Model.Floats) originals[variable] = 0;
    }

    public long Work => store.Work;

    /// <summary>Whether a conflict proves that there is no solution, as opposed to none within the range.</summary>
    public bool IsExact => !store.IsNarrowed;

    public int Level => store.Level;

    public bool CanName(int variable) => originals[variable] != 0;

    public bool CanSplit(int variable)
    {
        var x = encoding.View(variable);
        return CanName(variable) && !store.IsFixed(x) && store.Max(x) - store.Min(x) < WidestSpan;
    }

    public bool Contains(int variable, long value) => store.Contains(encoding.View(variable), value);

    public long SizeOf(int variable)
    {
        var x = encoding.View(variable).Var;
        store.Work += 4;
        return store.IsFixed(x) ? 1 : store.Size(x);
    }

    /// <summary>The condition that keeps the lower half of the values that a variable has left.</summary>
    public Condition LowerHalfOf(int variable)
    {
        var x = encoding.View(variable);
        long low = store.Min(x.Var), high = store.Max(x.Var) - 1;
        long half = store.Size(x.Var) / 2;
        while (low < high)
        {
            long middle = low + ((high - low) / 2);
            if (store.CountUpTo(x.Var, middle) < half) low = middle + 1;
            else high = middle;
        }
        return new(variable, Comparison.AtMost, (low * x.Scale) + x.Offset);
    }

    /// <summary>The same condition on the model as read.</summary>
    public Condition Restate(Condition condition)
    {
        int original = originals[condition.Variable];
        var image = images[original];
        var comparison = (condition.Comparison, image.Scale) switch
        {
            (Comparison.AtLeast, < 0) => Comparison.AtMost,
            (Comparison.AtMost, < 0) => Comparison.AtLeast,
            _ => condition.Comparison,
        };
        return new(original, comparison, image.ValueAt(condition.Value));
    }

    /// <summary>Searches for a while, and counts the conflicts that each of some variables takes part in.</summary>
    public long[] CountConflicts(int[] variables, long budget)
    {
        Dictionary<IntVar, long> counts = [];
        long end = store.Work + budget;
        int solutions = 0;
        while (Propagate() && store.Work < end && solutions < MostSolutionsWhileProbing)
        {
            kernel.ReduceClauses();
            if (TryChoose(variables, out var decision))
            {
                kernel.Decide(decision);
                continue;
            }
            solutions++;
            kernel.Backtrack(0);
        }
        kernel.Backtrack(0);
        return Array.ConvertAll(variables, variable => counts.GetValueOrDefault(encoding.View(variable).Var.Positive));

        bool Propagate()
        {
            while (!kernel.IsRefuted && !kernel.Propagate())
            {
                kernel.Learn();
                foreach (var x in kernel.LastConflictVariables)
                {
                    Count(x);
                    if (store.IsEquality(x, out var owner, out _)) Count(owner);
                }
                if (kernel.Statistics.Conflicts % ConflictsPerRestart == 0) kernel.Backtrack(0);
            }
            ThrowIfCancelled();
            return !kernel.IsRefuted;
        }

        void Count(IntVar x) => counts[x.Positive] = counts.GetValueOrDefault(x.Positive) + 1;
    }

    /// <summary>Propagates at the root; false if that, or an earlier search, refutes the model.</summary>
    public bool Start() => !kernel.IsRefuted && kernel.Propagate();

    /// <summary>False if that leads to a conflict, after which only backtracking is allowed.</summary>
    public bool Assume(Condition[] conditions) => Array.TrueForAll(conditions, Assume);

    public void Backtrack(int level) => kernel.Backtrack(level);

    private bool TryChoose(int[] variables, out Atom decision)
    {
        if (kernel.Activity.TryPick(out var literal))
        {
            decision = store.AtomOf(literal);
            return true;
        }
        int position = Array.FindIndex(variables, CanSplit);
        store.Work += position < 0 ? variables.Length : position;
        decision = position < 0 ? default : chooser.Choose(encoding.View(variables[position]), ValueChoice.SplitRandom);
        return position >= 0;
    }

    private bool Assume(Condition condition)
    {
        var x = encoding.View(condition.Variable);
        long value = condition.Value;
        return condition.Comparison switch
        {
            Comparison.AtLeast => Assume(x.AtLeast(value)),
            Comparison.AtMost => Assume(x.AtMost(value)),
            Comparison.Equal => store.Contains(x, value) && Assume(x.AtLeast(value)) && Assume(x.AtMost(value)),
            Comparison.NotEqual =>
                !store.Contains(x, value) || (!store.IsFixed(x) && Assume(store.AtomOf(!store.Equality(x, value)))),
        };
    }

    private bool Assume(Atom atom)
    {
        if (store.Holds(atom) || store.Holds(!atom)) return store.Holds(atom);
        kernel.Decide(atom);
        bool isConsistent = kernel.Propagate();
        ThrowIfCancelled();
        return isConsistent;
    }

    private void ThrowIfCancelled()
    {
        if (kernel.IsCancelled) throw new OperationCanceledException();
    }
}
