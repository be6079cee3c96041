using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Cuts out the part of a model that freed decisions can affect, in time that depends on that part alone. It takes
/// every constraint on a variable that it opens, so whatever it opens, a solution of the part extends to the whole.
/// </summary>
internal sealed class SubModelCutter : Substitution
{
    private readonly ModelIndex index;
    private readonly Model model;
    private readonly int[] outputs;
    private readonly Dictionary<DecisionSet, bool[]> floatingUnder = [];
    private readonly int[] numbers;
    private readonly bool[] isTaken;
    private readonly List<int> opened = [0], taken = [];
    private long[] solution = [];

    public SubModelCutter(ModelIndex index)
    {
        this.index = index;
        model = index.Model;
        numbers = new int[model.Domains.Length];
        isTaken = new bool[model.Constraints.Length];
        outputs = new int[model.Constraints.Length];
        var definitions = index.Definitions;
        for (int constraint = 0; constraint < outputs.Length; constraint++)
        {
            if (!definitions.IsDefining(constraint)) continue;
            foreach (int variable in index.ScopeOf(constraint))
            {
                if (ReferenceEquals(definitions.DefinitionOf(variable)?.Constraint, model.Constraints[constraint]))
                    outputs[constraint] = variable;
            }
        }
    }

    public long Work { get; private set; }

    /// <summary>The sub-model in which the other decisions keep their values.</summary>
    public SubModel KeepingValues(Fragment fragment)
    {
        bool[] isFloating = FloatingUnder(fragment.Decisions);
        foreach (int variable in fragment.Freed) Open(variable);
        for (int next = 1; next < opened.Count; next++)
        {
            foreach (int constraint in index.OccurrencesOf(opened[next]))
            {
                if (!Take(constraint)) continue;
                if (!fragment.Decisions.Contains(outputs[constraint])) Open(outputs[constraint]);
                foreach (int variable in index.ScopeOf(constraint))
                    if (isFloating[variable]) Open(variable);
            }
        }
        return Build(fragment, []);
    }

    /// <summary>The sub-model in which all variables are open, but further constraints hold.</summary>
    public SubModel Requiring(Fragment fragment, List<Constraint> requirements)
    {
        for (int variable = 1; variable < numbers.Length; variable++) Open(variable);
        for (int constraint = 0; constraint < isTaken.Length; constraint++) Take(constraint);
        return Build(fragment, requirements);
    }

    public override Affine Map(Affine operand) => numbers[operand.Variable] == 0
        ? Affine.Constant(operand.ValueIn(solution))
        : operand with { Variable = numbers[operand.Variable] };

    public override Condition Map(Condition condition) => numbers[condition.Variable] == 0
        ? Condition.Of(condition.HoldsIn(solution))
        : condition with { Variable = numbers[condition.Variable] };

    /// <summary>The variables that these decisions do not determine.</summary>
    private bool[] FloatingUnder(DecisionSet decisions)
    {
        if (floatingUnder.TryGetValue(decisions, out bool[]? isFloating)) return isFloating;
        isFloating = new bool[numbers.Length];
        for (int variable = 1; variable < numbers.Length; variable++)
            isFloating[variable] = !decisions.Contains(variable) && !index.Definitions.IsDefined(variable);
        foreach (var definition in index.Definitions.Order)
        {
            if (decisions.Contains(definition.Variable)) continue;
            foreach (int input in definition.Inputs) isFloating[definition.Variable] |= isFloating[input];
        }
        Work += 4L * numbers.Length;
        floatingUnder.Add(decisions, isFloating);
        return isFloating;
    }

    private void Open(int variable)
    {
        if (variable == 0 || numbers[variable] != 0) return;
        numbers[variable] = opened.Count;
        opened.Add(variable);
    }

    private bool Take(int constraint)
    {
        if (isTaken[constraint]) return false;
        isTaken[constraint] = true;
        taken.Add(constraint);
        Work += 4 + index.ScopeOf(constraint).Length;
        return true;
    }

    /// <summary>Keeps the order of variables and constraints, in which presolve has least to do.</summary>
    private SubModel Build(Fragment fragment, List<Constraint> requirements)
    {
        solution = fragment.Solution;
        opened.Sort();
        taken.Sort();
        for (int number = 0; number < opened.Count; number++) numbers[opened[number]] = number;
        List<Constraint> constraints = [.. requirements.Select(requirement => requirement.Map(this))];
        int[] originals = [.. opened];
        var domains = Array.ConvertAll(originals, variable => model.Domains[variable]);
        foreach (int number in taken)
        {
            var constraint = model.Constraints[number];
            if (IsSettled(constraint) || TryApplyAsBound(constraint, domains)) continue;
            var mapped = constraint.Map(this);
            constraints.Add(mapped is Cumulative resource ? FixedJobs.Merge(resource) : mapped);
        }
        var part = new Model(
            domains,
            [.. constraints],
            new Objective(Map(model.Objective!.Cost)),
            new SearchPlan([.. model.Search.Phases.OfType<IntegerPhase>().Select(OpenPartOf)]),
            [.. fragment.Freed.Select(variable => numbers[variable])]);

        foreach (int variable in originals) numbers[variable] = 0;
        foreach (int constraint in taken) isTaken[constraint] = false;
        opened.RemoveRange(1, opened.Count - 1);
        taken.Clear();
        return new SubModel(part, originals, solution);
    }

    /// <summary>Whether it is a clause that a kept variable satisfies, as most are.</summary>
    private bool IsSettled(Constraint constraint)
    {
        if (constraint is not Clause { IsEquivalence: false } clause) return false;
        foreach (var condition in clause.Conditions)
            if (numbers[condition.Variable] == 0 && condition.HoldsIn(solution)) return true;
        return false;
    }

    /// <summary>An inequality with one open variable is only a bound, and there are often many on the same.</summary>
    private bool TryApplyAsBound(Constraint constraint, IntSet[] domains)
    {
        if (constraint is not Linear { Relation: Relation.AtMost, IsUnconditional: true } linear) return false;
        Term open = default;
        var room = linear.Constant;
        foreach (var term in linear.Terms)
        {
            if (numbers[term.Variable] == 0) room -= Math.BigMul(term.Coefficient, solution[term.Variable]);
            else if (open.Variable == 0) open = term;
            else return false;
        }
        if (Math.Abs(open.Coefficient) != 1 || !Limits.Fits(room)) return false;
        ref var domain = ref domains[numbers[open.Variable]];
        if (open.Coefficient > 0 && domain.Max > (long)room) domain = domain.Intersect(domain.Min, (long)room);
        if (open.Coefficient < 0 && domain.Min < -(long)room) domain = domain.Intersect(-(long)room, domain.Max);
        return true;
    }

    private IntegerPhase OpenPartOf(IntegerPhase phase)
    {
        Work += phase.Operands.Length / 2;
        return phase with { Operands = Map(Array.FindAll(phase.Operands, x => numbers[x.Variable] != 0)) };
    }
}
