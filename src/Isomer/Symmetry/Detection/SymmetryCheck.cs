using Isomer.Modeling;
using Isomer.Search;
using Isomer.Symmetry.Groups;

namespace Isomer.Symmetry.Detection;

/// <summary>
/// A second opinion on generators, which the search has already checked edge by edge. It knows nothing of the graph: by the
/// solution checker, the image of a random assignment must lie in the domains and violate as many constraints.
/// </summary>
internal static class SymmetryCheck
{
    private const int Samples = 2;
    private const long LargestSample = 1 << 20;

    public static bool Passes(SymmetryGroup group, Incidence incidence, Effort effort)
    {
        var (model, random) = (group.Model, new SplitMix(0));
        long[] image = new long[model.Domains.Length];
        int[] checkedFor = new int[model.Constraints.Length];
        bool?[] held = new bool?[model.Constraints.Length];
        for (int sample = 0, turn = 0; sample < Samples && group.Generators.Length > 0; sample++)
        {
            long[] values = Array.ConvertAll(model.Domains, domain => Draw(domain, random));
            Definition.Evaluate(group.Links, values);
            values.CopyTo(image, 0);
            Array.Clear(held);
            foreach (var generator in group.Generators)
            {
                group.Space.Apply(generator, values, image);
                int[] moved = Array.ConvertAll(generator.Moved, point => group.Space.Points[point].Variable);
                if (!Array.TrueForAll(moved, variable => model.Domains[variable].Contains(image[variable]))) return false;
                Definition.Evaluate(group.Links, image);
                int balance = 0;
                turn++;
                int[] changed = [.. moved.Concat(group.Links.Select(link => link.Variable)).Where(variable => image[variable] != values[variable])];
                foreach (int variable in changed)
                {
                    foreach (int index in incidence[variable])
                    {
                        if (checkedFor[index] == turn) continue;
                        checkedFor[index] = turn;
                        held[index] ??= SolutionChecker.Holds(model.Constraints[index], values);
                        if (SolutionChecker.Holds(model.Constraints[index], image) != held[index]) balance += held[index]!.Value ? 1 : -1;
                        effort.Spent += 10;
                    }
                }
                if (balance != 0 || (model.Objective is { } objective && objective.Cost.ValueIn(image) != objective.Cost.ValueIn(values))) return false;
                foreach (int variable in changed) image[variable] = values[variable];
            }
        }
        return true;
    }

    private static long Draw(IntSet domain, SplitMix random)
    {
        long min = Math.Clamp(-LargestSample, domain.Min, domain.Max), max = Math.Clamp(LargestSample, domain.Min, domain.Max);
        long value = min + random.Below(max - min + 1);
        return value < 0 ? domain.LastUpTo(value) : domain.FirstFrom(value);
    }
}
