using System.Diagnostics;
using Isomer.Engine;
using Isomer.Modeling;
using Isomer.Propagators.Posting;

namespace Isomer.Search;

/// <summary>Builds the branchers for a model that has been loaded into a kernel.</summary>
internal sealed class Branchers(Store store, Model model, Encoding encoding, Guide guide, SplitMix random)
{
    private readonly ValueChooser values = new(store, random);
    private readonly Lazy<int[]> degrees = new(() => CountOccurrences(model));

    public IBrancher For(SearchPhase phase) => phase switch
    {
        IntegerPhase integers => new IntegerBrancher(
            store, values, integers, encoding.Views(integers.Operands),
            Array.ConvertAll(integers.Operands, x => Degree(x, integers.Selection))),
        SetPhase sets => new SetBrancher(
            store,
            random,
            sets,
            Array.ConvertAll(sets.Sets, set => Array.ConvertAll(set, entry => (entry.Element, encoding.View(entry.Member)))),
            Array.ConvertAll(sets.Sets, set => set.Sum(entry => Degree(entry.Member, sets.Selection)))),
        WarmStart start =>
            new WarmStartBrancher(store, guide, Array.ConvertAll(start.Hints, hint => (encoding.View(hint.Operand), hint.Value))),
        _ => throw new UnreachableException(),
    };

    /// <summary>The two complete searches by activity. Each starts with its activity brancher and ends with the cost.</summary>
    public (IBrancher[] BySolution, IBrancher[] ByLastValues) ByActivity(Kernel kernel, bool isShuffled)
    {
        int cost = model.Objective?.Cost.Variable ?? 0;
        int[] leading = [.. model.Search.Variables().Concat(model.Shown).Distinct()];
        if (isShuffled) leading = Array.ConvertAll(random.Sample(leading.Length, leading.Length), index => leading[index]);
        int[] all = [.. leading.Union(Enumerable.Range(0, model.Domains.Length)).Where(variable => variable != cost)];
        var cheapest = Completing([cost], guided: false);
        return (
            [new ActivityBrancher(kernel, model.Objective is null ? null : guide), Completing(all, guided: true), cheapest],
            [new ActivityBrancher(kernel, null), Completing(all, guided: false), cheapest]);
    }

    /// <summary>Fixes the given model variables, those of the objective to their cheaper end first.</summary>
    public IBrancher Completing(IEnumerable<int> variables, bool guided)
    {
        HashSet<int> betterHigh = [.. model.Objective?.Terms.Where(term => term.Coefficient < 0).Select(term => term.Variable) ?? []];
        if (model.Objective?.Cost is { Scale: < 0 } cost) betterHigh.Add(cost.Variable);
        var oriented = variables.Select(variable => betterHigh.Contains(variable)
            ? -encoding.View(variable).Var
            : encoding.View(variable).Var);
        return new CompletionBrancher(store, guided ? guide : null, [.. oriented]);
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

    private int Degree(Affine x, VariableSelection selection) =>
        selection is VariableSelection.Occurrence or VariableSelection.MostConstrained or VariableSelection.DomainOverWeightedDegree
            ? degrees.Value[x.Variable]
            : 0;
}
