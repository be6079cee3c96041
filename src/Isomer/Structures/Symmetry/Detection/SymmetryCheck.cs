using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// A second opinion on generators, which the search has already checked edge by edge. It knows nothing of the graph: by
/// the solution checker, the image of a random assignment must lie in the domains and violate as many constraints.
/// </summary>
/// <remarks>
/// It has no opinion on what holds of solutions alone: on exclusions, which a symmetry may regroup, on circuits, and on
/// symmetries that exchange variables with values.
/// </remarks>
internal sealed class SymmetryCheck
{
    private const long LargestValue = 1 << 20;

    private readonly Model model;
    private readonly PointSpace space;
    private readonly Definition[] links;
    private readonly ModelIndex index;
    private readonly long[] values;
    private readonly long[] image;

    // For each constraint that has been looked at: whether the random assignment satisfies it, and its size.
    private readonly (bool Holds, long Size)?[] known;
    private readonly int[] lastTurn;
    private int turn;

    public SymmetryCheck(ModelIndex index, PointSpace space, Definition[] links)
    {
        this.index = index;
        this.space = space;
        this.links = links;
        model = index.Model;
        var random = new SplitMix(0);
        values = Array.ConvertAll(model.Domains, domain => Draw(domain, random));
        Definition.Evaluate(links, values);
        image = [.. values];
        known = new (bool, long)?[model.Constraints.Length];
        lastTurn = new int[model.Constraints.Length];
    }

    public bool Accepts(Permutation symmetry, Effort effort)
    {
        effort.Spent += 2 * symmetry.Moved.Length;
        if (!space.KeepsBlocks(symmetry)) return true;
        space.Apply(symmetry, values, image);
        int[] moved = Array.ConvertAll(symmetry.Moved, point => space.Points[point].Variable);
        bool staysInDomains = Array.TrueForAll(moved, variable => model.Domains[variable].Contains(image[variable]));
        Definition.Evaluate(links, image);
        var written = moved.Concat(links.Select(link => link.Variable));
        int[] changed = [.. written.Where(variable => image[variable] != values[variable])];
        effort.Spent += 20 + (2 * moved.Length) + (4 * links.Length);
        bool keepsCost = !changed.Contains(model.Objective?.Cost.Variable ?? 0);
        bool accepts = staysInDomains && keepsCost && NewViolations(changed, effort) == 0;
        foreach (int variable in changed) image[variable] = values[variable];
        return accepts;
    }

    private static long Draw(IntSet domain, SplitMix random)
    {
        long min = Math.Clamp(-LargestValue, domain.Min.Saturated, domain.Max.Saturated);
        long max = Math.Clamp(LargestValue, domain.Min.Saturated, domain.Max.Saturated);
        long value = min + random.Below(max - min + 1);
        return value < 0 ? domain.LastUpTo(value) : domain.FirstFrom(value);
    }

    private int NewViolations(int[] changed, Effort effort)
    {
        int balance = 0;
        turn++;
        foreach (int variable in changed)
        {
            foreach (int number in index.OccurrencesOf(variable))
            {
                if (lastTurn[number] == turn) continue;
                lastTurn[number] = turn;
                var constraint = model.Constraints[number];
                if (constraint is Circuit || Exclusions.OperandsOf(constraint, space) is not null) continue;
                known[number] ??= (SolutionChecker.Holds(constraint, values), ModelSize.Of(constraint));
                var (held, size) = known[number]!.Value;
                if (SolutionChecker.Holds(constraint, image) != held) balance += held ? 1 : -1;
                effort.Spent += 3 + size;
            }
        }
        return balance;
    }
}
