using Isomer.Constraints;
using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Defines a variable that only inequalities push away from its cheap end, such as a makespan or a start time after a
/// permutation, as its least feasible value. One that the cost wants high gets its greatest.
/// </summary>
internal sealed class LeastValues(DerivationPlan plan, IEnumerable<Arrangement> circuits)
{
    private readonly Model model = plan.Model;
    private readonly HashSet<int> successors =
        [.. circuits.SelectMany(circuit => circuit.Operands, (_, x) => x.Variable).Where(variable => variable != 0)];

    /// <summary>
    /// The least value that an inequality allows a variable whose coefficient is negative, or else its negation.
    /// </summary>
    public static Affine Floor(Linear row, int variable, EvaluatorBuilder gates)
    {
        long divisor = Math.Abs(CoefficientOf(row, variable));
        var rest = gates.Total(LinearGates.Excess(row, variable, gates));
        return divisor == 1 ? rest : gates.Calculate(Operation.Divide, rest + (divisor - 1), Affine.Constant(divisor));
    }

    public void Derive()
    {
        HashSet<int> wantedHigh =
            [.. plan.Index.UnfoldedCost.Terms.Where(term => term.Coefficient < 0).Select(term => term.Variable)];
        List<(Affine Operand, List<Row> Rows)> candidates = [];
        int[] pushedCount = new int[model.Constraints.Length];
        for (int variable = 1; variable < model.Domains.Length; variable++)
        {
            var operand = wantedHigh.Contains(variable) ? -Affine.Of(variable) : Affine.Of(variable);
            bool mayFit = plan.IsOpen(variable) && model.Domains[variable] is { IsRange: true, IsBoolean: false };
            if (!mayFit || RowsPushing(operand) is not { Count: > 0 } rows) continue;
            candidates.Add((operand, rows));
            foreach (var row in rows) pushedCount[row.Covered]++;
        }

        // An inequality that either of two variables could satisfy leaves a choice.
        foreach (var (operand, rows) in candidates)
            if (rows.TrueForAll(row => pushedCount[row.Covered] == 1)) Derive(operand, rows);
    }

    private static long CoefficientOf(Linear row, int variable) =>
        Array.Find(row.Terms, term => term.Variable == variable).Coefficient;

    private void Derive(Affine operand, List<Row> rows)
    {
        var gates = plan.Gates;
        var domain = model.Domains[operand.Variable];
        var least = model.Min(operand);
        if (least.IsAbsent && rows.Exists(row => row.Guard != Condition.True)) return;
        int[] inputs =
        [
            .. rows.Where(row => !LooksAhead(row)).SelectMany(row => row.Sum.Terms, (_, term) => term.Variable),
            .. rows.Select(row => row.Guard.Variable),
        ];
        plan.Derive(operand, inputs, Value, [.. rows.Select(row => row.Covered)]);

        // Under the condition of an arc, rows form cycles that no one circuit has.
        bool LooksAhead(Row row) => successors.Contains(row.Guard.Variable) && domain.IsBounded;

        Affine Value()
        {
            var floors = rows.Select(FloorOf);
            return gates.Maximum([.. least.IsAbsent ? floors : floors.Append(Affine.Constant(least.Value))]);
        }

        Affine FloorOf(Row row)
        {
            if (row.Guard == Condition.True) return Floor(row.Sum, operand.Variable, gates);
            Affine[] Choices() => [Affine.Constant(least.Value), Floor(row.Sum, operand.Variable, gates)];
            if (!LooksAhead(row)) return gates.Element(gates.Read(row.Guard), Choices());
            long high = model.Max(operand).Value + Accumulations.MarginOf(domain, successors.Count);
            return plan.ElementAhead(gates.Read(row.Guard), least.Value, high, Choices);
        }
    }

    /// <summary>
    /// The inequalities that push an operand up, or null if some other constraint might want it higher.
    /// </summary>
    private List<Row>? RowsPushing(Affine operand)
    {
        int variable = operand.Variable;
        List<Row> rows = [];
        foreach (int number in plan.Index.OccurrencesOf(variable))
        {
            switch (model.Constraints[number])
            {
                case Linear { Relation: Relation.AtMost } sum when sum.Guard.Variable != variable:
                    if (RowOf(sum, number) is not { } row || row.Guard.Variable == variable) return null;
                    if (Math.Sign(CoefficientOf(sum, variable)) != operand.Scale) rows.Add(row);
                    break;
                case Clause { IsUnconditional: true } clause:
                    if (!TryRead(clause, number, operand, rows)) return null;
                    break;
                case Element element when element.Index.Variable != variable && element.Result.Variable != variable:
                    break;
                case Linear { Relation: Relation.Equal } or Maximum or Arithmetic { Operation: Operation.Times }
                    when IsDefinition(number):
                    break;
                default:
                    return null;
            }
        }
        return rows;
    }

    private bool IsDefinition(int constraint)
    {
        if (model.Constraints[constraint] is Reifiable { IsUnconditional: false }) return false;
        foreach (int variable in plan.Index.ScopeOf(constraint))
            if (plan.DefinerOf(variable) == constraint) return true;
        return false;
    }

    /// <summary>False unless the clause wants the operand low, or is a lower bound under one condition.</summary>
    private static bool TryRead(Clause clause, int number, Affine operand, List<Row> rows)
    {
        if (Array.FindAll(clause.Conditions, item => item.Variable == operand.Variable) is not [var own]) return false;
        if (own.Comparison is Comparison.Equal or Comparison.NotEqual) return false;
        if (own.Comparison == Comparison.AtMost == (operand.Scale > 0)) return true;
        if (clause.Conditions is not [var first, var second]) return false;
        var bound = new Linear([new(operand.Variable, -operand.Scale)], Relation.AtMost, -operand.Scale * own.Value);
        rows.Add(new Row(bound, !(first == own ? second : first), number));
        return true;
    }

    /// <summary>An inequality with the condition under which it must hold, or null if it decides that itself.</summary>
    private Row? RowOf(Linear sum, int number)
    {
        int guard = sum.Guard.Variable;
        if (sum.IsUnconditional) return new Row(sum, Condition.True, number);
        if (plan.DefinerOf(guard) != number) return sum.IsEquivalence ? null : new Row(sum, sum.Guard, number);

        // An implication is flattened into a Boolean for the inequality, and a clause.
        if (plan.Index.OccurrencesOf(guard) is not [int one, int another]) return null;
        int user = one == number ? another : one;
        if (model.Constraints[user] is not Clause { IsUnconditional: true, Conditions: [var first, var second] })
            return null;
        var (own, other) = first.Variable == guard ? (first, second) : (second, first);
        bool isImplication = own.HoldsAt(0) == sum.Guard.HoldsAt(0) && own.HoldsAt(1) == sum.Guard.HoldsAt(1);
        bool isChosen = !model.Domains[other.Variable].IsBoolean || plan.IsOpen(other.Variable);
        return isImplication && isChosen ? new Row(sum, !other, user) : null;
    }

    /// <summary>An inequality that must hold under a guard, and the constraint that says so.</summary>
    private sealed record Row(Linear Sum, Condition Guard, int Covered);
}
