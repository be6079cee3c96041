namespace Isomer.Modeling;

/// <summary>Defines as many auxiliary variables as it can, and leaves the modeller's own as decisions.</summary>
internal sealed class ModellersDecisions : IDefinitionPolicy
{
    private readonly Model model;
    private readonly Role[] roles;
    private readonly int cost;

    public ModellersDecisions(Model model)
    {
        this.model = model;
        cost = model.Objective?.Cost.Variable ?? 0;
        roles = new Role[model.Domains.Length];
        foreach (int variable in model.Shown) roles[variable] = Role.Shown;
        foreach (int variable in model.Search.Variables()) roles[variable] = Role.Searched;

        // Auxiliary operands of all_different are expressions, such as the diagonals of queens, and stay auxiliary.
        var distinct = model.Constraints.OfType<AllDifferent>().SelectMany(constraint => constraint.Operands);
        foreach (int variable in distinct.Select(operand => operand.Variable).Distinct())
        {
            if (roles[variable] == Role.Searched) roles[variable] = Role.Permuted;
            else if (roles[variable] == Role.Shown) roles[variable] = Role.Searched;
        }
        foreach (var successor in model.Constraints.OfType<Circuit>().SelectMany(circuit => circuit.Successors))
            roles[successor.Variable] = Role.Permuted;
        roles[cost] = Role.Auxiliary;
    }

    /// <summary>How strong the signs are that a variable is a decision, the weakest first.</summary>
    private enum Role : byte
    {
        Auxiliary,
        Shown,
        Searched,
        Permuted,
    }

    public IEnumerable<int> Rank(int constraint, IReadOnlyList<int> candidates)
    {
        var definable = candidates.Where(variable => roles[variable] != Role.Permuted);
        var stated = model.Constraints[constraint];
        if (DefinitionGraph.OutputOf(stated) != 0) return definable;

        // Flattening introduces a result after its operands, so later variables come first.
        if (stated is not Linear equation)
        {
            return definable
                .Where(variable => roles[variable] <= Role.Shown)
                .OrderBy(variable => (variable != cost, roles[variable], -variable));
        }
        var total = TotalOf(equation);
        int odd = OddOneOut(equation);

        // With another coefficient, most values of the inputs would leave the variable without one.
        var solvable = equation.Terms.Where(term => Math.Abs(term.Coefficient) == 1).Select(term => term.Variable);
        return definable
            .Intersect(solvable.Append(cost))
            .Where(variable => roles[variable] == Role.Auxiliary || variable == total.Variable || variable == odd)
            .OrderBy(variable => (variable != cost, variable != total.Variable, roles[variable], -variable));
    }

    public bool IsBetterDecision(int variable, int other) =>
        roles[variable] != roles[other] ? roles[variable] > roles[other] : variable < other;

    /// <summary>The term whose range is wider than any other's, if there is one.</summary>
    private Term TotalOf(Linear equation)
    {
        Term total = default;
        double widest = 0;
        foreach (var term in equation.Terms)
        {
            double range = ObjectiveUnfolding.RangeOf(term, model.Domains[term.Variable]);
            if (range < widest) continue;
            total = range > widest ? term : default;
            widest = range;
        }
        return total;
    }

    /// <summary>
    /// The only variable of an equation that is just shown, or 0. In a sum of equals, none is the result.
    /// </summary>
    private int OddOneOut(Linear equation) =>
        Array.FindAll(equation.Terms, term => roles[term.Variable] == Role.Shown) is [var only] ? only.Variable : 0;
}
