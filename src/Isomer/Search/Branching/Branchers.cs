using System.Diagnostics;
using Isomer.Collections;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Builds the branchers for a model that has been loaded into a kernel.</summary>
internal sealed class Branchers(
    Kernel kernel, Model model, Encoding encoding, SolutionPhase solutionPhase, SplitMix random)
{
    private readonly Store store = kernel.Store;
    private readonly ValueChooser values = new(kernel.Store, random);
    private readonly Lazy<int[]> degrees = new(() => CountOccurrences(model));

    /// <summary>Tells whether bisection would only hide the optimum that the relaxation gives at once.</summary>
    public Func<bool> SkipsFloatSearch { get; init; } = () => false;

    public IBrancher For(SearchPhase phase) => phase switch
    {
        IntegerPhase integers => ForIntegers(integers),
        SetPhase sets => ForSets(sets),
        FloatPhase floats => ForFloats(floats),
        PriorityPhase priority => ForPriority(priority),
        WarmStart start => ForWarmStart(start),
        _ => throw new UnreachableException(),
    };

    /// <summary>
    /// The two complete searches by activity. Each starts with its activity brancher and ends with the cost.
    /// </summary>
    public (IBrancher[] BySolution, IBrancher[] ByLastValues) ByActivity(bool isShuffled)
    {
        int cost = model.Objective?.Cost.Variable ?? 0;
        int[] leading = [.. model.Search.Variables().Concat(model.Shown).Distinct()];
        if (isShuffled)
            leading = Array.ConvertAll(random.Sample(leading.Length, leading.Length), index => leading[index]);
        int[] all = [.. leading.Union(Enumerable.Range(0, model.Domains.Length)).Where(variable => variable != cost)];
        var last = Completing([cost], followsSolution: false);
        var bySolution = new ActivityBrancher(kernel, model.Objective is null ? null : solutionPhase);
        var byLastValues = new ActivityBrancher(kernel, null);
        return (
            [bySolution, Completing(all, followsSolution: true), last],
            [byLastValues, Completing(all, followsSolution: false), last]);
    }

    /// <summary>Fixes the given model variables but for floats, the objective's to their cheaper end first.</summary>
    public IBrancher Completing(IEnumerable<int> variables, bool followsSolution)
    {
        var terms = model.Objective?.Terms ?? [];
        HashSet<int> betterHigh = [.. terms.Where(term => term.Coefficient < 0).Select(term => term.Variable)];
        if (model.Objective?.Cost is { Scale: < 0 } cost) betterHigh.Add(cost.Variable);
        if (model.Floats.Length > 0) variables = variables.Except(model.Floats);
        var oriented = variables.Select(x => betterHigh.Contains(x) ? -encoding.View(x).Var : encoding.View(x).Var);
        return new CompletionBrancher(store, followsSolution ? solutionPhase : null, [.. oriented], kernel.Tuning)
        {
            FirstValues = encoding.FirstValues,
            PrefersZero = model.Objective is null,
        };
    }

    private IntegerBrancher ForIntegers(IntegerPhase phase)
    {
        int[] operandDegrees = Array.ConvertAll(phase.Operands, x => Degree(x, phase.Selection));
        return new IntegerBrancher(store, values, phase, encoding.Views(phase.Operands), operandDegrees);
    }

    private PriorityBrancher ForPriority(PriorityPhase phase)
    {
        var ranking = ForIntegers(new IntegerPhase(phase.Operands, phase.Selection, ValueChoice.Min));
        var searches = Array.ConvertAll(phase.Searches, search => Array.ConvertAll(search, For));
        return new PriorityBrancher(store, ranking, searches);
    }

    private SetBrancher ForSets(SetPhase phase)
    {
        var sets = Array.ConvertAll(
            phase.Sets, set => Array.ConvertAll(set, entry => (entry.Element, encoding.View(entry.Member))));
        int[] setDegrees = Array.ConvertAll(phase.Sets, set => set.Sum(entry => Degree(entry.Member, phase.Selection)));
        return new SetBrancher(store, random, phase, sets, setDegrees);
    }

    private FloatSearchBrancher ForFloats(FloatPhase phase) =>
        new(store, phase, Array.ConvertAll(phase.Operands, encoding.View), SkipsFloatSearch);

    private WarmStartBrancher ForWarmStart(WarmStart start)
    {
        var hints = Array.ConvertAll(start.Hints, hint => (encoding.View(hint.Operand), hint.Value));
        return new WarmStartBrancher(store, solutionPhase, hints);
    }

    private static int[] CountOccurrences(Model model)
    {
        int[] counts = new int[model.Domains.Length];
        List<int> scope = [];
        foreach (var constraint in model.Constraints)
        {
            constraint.CollectVariables(scope);
            foreach (int variable in scope.Distinct()) counts[variable]++;
        }
        counts[0] = 0;
        return counts;
    }

    private int Degree(Affine x, VariableSelection selection)
    {
        bool isUsed = selection is VariableSelection.Occurrence or VariableSelection.MostConstrained
            or VariableSelection.DomainOverWeightedDegree;
        return isUsed ? degrees.Value[x.Variable] : 0;
    }
}
