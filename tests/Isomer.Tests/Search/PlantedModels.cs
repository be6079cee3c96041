using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Search;
using Isomer.Tests.Support;

namespace Isomer.Tests.Search;

public enum ShopForm
{
    Cumulatives,

    /// <summary>A clause of two reified differences for each pair.</summary>
    Disjunctions,

    /// <summary>One Boolean for each pair, of which each value implies a difference.</summary>
    Switches,
}

/// <summary>Random models with the structures that neighbourhoods and dives follow.</summary>
internal static class PlantedModels
{
    /// <summary>Each item costs nothing in one bin, and the bins have just room for that.</summary>
    public static Model Bins(Random random, int items, int bins)
    {
        var model = new ModelBuilder();
        var places = Decisions(model, items, IntSet.Range(1, bins));
        int[] planted = Seeds.Many(items, () => random.Between(1, bins));
        long[] weights = Seeds.Many(items, () => (long)random.Between(1, 4));
        for (int bin = 1; bin <= bins; bin++)
        {
            long room = 2 + Enumerable.Range(0, items).Where(item => planted[item] == bin).Sum(item => weights[item]);
            var isHere = Array.ConvertAll(places, place => Indicator(model, place.EqualTo(bin)));
            model.Add(Linear.Of(weights, isHere, Relation.AtMost, room));
        }
        return MinimiseLookups(model, places, bins, (item, bin) => bin == planted[item] ? 0 : random.Between(1, 9));
    }

    /// <summary>The arcs of one tour cost nothing.</summary>
    public static Model Tour(Random random, int nodes)
    {
        var model = new ModelBuilder();
        var successors = Decisions(model, nodes, IntSet.Range(1, nodes));
        foreach (var constraint in Circuit.Whole(successors, first: 1, mayLeaveOut: false)) model.Add(constraint);
        int[] places = [.. Enumerable.Range(0, nodes)];
        random.Shuffle(places);
        return MinimiseLookups(model, successors, nodes, (node, next) =>
            places[next - 1] == (places[node] + 1) % nodes ? 0 : 1 + Math.Abs(places[node] - places[next - 1]));
    }

    /// <summary>A job shop with release dates and waiting times. Some operations are given by their ends.</summary>
    public static Model JobShop(Random random, int jobs, int machines, ShopForm form)
    {
        var model = new ModelBuilder();
        var onMachine = Seeds.Many(machines, () => new List<Job>());
        var times = IntSet.Range(0, 15 * (jobs + 1) * machines);
        List<Affine> ends = [];
        for (int job = 0; job < jobs; job++)
        {
            int[] route = [.. Enumerable.Range(0, machines)];
            random.Shuffle(route);
            var ready = Affine.Constant(random.Next(6));
            foreach (int machine in route)
            {
                int duration = random.Between(1, 9);
                var start = Decisions(model, 1, times)[0] + (random.Chance(0.3) ? -duration : 0);
                model.Add(Linear.Difference(ready, start, Relation.AtMost));
                onMachine[machine].Add(new Job(start, Affine.Constant(duration), Affine.Constant(1)));
                ready = start + duration + random.Pick(0, 0, 2);
            }
            ends.Add(ready);
        }
        foreach (var operations in onMachine) KeepApart(model, [.. operations], form);
        var makespan = model.NewVariable(times);
        model.Add(new Maximum([.. ends], makespan));
        model.Objectives.Add(new Objective(makespan));
        return model.Build();
    }

    /// <summary>Jobs on one resource of a larger capacity, with the sum of their starts as the cost.</summary>
    public static Model Project(Random random, int jobs, int horizon)
    {
        var model = new ModelBuilder();
        var starts = Decisions(model, jobs, IntSet.Range(0, horizon));
        var all = Array.ConvertAll(starts, start => new Job(start, Amount(), Amount()));
        model.Add(new Cumulative(all, Affine.Constant(4)));
        return MinimiseSum(model, starts, jobs * horizon);

        Affine Amount() => Affine.Constant(random.Between(1, 3));
    }

