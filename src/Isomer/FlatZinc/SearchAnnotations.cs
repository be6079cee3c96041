using Isomer.Modeling;

namespace Isomer.FlatZinc;

/// <summary>
/// Reads the annotations of the solve item into a search plan, and adds the objectives that they name to the model.
/// </summary>
internal sealed class SearchAnnotations(ModelBuilder model, Directives directives, Action<string> warn)
{
    private RestartPlan? restarts;

    public SearchPlan Read(Value[] annotations)
    {
        // Annotations have no order of their own, and a warm start is of use only ahead of the search.
        var ordered = annotations.OrderBy(annotation =>
            annotation.AnnotationName is not ("warm_start" or "warm_start_array" or "relax_and_reconstruct"));
        SearchPhase[] phases = [.. ordered.SelectMany(Read)];
        return new SearchPlan(phases, restarts) { Functions = directives.RestartFunctions };
    }

    private static (long Element, Affine Member)[] MembersOf(SetOperand set) => set.IsConstant ? [] : [.. set.Members];

    private static Affine[] Scalars(Arguments a, int index) => a.Items(index) switch
    {
        [{ Kind: ValueKind.Bool }, ..] => a.Bools(index),
        [{ Kind: ValueKind.Float }, ..] => Array.ConvertAll(a.Floats(index), operand => operand.Operand),
        _ => a.Ints(index),
    };

    private static WarmStart Hints(Affine[] operands, Affine[] values) =>
        new([.. operands.Zip(values, (x, value) => (x, value.Offset))]);

    private static WarmStart ReadWarmStart(Arguments a)
    {
        a.RequireCount(2);
        if (a.Items(0) is not [{ Kind: ValueKind.Set }, ..]) return Hints(Scalars(a, 0), Scalars(a, 1));
        return new([.. a.Sets(0).Zip(a.Sets(1)).SelectMany(pair =>
            MembersOf(pair.First)
                .Select(entry => (entry.Member, pair.Second.Universe.Contains(entry.Element) ? 1L : 0L)))]);
    }

    private static RestartPlan ReadRestarts(RestartKind kind, Arguments a)
    {
        a.RequireCount(kind == RestartKind.Geometric ? 2 : 1);
        return new(
            kind, Math.Max(1, a.Constant(a.Count - 1)), kind == RestartKind.Geometric ? Math.Max(1, a.Number(0)) : 1);
    }

    private IEnumerable<SearchPhase> Read(Value annotation)
    {
        var a = new Arguments(annotation.AnnotationName ?? annotation.Description, annotation.Arguments, model);
        switch (a.Name)
        {
            case "seq_search" or "warm_start_array" or "goal_hierarchy":
                a.RequireCount(1);
                return a.Items(0).SelectMany(Read);
            case "int_search" or "bool_search" or "set_search":
                // The fourth argument can only be 'complete'.
                if (a.Count != 3) a.RequireCount(4);
                return a.Name == "set_search"
                    ? [new SetPhase(Array.ConvertAll(a.Sets(0), MembersOf), ReadSelection(a[1]), ReadChoice(a[2]))]
                    : [new IntegerPhase(Scalars(a, 0), ReadSelection(a[1]), ReadChoice(a[2]))];
            case "float_search":
                if (a.Count != 4) a.RequireCount(5);
                return [new FloatPhase(a.Floats(0), a.Number(1), ReadSelection(a[2]), ReadChoice(a[3]))];
            case "min_goal" or "int_min_goal" or "float_min_goal" or "max_goal" or "int_max_goal" or "float_max_goal"
                or "sat_goal":
                a.RequireCount(1);
                model.Objectives.Add(
                    a[0].AsObjective(isMaximisation: !a.Name.EndsWith("min_goal", StringComparison.Ordinal)));
                break;
            case "priority_search": return [ReadPriorities(a)];
            case "assume": directives.Assume(a); break;
            // The compiler has posted the predicate that this names.
            case "on_restart": break;
            case "warm_start": return [ReadWarmStart(a)];
            case "relax_and_reconstruct":
                // A third argument is a solution to start from.
                if (a.Count != 3) a.RequireCount(2);
                var lns = new RelaxAndReconstruct(Scalars(a, 0), (int)Math.Clamp(a.Constant(1), 0, 100));
                return a.Count == 2 ? [lns] : [Hints(Scalars(a, 0), Scalars(a, 2)), lns];
            case "restart_none": restarts = new(RestartKind.Never); break;
            case "restart_constant": restarts = ReadRestarts(RestartKind.Constant, a); break;
            case "restart_linear": restarts = ReadRestarts(RestartKind.Linear, a); break;
            case "restart_geometric": restarts = ReadRestarts(RestartKind.Geometric, a); break;
            case "restart_luby": restarts = ReadRestarts(RestartKind.Luby, a); break;
            default: warn($"skipping the unknown annotation '{a.Name}'"); break;
        }
        return [];
    }

    private PriorityPhase ReadPriorities(Arguments a)
    {
        if (a.Count != 3) a.RequireCount(4);
        a.RequireSameLength(0, 1);
        var searches =
            a.Items(1).Select(search => Read(search).Where(phase => phase is not RelaxAndReconstruct).ToArray());
        return new PriorityPhase(Scalars(a, 0), [.. searches], ReadSelection(a[2]));
    }

    private VariableSelection ReadSelection(Value annotation) => annotation.AnnotationName switch
    {
        "input_order" => VariableSelection.InputOrder,
        "first_fail" => VariableSelection.FirstFail,
        "anti_first_fail" => VariableSelection.AntiFirstFail,
        "smallest" => VariableSelection.Smallest,
        "largest" => VariableSelection.Largest,
        "occurrence" => VariableSelection.Occurrence,
        "most_constrained" => VariableSelection.MostConstrained,
        "max_regret" => VariableSelection.MaxRegret,
        "dom_w_deg" => VariableSelection.DomainOverWeightedDegree,
        "impact" => VariableSelection.Impact,
        "smallest_largest" => VariableSelection.SmallestLargest,
        "largest_smallest" => VariableSelection.LargestSmallest,
        "random_order" or "random" => VariableSelection.Random,
        // Gecode's measures of how much a variable has been involved in failures.
        "afc_max" or "afc_size_max" or "action_max" or "action_size_max" or "activity_max" or "activity_size_max"
            or "chb_max" or "chb_size_max" => VariableSelection.DomainOverWeightedDegree,
        _ => Substitute(annotation, "input_order", VariableSelection.InputOrder),
    };

    private ValueChoice ReadChoice(Value annotation) => annotation.AnnotationName switch
    {
        "indomain_min" or "indomain" => ValueChoice.Min,
        "indomain_max" => ValueChoice.Max,
        "indomain_median" => ValueChoice.Median,
        "indomain_middle" => ValueChoice.Middle,
        "indomain_random" => ValueChoice.Random,
        "indomain_split" => ValueChoice.Split,
        "indomain_reverse_split" => ValueChoice.ReverseSplit,
        "indomain_split_random" => ValueChoice.SplitRandom,
        "indomain_interval" => ValueChoice.Interval,
        "outdomain_min" => ValueChoice.ExcludeMin,
        "outdomain_max" => ValueChoice.ExcludeMax,
        "outdomain_median" => ValueChoice.ExcludeMedian,
        "outdomain_random" => ValueChoice.ExcludeRandom,
        _ => Substitute(annotation, "indomain_min", ValueChoice.Min),
    };

    private T Substitute<T>(Value unknown, string name, T substitute)
    {
        warn($"using {name} for the unknown annotation '{unknown.AnnotationName ?? unknown.Description}'");
        return substitute;
    }
}
