using Isomer.Modeling;
using static Isomer.FlatZinc.Literals;

namespace Isomer.FlatZinc;

/// <summary>States the objectives and the search plan as <see cref="SearchAnnotations"/> reads them.</summary>
internal sealed class SolveItemWriter(Model model, OperandWriter operands)
{
    private const string Complete = "complete";

    public static string NameOf(VariableSelection selection) => selection switch
    {
        VariableSelection.InputOrder => "input_order",
        VariableSelection.FirstFail => "first_fail",
        VariableSelection.AntiFirstFail => "anti_first_fail",
        VariableSelection.Smallest => "smallest",
        VariableSelection.Largest => "largest",
        VariableSelection.Occurrence => "occurrence",
        VariableSelection.MostConstrained => "most_constrained",
        VariableSelection.MaxRegret => "max_regret",
        VariableSelection.DomainOverWeightedDegree => "dom_w_deg",
        VariableSelection.Impact => "impact",
        VariableSelection.SmallestLargest => "smallest_largest",
        VariableSelection.LargestSmallest => "largest_smallest",
        VariableSelection.Random => "random_order",
    };

    public static string NameOf(ValueChoice choice) => choice switch
    {
        ValueChoice.Min => "indomain_min",
        ValueChoice.Max => "indomain_max",
        ValueChoice.Median => "indomain_median",
        ValueChoice.Middle => "indomain_middle",
        ValueChoice.Random => "indomain_random",
        ValueChoice.Split => "indomain_split",
        ValueChoice.ReverseSplit => "indomain_reverse_split",
        ValueChoice.SplitRandom => "indomain_split_random",
        ValueChoice.Interval => "indomain_interval",
        ValueChoice.ExcludeMin => "outdomain_min",
        ValueChoice.ExcludeMax => "outdomain_max",
        ValueChoice.ExcludeMedian => "outdomain_median",
        ValueChoice.ExcludeRandom => "outdomain_random",
    };

    public string Write()
    {
        List<string> annotations = [];
        if (model.Search.Phases.Length > 0) annotations.Add(Write(model.Search.Phases));
        if (model.Search.Restarts is { } restarts) annotations.Add(Write(restarts));
        string goal = "satisfy";
        if (model.TieBreaks.Length > 0)
            annotations.Add(Call("goal_hierarchy", List(model.TieBreaks.Prepend(model.Objective!).Select(Goal))));
        else if (model.Objective is { } objective)
            goal = $"{(objective.IsMaximisation ? "maximize" : "minimize")} {OperandOf(objective)}";
        return $"solve {string.Concat(annotations.Select(annotation => $":: {annotation} "))}{goal};\n";
    }

    private static string Write(RestartPlan restarts) => restarts.Kind switch
    {
        RestartKind.Never => "restart_none",
        RestartKind.Constant => Call("restart_constant", Int(restarts.Scale)),
        RestartKind.Linear => Call("restart_linear", Int(restarts.Scale)),
        RestartKind.Geometric => Call("restart_geometric", Ordinals.Format(restarts.Base), Int(restarts.Scale)),
        RestartKind.Luby => Call("restart_luby", Int(restarts.Scale)),
    };

    private string Goal(Objective objective)
    {
        string type = objective.Divisor is null ? "int" : "float";
        return Call($"{type}_{(objective.IsMaximisation ? "max" : "min")}_goal", OperandOf(objective));
    }

    private string OperandOf(Objective objective)
    {
        var operand = objective.IsMaximisation ? -objective.RealCost : objective.RealCost;
        return objective.Divisor is null ? operands.Int(operand.Operand) : operands.Float(operand);
    }

    private string Write(SearchPhase[] phases) =>
        phases is [var only] ? Write(only) : Call("seq_search", List(phases.Select(Write)));

    private string Write(SearchPhase phase) => phase switch
    {
        IntegerPhase(var all, var selection, var choice) =>
            Call("int_search", Scalars(all), NameOf(selection), NameOf(choice), Complete),
        SetPhase(var sets, var selection, var choice) =>
            Call("set_search", Sets(sets), NameOf(selection), NameOf(choice), Complete),
        FloatPhase(var all, var precision, var selection, var choice) => Call(
            "float_search",
            [operands.Floats(all), Ordinals.Format(precision), NameOf(selection), NameOf(choice), Complete]),
        PriorityPhase(var ranks, var searches, var selection) =>
            Call("priority_search", Scalars(ranks), List(searches.Select(Write)), NameOf(selection), Complete),
        RelaxAndReconstruct(var all, var percent) => Call("relax_and_reconstruct", Scalars(all), Int(percent)),
        _ => Write((WarmStart)phase),
    };

    /// <summary>An array has one type, so the hints for floats come apart from the others, and after them.</summary>
    private string Write(WarmStart start)
    {
        string[] calls =
        [
            .. from hint in start.Hints
               where !hint.Operand.IsConstant
               group hint by operands.IsFloat(hint.Operand) into ofType
               orderby ofType.Key
               let values = ofType.Select(hint => ofType.Key ? Ordinal(hint.Value) : Int(hint.Value))
               select Call("warm_start", Scalars([.. ofType.Select(hint => hint.Operand)]), List(values)),
        ];
        return calls is [var only] ? only : Call("warm_start_array", List(calls));
    }

    private string Sets((long Element, Affine Member)[][] sets) => List(
        from members in sets
        let universe = IntSet.Of(members.Select(entry => entry.Element))
        select operands.Set(new SetOperand(universe, members.FirstOrDefault().Member.Variable)));

    private string Scalars(Affine[] all) =>
        all.Any(operands.IsFloat) ? operands.Floats(all.Select(x => new Real(x))) : operands.Ints(all);
}
