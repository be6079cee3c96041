using System.Diagnostics;
using Isomer.Collections;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Builds the branchers for a model that has been loaded into a kernel.</summary>
internal sealed class Branchers(Kernel kernel, Model model, Encoding encoding, SolutionPhase guide, SplitMix random)
{
    private readonly Store store = kernel.Store;
    private readonly ValueChooser values = new(kernel.Store, random);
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
        FloatPhase floats => new FloatSearchBrancher(store, floats, Array.ConvertAll(floats.Operands, encoding.View)),
        WarmStart start =>
            new WarmStartBrancher(store, guide, Array.ConvertAll(start.Hints, hint => (encoding.View(hint.Operand), hint.Value))),
        _ => throw new UnreachableException(),
    };

    /// <summary>The two complete searches by activity. Each starts with its activity brancher and ends with the cost and floats.</summary>
    public (IBrancher[] BySolution, IBrancher[] ByLastValues) ByActivity(bool isShuffled)
    {
        int cost = model.Objective?.Cost.Variable ?? 0;
        int[] leading = [.. model.Search.Variables().Concat(model.Shown).Distinct()];
        if (isShuffled) leading = Array.ConvertAll(random.Sample(leading.Length, leading.Length), index => leading[index]);
        int[] all = [.. leading.Union(Enumerable.Range(0, model.Domains.Length)).Where(variable => variable != cost)];
        IBrancher[] last = [Completing([cost], guided: false), .. model.Floats.Length == 0 ? [] : new[] { Continuous(cost) }];
        return (
            [new ActivityBrancher(kernel, model.Objective is null ? null : guide), Completing(all, guided: true), .. last],
            [new ActivityBrancher(kernel, null), Completing(all, guided: false), .. last]);
    }

    /// <summary>Fixes the given model variables but for floats, those of the objective to their cheaper end first.</summary>
    public IBrancher Completing(IEnumerable<int> variables, bool guided)
    {
        HashSet<int> betterHigh = [.. model.Objective?.Terms.Where(term => term.Coefficient < 0).Select(term => term.Variable) ?? []];
        if (model.Objective?.Cost is { Scale: < 0 } cost) betterHigh.Add(cost.Variable);
        if (model.Floats.Length > 0) variables = variables.Except(model.Floats);
        var oriented = variables.Select(x => betterHigh.Contains(x) ? -encoding.View(x).Var : encoding.View(x).Var);
        return new CompletionBrancher(store, guided ? guide : null, [.. oriented]);
    }

    private FloatBrancher Continuous(int cost)
    {
        // MiniZinc declares the result of a sum after its terms.
        HashSet<int> defined = [cost, .. model.Constraints.Select(constraint => constraint switch
        {
            FloatFunction function => Math.Max(function.Result.Operand.Variable, function.Left.Operand.Variable),
            FloatSum { Relation: FloatRelation.Equal, IsUnconditional: true } sum => sum.Terms.Max(term => term.Operand.Operand.Variable),
            _ => Definition.ResultOf(constraint)?.Variable ?? 0,
        })];
        defined.ExceptWith(model.Shown.Except([cost]));
        IntVar? continuousCost = model.Floats.Contains(cost) ? encoding.View(model.Objective!.Cost).Var : null;
        IntVar[] variables = [.. model.Floats.OrderBy(variable => (variable == cost, defined.Contains(variable)))
            .Select(variable => variable == cost ? continuousCost!.Value : encoding.View(variable).Var)];
        return new FloatBrancher(kernel, variables, model.Floats.Except(defined).Count(), encoding.Relaxation, continuousCost);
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
