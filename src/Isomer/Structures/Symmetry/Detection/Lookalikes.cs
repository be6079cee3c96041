using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// A cheap forecast of symmetry: colour refinement by hashes, on the model's index and not on a graph of its own.
/// </summary>
internal static class Lookalikes
{
    /// <summary>About what it takes for each unit of a model's size.</summary>
    public const long WorkPerSize = 6;

    private const int MostRounds = 8;

    /// <summary>The part of the variables that it cannot tell from some other.</summary>
    public static double PartOf(ModelIndex index)
    {
        var model = index.Model;
        long[] colours = Array.ConvertAll(model.Domains, domain => Forms.Mix(domain.Count));
        long[] forms = Array.ConvertAll(model.Constraints, constraint => Describe(constraint, colours));
        double part = 1;
        for (int round = 0; round < MostRounds; round++)
        {
            colours = Refine(index, forms, colours);
            double before = part;
            part = PartShared(index, colours);
            if (part == 0 || (part == before && round > 0)) break;
        }
        return part;
    }

    /// <summary>
    /// The hash of a constraint with its data. What sets its variables apart goes into their colours.
    /// </summary>
    private static long Describe(Constraint constraint, long[] colours)
    {
        long form = Forms.Of(constraint);
        switch (constraint)
        {
            case Linear linear:
                foreach (var (variable, coefficient) in linear.Terms)
                    colours[variable] += Forms.Mix(form + Forms.Mix(coefficient));
                break;
            case Table table:
                foreach (long cell in table.Cells) form += Forms.Mix(cell);
                break;
            case Cumulative cumulative:
                foreach (var (start, duration, usage) in cumulative.Jobs)
                    colours[start.Variable] += Forms.Mix(Forms.Mix(duration.Offset) ^ usage.Offset);
                break;
            case Lex lex:
                foreach (var (position, operand) in lex.Left.Index()) colours[operand.Variable] += Forms.Mix(position);
                break;
        }
        return form;
    }

    private static long[] Refine(ModelIndex index, long[] forms, long[] colours)
    {
        long[] refined = Array.ConvertAll(colours, Forms.Mix);
        for (int constraint = 0; constraint < forms.Length; constraint++)
        {
            var scope = index.ScopeOf(constraint);
            long hash = forms[constraint];
            foreach (int variable in scope) hash += Forms.Mix(colours[variable]);
            hash = Forms.Mix(hash);
            foreach (int variable in scope) refined[variable] += hash;
        }
        return refined;
    }

    private static double PartShared(ModelIndex index, long[] colours)
    {
        Dictionary<long, int> counts = [];
        int constrained = 0;
        for (int variable = 1; variable < colours.Length; variable++)
        {
            if (index.OccurrencesOf(variable).IsEmpty) continue;
            counts[colours[variable]] = counts.GetValueOrDefault(colours[variable]) + 1;
            constrained++;
        }
        return counts.Values.Where(count => count > 1).Sum() / Math.Max(1.0, constrained);
    }
}
