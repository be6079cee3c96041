using Isomer.Modeling;
using Isomer.Presolve;

namespace Isomer.Structures.CostNetworks;

/// <summary>
/// Reads as many constraints of a model as it sensibly can as definitions of one of their variables. The others are the decision
/// variables. Any choice gives a right network; a good one gives the network that the modeller had in mind.
/// </summary>
internal sealed class DefinitionGraph
{
    public const int MostArity = 3, MostValues = 1 << 12;

    // A variable in more constraints of three variables than one that defines it and one that uses it is more of a hub than a step.
    private const int MostJoinsOfAStep = 2;

    private readonly Model model;
    private readonly int[] joins, definedBy;
    private readonly bool[] isTerm, isShown;
    private readonly TableIndex?[] indices;
    private readonly Definition?[] definitions;
    private readonly int[]?[] supports;
    private readonly List<int> occurrences = [];

    public DefinitionGraph(Model model, UnfoldedCost cost)
    {
        this.model = model;
        int count = model.Domains.Length;
        (joins, definedBy, isTerm, isShown) = (new int[count], new int[count], new bool[count], new bool[count]);
        (indices, definitions, supports) = (new TableIndex?[count], new Definition?[count], new int[]?[count]);
        Array.Fill(definedBy, -1);
        foreach (var term in cost.Terms) isTerm[term.Variable] = true;
        foreach (int variable in model.Shown) isShown[variable] = true;
        Scopes = Array.ConvertAll(model.Constraints, ScopeOf);
        IsDefining = new bool[Scopes.Length];

        Dictionary<Constraint, int> sums = new(ReferenceEqualityComparer.Instance);
        foreach (var (variable, equation) in cost.Sums) sums[equation] = variable;
        for (int i = 0; i < Scopes.Length; i++)
        {
            if (model.Constraints[i] is Linear equation && sums.TryGetValue(equation, out int sum)) Define(sum, i);
            else if (Scopes[i].Length > 2) foreach (int variable in Scopes[i]) joins[variable]++;
        }
        // Constraints that have a direction of their own choose first, and equations, which can be solved for anything, last.
        for (int i = 0; i < Scopes.Length; i++) ConsiderDirected(i);
        for (int i = 0; i < Scopes.Length; i++) ConsiderTable(i);
        for (int i = 0; i < Scopes.Length; i++) ConsiderEquation(i);
        Order = Sort();
    }

    /// <summary>The distinct variables of each constraint.</summary>
    public int[][] Scopes { get; }

    /// <summary>For each constraint, whether it serves as a definition.</summary>
    public bool[] IsDefining { get; }

    /// <summary>The defined variables, each after those that it is defined from.</summary>
    public List<int> Order { get; }

    public bool IsDefined(int variable) => definedBy[variable] >= 0;

    public Definition DefinitionOf(int variable) => definitions[variable] ??= Definition.Of(
        model.Constraints[definedBy[variable]], variable, Array.FindAll(Scopes[definedBy[variable]], other => other != variable),
        model.Domains[variable], indices[variable]);

    /// <summary>The decision variables that determine a variable, in ascending order; null if they are too many or too large.</summary>
    public int[]? SupportOf(int variable) => supports[variable];

    public int[]? SupportOf(int[] variables)
    {
        Span<int> union = stackalloc int[MostArity];
        int count = 0;
        foreach (int variable in variables)
        {
            if (supports[variable] is not { } support) return null;
            foreach (int decision in support)
            {
                if (union[..count].Contains(decision)) continue;
                if (count == MostArity) return null;
                union[count++] = decision;
            }
        }
        union[..count].Sort();
        return [.. union[..count]];
    }

    private int[] ScopeOf(Constraint constraint)
    {
        constraint.CollectVariables(occurrences);
        occurrences.Sort();
        int count = 0;
        for (int i = 0; i < occurrences.Count; i++)
            if (occurrences[i] != (count == 0 ? 0 : occurrences[count - 1])) occurrences[count++] = occurrences[i];
        occurrences.RemoveRange(count, occurrences.Count - count);
        return [.. occurrences];
    }

    private void Define(int variable, int constraint) => (definedBy[variable], IsDefining[constraint]) = (constraint, true);

