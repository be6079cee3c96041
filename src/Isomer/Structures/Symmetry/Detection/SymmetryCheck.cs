using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// A second opinion on generators, which the search has already checked edge by edge. It knows nothing of the graph: by the
/// solution checker, the image of a random assignment must lie in the domains and violate as many constraints.
/// </summary>
internal sealed class SymmetryCheck
{
    private const long LargestValue = 1 << 20;

    private readonly Model model;
    private readonly PointSpace space;
    private readonly Definition[] links;
    private readonly Incidence incidence;
    private readonly long[] values, image;
    private readonly bool?[] held;
    private readonly int[] lastTurn;
    private int turn;

    public SymmetryCheck(Model model, PointSpace space, Definition[] links, Incidence incidence)
    {
        (this.model, this.space, this.links, this.incidence) = (model, space, links, incidence);
        var random = new SplitMix(0);
        values = Array.ConvertAll(model.Domains, domain => Draw(domain, random));
        Definition.Evaluate(links, values);
        (image, held, lastTurn) = ([.. values], new bool?[model.Constraints.Length], new int[model.Constraints.Length]);
    }

    public bool Accepts(Permutation symmetry, Effort effort)
    {
        space.Apply(symmetry, values, image);
        int[] moved = Array.ConvertAll(symmetry.Moved, point => space.Points[point].Variable);
        bool staysInDomains = Array.TrueForAll(moved, variable => model.Domains[variable].Contains(image[variable]));
        Definition.Evaluate(links, image);
        int[] changed = [.. moved.Concat(links.Select(link => link.Variable)).Where(variable => image[variable] != values[variable])];
        effort.Spent += 20 + (2 * moved.Length) + (4 * links.Length);
        bool accepts = staysInDomains && !changed.Contains(model.Objective?.Cost.Variable ?? 0) && NewViolations(changed, effort) == 0;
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
            foreach (int index in incidence[variable])
            {
                if (lastTurn[index] == turn) continue;
                lastTurn[index] = turn;
                bool before = held[index] ??= SolutionChecker.Holds(model.Constraints[index], values);
                if (SolutionChecker.Holds(model.Constraints[index], image) != before) balance += before ? 1 : -1;
                effort.Spent += 3 + incidence.SizeOf(index);
            }
        }
        return balance;
    }
}
