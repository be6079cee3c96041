using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>Follows an int_search or bool_search annotation. Ties go to the earliest variable.</summary>
internal sealed class IntegerBrancher : IBrancher
{
    private readonly Store store;
    private readonly ValueChooser values;
    private readonly View[] operands;
    private readonly int[] degrees;
    private readonly VariableSelection selection;
    private readonly ValueChoice choice;
    private readonly Reversible firstOpen;

    // Conflicts that each kernel variable took part in, for dom_w_deg.
    private readonly int[] conflicts = [];
    private readonly Impacts? impacts;

    public IntegerBrancher(Store store, ValueChooser values, IntegerPhase phase, View[] operands, int[] degrees)
    {
        this.store = store;
        this.values = values;
        this.operands = operands;
        this.degrees = degrees;
        selection = phase.Selection;
        choice = phase.Choice;
        firstOpen = store.NewReversible(0);
        if (selection == VariableSelection.DomainOverWeightedDegree) conflicts = new int[store.IdCount / 2];
        if (selection == VariableSelection.Impact) impacts = new Impacts(store, operands);
    }

    public bool TryChoose(out Atom decision)
    {
        int best = (int)store[firstOpen];
        while (best < operands.Length && store.IsFixed(operands[best])) best++;
        if (best != store[firstOpen]) store[firstOpen] = best;
        impacts?.ObserveSuccess();
        decision = default;
        if (best == operands.Length) return false;

        if (selection != VariableSelection.InputOrder) best = LeastRankedFrom(best);
        impacts?.ObserveDecision(best);
        decision = values.Choose(operands[best], choice);
        return true;
    }

    public void OnConflict(ReadOnlySpan<IntVar> involved)
    {
        impacts?.ObserveFailure();
        if (conflicts.Length == 0) return;
        foreach (var x in involved)
        {
            // A variable that was added since, as by a lex constraint, is none of the operands.
            int counter = (store.IsEquality(x, out var owner, out _) ? owner : x).Id / 2;
            if (counter < conflicts.Length) conflicts[counter]++;
        }
    }

    private int LeastRankedFrom(int first)
    {
        int best = first;
        var bestRank = Rank(first);
        store.Work += operands.Length - first;
        for (int i = first + 1; i < operands.Length; i++)
        {
            if (store.IsFixed(operands[i])) continue;
            var rank = Rank(i);
            if (rank.First < bestRank.First || (rank.First == bestRank.First && rank.Second < bestRank.Second))
            {
                best = i;
                bestRank = rank;
            }
        }
        return best;
    }

    /// <summary>The selection prefers the operand of least rank.</summary>
    public (long First, double Second) Rank(int index)
    {
        var x = operands[index];
        return selection switch
        {
            VariableSelection.InputOrder => (0, 0),
            VariableSelection.FirstFail => (store.Size(x.Var), 0),
            VariableSelection.AntiFirstFail => (-store.Size(x.Var), 0),
            VariableSelection.Smallest => (store.Min(x), 0),
            VariableSelection.Largest => (-store.Max(x), 0),
            VariableSelection.SmallestLargest => (store.Max(x), 0),
            VariableSelection.LargestSmallest => (-store.Min(x), 0),
            VariableSelection.Random => (values.Random.Below(long.MaxValue), 0),
            VariableSelection.Occurrence => (-degrees[index], 0),
            VariableSelection.MostConstrained => (store.Size(x.Var), -degrees[index]),
            VariableSelection.MaxRegret when store.IsFixed(x) => (0, 0),
            VariableSelection.MaxRegret => (x.Scale * (store.Min(x.Var) - store.NextValue(x.Var, store.Min(x.Var))), 0),
            VariableSelection.DomainOverWeightedDegree =>
                (0, store.Size(x.Var) / (1.0 + degrees[index] + conflicts[x.Var.Id / 2])),
            _ => (0, -impacts![index]),
        };
    }
}
