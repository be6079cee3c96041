using Isomer.Collections;
using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Adaptive large neighbourhood search (Shaw 1998) within a kernel: it assumes most of the best solution and leaves the
/// rest free, so what it learns holds everywhere.
/// </summary>
internal sealed class AssumedNeighbourhoods
{
    private readonly Store store;
    private readonly Encoding encoding;
    private readonly SolutionPhase guide;
    private readonly Incumbent incumbent;
    private readonly (Lit Guard, int From, int To)[] orders;
    private readonly NeighbourhoodArm[] arms;
    private readonly Bandit bandit, greedBandit;
    private readonly LookaheadBrancher? lookahead;
    private readonly GainScale gains = new();
    private readonly Fragment fragment;
    private int current, greed;
    private long workAtDraw;
    private double costAtDraw;

    public AssumedNeighbourhoods(
        Kernel kernel, SearchContext context, Encoding encoding, SolutionPhase guide, SplitMix random)
    {
        store = kernel.Store;
        this.encoding = encoding;
        this.guide = guide;
        incumbent = context.Incumbent;
        var model = context.Model;
        orders = OrdersAmongVariables(model);
        var times = new DecisionSet(model, orders.SelectMany(order => (int[])[order.From, order.To]).Order());
        var annotation = model.Search.Phases.OfType<RelaxAndReconstruct>().FirstOrDefault();
        arms = annotation is null
            ? NeighbourhoodTable.For(context, times)
            : [NeighbourhoodTable.Prescribed(model, annotation)];
        bandit = new Bandit(arms.Length, random, context.Tuning);
        if (annotation is null) lookahead = new LookaheadBrancher(kernel, encoding.View(model.Objective!.Cost));
        greedBandit = new Bandit(lookahead is null ? 1 : 2, random, context.Tuning);
        fragment = new Fragment(model.Domains.Length, random);
    }

    public bool HasAny => arms.Length > 0;

    /// <summary>Draws a neighbourhood of the incumbent and adds what it keeps to the assumptions.</summary>
    /// <returns>The branchers, if any, that are to decide the freed variables.</returns>
    public IBrancher[] Draw(Assumptions assumptions)
    {
        workAtDraw = store.Work;
        costAtDraw = incumbent.Cost!.Value;
        current = bandit.Draw();
        var arm = arms[current];
        fragment.Reset(arm.Decisions, incumbent.Solution!, arm.Size);
        arm.Neighbourhood.Choose(fragment);
        store.Work += fragment.Work + (2 * arm.Decisions.Count);
        if (arm.KeepsOrders) KeepOrders(assumptions);
        else KeepValues(assumptions);

        greed = greedBandit.Draw();
        if (greed == 0) return [];
        lookahead!.Reset([.. fragment.Freed.Select(variable => encoding.View(variable).Var)]);
        return [lookahead];
    }

    public void Report(bool improved, bool wasExhausted)
    {
        double reward = improved ? gains.RewardFor(costAtDraw - incumbent.Cost!.Value) : 0;
        bandit.Report(current, reward, store.Work - workAtDraw);
        greedBandit.Report(greed, reward, store.Work - workAtDraw);
        if (!improved) arms[current].Adapt(wasExhausted);
    }

    /// <summary>The guarded differences of the kernel between variables of the model.</summary>
    private (Lit, int, int)[] OrdersAmongVariables(Model model)
    {
        if (encoding.Orders.Count == 0) return [];
        int[] variableOf = new int[store.IdCount];
        for (int variable = 1; variable < model.Domains.Length; variable++)
            variableOf[encoding.View(variable).Var.Positive.Id] = variable;
        var all = encoding.Orders.Select(
            order => (order.Guard, From: variableOf[order.From.Positive.Id], To: variableOf[order.To.Positive.Id]));
        return [.. all.Where(order => order.From != 0 && order.To != 0)];
    }

    /// <summary>Keeping the order of jobs, and not their times, lets a schedule close up.</summary>
    private void KeepOrders(Assumptions assumptions)
    {
        store.Work += orders.Length;
        foreach (var (guard, from, to) in orders)
        {
            if (fragment.Contains(from) || fragment.Contains(to)) continue;
            var holds = store.AtomOf(guard);
            if (guide.TryGetValue(holds.Var, out long value) && value >= holds.Bound) Keep(assumptions, holds);
        }
    }

    /// <summary>Starts anywhere, so that the clauses learnt from the assumptions vary.</summary>
    private void KeepValues(Assumptions assumptions)
    {
        int[] decisions = fragment.Decisions.Variables;
        int first = fragment.Random.Below(decisions.Length);
        for (int i = 0; i < decisions.Length; i++)
        {
            int variable = decisions[(first + i) % decisions.Length];
            if (fragment.Contains(variable)) continue;
            var x = encoding.View(variable).Var;
            if (!guide.TryGetValue(x, out long value) || !store.Contains(x, value)) continue;
            if (store.TryFindEquality(x, value, out var equality)) Keep(assumptions, store.AtomOf(equality));
            Keep(assumptions, new Atom(x, value));
            Keep(assumptions, new Atom(-x, -value));
        }
    }

    private void Keep(Assumptions assumptions, Atom atom)
    {
        if (!store.Holds(!atom)) assumptions.Add(atom);
    }
}
