using Isomer.Collections;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Computes the values of the restart functions, and what follows from them by propagation alone.</summary>
/// <remarks>
/// It has a kernel of its own that learns nothing. In the searching kernel, a learnt clause or the bound on the cost
/// could refute the values before they had stepped the model's counters or marked the search as complete.
/// </remarks>
internal sealed class RestartValues
{
    private readonly RestartFunction[] functions;
    private readonly SearchContext context;
    private readonly SplitMix random;
    private readonly int[] remembering;
    private readonly long?[] lastValues;
    private readonly (Kernel Kernel, Encoding Encoding)? trial;

    public RestartValues(SearchContext context)
    {
        this.context = context;
        functions = context.Model.Search.Functions;
        random = new SplitMix(~context.Seed);
        var all = Enumerable.Range(0, functions.Length);
        remembering = [.. all.Where(index => functions[index].Kind == RestartFunctionKind.LastValue)];
        lastValues = new long?[functions.Length];
        if (remembering.Length == 0 && !context.Model.Search.MayDeclareItsEnd) return;
        var kernel = new Kernel(context.Tuning, context.Cancellation);
        var encoding = ModelPosting.Post(kernel, context.Model, context.Cancellation);
        if (!kernel.IsRefuted && kernel.Propagate()) trial = (kernel, encoding);
    }

    /// <summary>A function that has no value yet, such as that of a solution before the first, is left free.</summary>
    public (Affine Result, long Value)[] Draw(RestartStatus status)
    {
        List<(Affine, long)> drawn = [];
        foreach (var (index, function) in functions.Index())
        {
            var (min, max) = function.Range;
            long? value = function.Kind switch
            {
                RestartFunctionKind.Status => (long)status,
                RestartFunctionKind.LastValue => lastValues[index],
                RestartFunctionKind.Uniform => min + random.Below(max - min + 1),
                RestartFunctionKind.SolutionValue =>
                    context.Incumbent.Solution is { } solution ? function.Input.ValueIn(solution) : null,
                RestartFunctionKind.Complete => null,
            };
            if (value is not null) drawn.Add((function.Result, value.Value));
        }
        return [.. drawn];
    }

    /// <summary>Propagates values while they are consistent, and tells whether they complete the search.</summary>
    public bool Try((Affine Result, long Value)[] values, out long work)
    {
        work = 0;
        if (trial is not var (kernel, encoding)) return false;
        var store = kernel.Store;
        long start = store.Work;
        foreach (var atom in values.SelectMany(entry => AtomsOf(encoding, entry)))
        {
            if (store.Holds(atom)) continue;
            if (store.Holds(!atom)) break;
            kernel.Decide(atom);
            if (kernel.Propagate()) continue;
            kernel.Backtrack(store.Level - 1);
            break;
        }
        Remember(store, encoding);
        bool isComplete = IsComplete(store, encoding);
        kernel.Backtrack(0);
        work = store.Work - start;
        return isComplete;
    }

    public static Atom[] AtomsOf(Encoding encoding, (Affine Operand, long Value) entry) =>
        [encoding.View(entry.Operand).AtLeast(entry.Value), encoding.View(entry.Operand).AtMost(entry.Value)];

    /// <summary>Notes the fixed variables whose last values are asked for.</summary>
    public void Remember(Store store, Encoding encoding)
    {
        store.Work += remembering.Length;
        foreach (int index in remembering)
        {
            var input = encoding.View(functions[index].Input);
            if (store.IsFixed(input)) lastValues[index] = store.Min(input);
        }
    }

    /// <summary>For each way to complete the search, the atom that does so.</summary>
    public IEnumerable<Atom> Markers(Encoding encoding) => functions
        .Where(function => function.Kind == RestartFunctionKind.Complete)
        .Select(function => encoding.View(function.Result).AtLeast(1));

    public bool IsComplete(Store store, Encoding encoding) => Markers(encoding).Any(store.Holds);
}