    /// <summary>A run on the presolved model, in which each solution is checked against the model as given.</summary>
    public static SearchContext ContextOf(Model model, Tuning tuning, List<string>? finders = null)
    {
        var presolved = Presolver.Run(model)!;
        Incumbent? incumbent = null;
        incumbent = new Incumbent(presolved.Model.Objective, values =>
        {
            Assert.IsNull(SolutionChecker.FindViolation(model, presolved.Restore(values)));
            finders?.Add(incumbent!.SolutionFinder);
            return true;
        });
        return new SearchContext(presolved.Model, incumbent) { Tuning = tuning };
    }

    /// <summary>Gives a run a solution that was found with the objective turned round.</summary>
    public static void StartBadly(SearchContext context)
    {
        var worst = new Objective(-context.Model.Objective!.Cost);
        Affine[] decisions = Array.ConvertAll(context.Model.Shown, Affine.Of);
        var highest = new SearchPlan([new IntegerPhase(decisions, VariableSelection.InputOrder, ValueChoice.Max)]);
        var model = context.Model with { Objective = worst, Search = highest };
        var reversed = context.For(model, new Incumbent(worst, _ => true));
        var search = new TreeSearch(reversed, profile: new SearchProfile { NeighbourhoodWeight = 0 });
        do search.Run(20_000);
        while (reversed.Incumbent.Solution is null);
        context.Incumbent.Offer(reversed.Incumbent.Solution);
    }

    private static void KeepApart(ModelBuilder model, Job[] jobs, ShopForm form)
    {
        if (form == ShopForm.Cumulatives) model.Add(new Cumulative(jobs, Affine.Constant(1)));
        for (int i = 0; i < jobs.Length && form != ShopForm.Cumulatives; i++)
        {
            foreach (var other in jobs[..i])
            {
                var forth = Precedes(jobs[i], other);
                var back = Precedes(other, jobs[i]);
                if (form == ShopForm.Disjunctions)
                {
                    model.Add(new Clause(model.Reify(forth), model.Reify(back)));
                    continue;
                }
                var isFirst = model.NewVariable(IntSet.Boolean).IsTrue;
                model.Add(forth with { Guard = isFirst });
                model.Add(back with { Guard = !isFirst });
            }
        }

        static Linear Precedes(Job a, Job b) =>
            Linear.Difference(a.Start + a.Duration.Offset, b.Start, Relation.AtMost);
    }

    private static Affine[] Decisions(ModelBuilder model, int count, IntSet domain)
    {
        var decisions = Seeds.Many(count, () => model.NewVariable(domain));
        Array.ForEach(decisions, model.Show);
        return decisions;
    }

    private static Affine Indicator(ModelBuilder model, Condition condition)
    {
        var indicator = model.NewVariable(IntSet.Boolean);
        model.Add(new Parity(indicator.IsTrue, !condition));
        return indicator;
    }

    private static Model MinimiseLookups(
        ModelBuilder model, Affine[] decisions, int values, Func<int, int, long> costOf)
    {
        const int MostCost = 100;
        var costs = Seeds.Many(decisions.Length, () => model.NewVariable(IntSet.Range(0, MostCost)));
        foreach (var (i, decision) in decisions.Index())
        {
            Affine[] entries = [.. Enumerable.Range(1, values).Select(value => Affine.Constant(costOf(i, value)))];
            model.Add(new Element(decision, entries, costs[i]));
        }
        return MinimiseSum(model, costs, MostCost * costs.Length);
    }

    private static Model MinimiseSum(ModelBuilder model, Affine[] terms, long most)
    {
        var total = model.NewVariable(IntSet.Range(0, most));
        model.Add(Linear.Of([.. terms.Select(_ => 1L), -1], [.. terms, total], Relation.Equal, 0));
        model.Objectives.Add(new Objective(total));
        return model.Build();
    }
}