    private bool IsCandidate(int variable, int constraint) =>
        variable != 0 && !IsDefined(variable) && model.Domains[variable].IsBounded
        && (joins[variable] <= MostJoinsOfAStep || Scopes[constraint].Length <= 2 || model.Domains[variable].Count > MostValues);

    private bool OccursOnce(int variable, int constraint)
    {
        model.Constraints[constraint].CollectVariables(occurrences);
        return occurrences.IndexOf(variable) == occurrences.LastIndexOf(variable);
    }

    private bool TellsValuesApart(Condition condition) =>
        model.Domains[condition.Variable].IsBoolean && condition.HoldsAt(0) != condition.HoldsAt(1);

    private void ConsiderDirected(int i)
    {
        int output = model.Constraints[i] switch
        {
            Reifiable { IsEquivalence: true } reified when TellsValuesApart(reified.Guard) => reified.Guard.Variable,
            Parity { IsUnconditional: true } parity => parity.Conditions
                .Where(condition => TellsValuesApart(condition) && !IsDefined(condition.Variable))
                .OrderBy(condition => joins[condition.Variable]).FirstOrDefault().Variable,
            Maximum maximum => maximum.Result.Variable,
            Element element => element.Result.Variable,
            Arithmetic { Operation: Operation.Times or Operation.Power } arithmetic => arithmetic.Result.Variable,
            _ => 0,
        };
        if (IsCandidate(output, i) && OccursOnce(output, i)) Define(output, i);
    }

    private void ConsiderTable(int i)
    {
        if (model.Constraints[i] is not Table { Operands: { Length: <= MostArity + 1 } operands } table
            || operands.Length != Scopes[i].Length)
            return;
        var columns = Enumerable.Range(0, operands.Length).Where(column => IsCandidate(operands[column].Variable, i));
        foreach (int column in columns.OrderBy(column => (joins[operands[column].Variable], !isTerm[operands[column].Variable], -column)))
        {
            int variable = operands[column].Variable;
            if ((indices[variable] = TableIndex.Create(table, model, column)) is null) continue;
            Define(variable, i);
            return;
        }
    }

    /// <summary>
    /// Solves an equation for a variable that is no hub and, if possible, not shown; of those, for the one with most values.
    /// </summary>
    private void ConsiderEquation(int i)
    {
        if (IsDefining[i] || model.Constraints[i] is not Linear { Relation: Relation.Equal, IsUnconditional: true }) return;
        var (output, best) = (0, (int.MinValue, false, 0L));
        foreach (int variable in Scopes[i])
        {
            var merit = (-Math.Max(joins[variable], MostJoinsOfAStep), !isShown[variable], model.Domains[variable].Count);
            if (IsCandidate(variable, i) && merit.CompareTo(best) > 0) (output, best) = (variable, merit);
        }
        if (output != 0 && OccursOnce(output, i)) Define(output, i);
    }

    /// <summary>Orders the definitions depth first, gives up one of each cycle, and finds the supports on the way back.</summary>
    private List<int> Sort()
    {
        List<int> order = [];
        bool[] entered = new bool[definedBy.Length], left = new bool[definedBy.Length];
        Stack<(int Variable, int Next)> path = [];
        for (int start = 0; start < definedBy.Length; start++)
        {
            if (!entered[start]) path.Push((start, 0));
            while (path.TryPop(out var step))
            {
                var (variable, next) = step;
                entered[variable] = true;
                int[] scope = IsDefined(variable) ? Scopes[definedBy[variable]] : [];
                while (next < scope.Length && (scope[next] == variable || left[scope[next]])) next++;
                if (next < scope.Length && !entered[scope[next]])
                {
                    path.Push((variable, next));
                    path.Push((scope[next], 0));
                    continue;
                }
                if (next < scope.Length) (IsDefining[definedBy[variable]], definedBy[variable]) = (false, -1);
                left[variable] = true;
                // While its own support is empty, the variable adds nothing to that of its constraint.
                supports[variable] = [];
                if (IsDefined(variable)) order.Add(variable);
                var domain = model.Domains[variable];
                supports[variable] =
                    IsDefined(variable) && domain.IsBounded ? SupportOf(scope) : domain.Count <= MostValues ? [variable] : null;
            }
        }
        return order;
    }
}
