using Isomer.Tests.Support;

namespace Isomer.Tests.Solving;

public enum Family
{
    ChromaticNumber,
    Colouring,
    SoftConstraints,
    Covering,
    Machines,
    Scheduling,
    Tour,
}

/// <summary>A random model with one of the structures that the analyses look for, too large for brute force.</summary>
internal sealed class StructuredModel
{
    private readonly Random random;
    private readonly FlatZincText text = new();

    public StructuredModel(Family family, Random random)
    {
        this.random = random;
        Cost = family switch
        {
            Family.ChromaticNumber => ChromaticNumber(),
            Family.Colouring => Colouring(),
            Family.SoftConstraints => SoftConstraints(),
            Family.Covering => Covering(),
            Family.Machines => Machines(),
            Family.Scheduling => Scheduling(),
            _ => Tour(),
        };
        text.Show([.. Decisions, Cost]);
        if (random.Chance(0.15)) text.HideBounds(Cost);
        if (random.Chance(0.08)) text.HideBounds(random.Pick(Decisions));
        Body = text.ToString();
    }

    public string[] Decisions { get; private set; } = [];

    public string Cost { get; }

    /// <summary>All but the solve item.</summary>
    public string Body { get; }

    private static T[] List<T>(params T[] items) => items;

    private string[] Some(int count)
    {
        string[] shuffled = [.. Decisions];
        random.Shuffle(shuffled);
        return shuffled[..count];
    }

    private void Decide(int count, Func<string> domain) => Decisions = Seeds.Many(count, () => text.Variable(domain()));

    private void PostRandomGraph(double density)
    {
        for (int i = 0; i < Decisions.Length; i++)
            for (int j = 0; j < i; j++)
                if (random.Chance(density)) text.Post("int_ne", Decisions[i], Decisions[j]);
    }

    private string Comparison() => text.Reify(random.Pick("int_eq_reif", "int_ne_reif"), [.. Some(2)]);

    private string Has(string variable, int value) => text.Reify("int_eq_reif", variable, value);

    private string AnyOf(IEnumerable<string> booleans) => text.Reify("array_bool_or", booleans.ToList());

    private string Maximum(IEnumerable<string> operands, string domain)
    {
        string maximum = text.Variable(domain);
        text.Post("array_int_maximum", maximum, operands);
        return maximum;
    }

    private string ChromaticNumber()
    {
        Decide(random.Between(16, 20), () => "1..6");
        PostRandomGraph(0.45);
        return Maximum(Decisions, "1..6");
    }

    /// <summary>A graph with lists of colours, side constraints and several ways to count the colours.</summary>
    private string Colouring()
    {
        int first = random.Pick(0, 1, -2);
        int[] colours = [.. Enumerable.Range(first, random.Between(4, 6))];
        double shareOfLists = random.Pick(0, 0, 0.1);
        Decide(random.Between(8, 12), () => random.Chance(shareOfLists)
            ? $"{{{string.Join(',', colours.Where(colour => colour == first || random.Chance(0.7)))}}}"
            : $"{first}..{colours[^1]}");
        PostRandomGraph(random.Pick(0.2, 0.35, 0.5));
        if (random.Chance(0.3)) text.Post("fzn_all_different_int", Some(3).ToList());
        for (int i = random.Pick(0, 0, 1, 4); i > 0; i--)
            text.Post("bool_clause", Seeds.Many(2, Comparison), Array.Empty<string>());

        if (random.Chance(0.3))
        {
            var used = colours.Select(colour => (1, text.AsInteger(AnyOf(Decisions.Select(x => Has(x, colour))))));
            return text.Sum([.. used], $"{random.Pick(0, 1, 3)}..{colours.Length}");
        }
        string domain = random.Pick("-5..9", $"{first + 2}..9", "{-1,1,2,4,5}");
        string[] counted = random.Chance(0.7) ? Decisions : Some(Decisions.Length - 2);
        if (random.Chance(0.5)) return Maximum(counted, domain);
        string top = text.Variable(domain);
        int offset = random.Pick(0, 0, 2);
        foreach (string x in counted) text.Post("int_lin_le", List(1, -1), List(x, top), -offset);
        return top;
    }

    private string SoftConstraints()
    {
        int first = random.Pick(0, 1, -2);
        string domain = $"{first}..{first + random.Between(2, 3)}";
        Decide(random.Between(7, 11), () => domain);
        PostRandomGraph(random.Pick(0, 0.15, 0.3));
        bool keepsValuesAlike = random.Chance(0.5);
        int count = random.Between(10, 28);
        var penalties = Seeds.Many(count, () => (random.Pick(1, 1, 2, 5, -1), text.AsInteger(Broken())));
        return text.Sum(penalties);

        string Broken() => random.Next(keepsValuesAlike ? 6 : 9) switch
        {
            0 => AnyOf(Seeds.Many(2, Comparison)),
            < 6 => Comparison(),
            6 => Has(random.Pick(Decisions), first + random.Next(3)),
            _ => text.Reify("int_lin_le_reif", List(1, -1), Some(2), random.Between(-1, 1)),
        };
    }

    private string Covering()
    {
        Decide(random.Between(16, 26), () => random.Chance(0.7) ? "0..1" : random.Pick("-1..2", "{0,3}", "{1,2,5}"));
        for (int rows = random.Between(Decisions.Length, 3 * Decisions.Length / 2); rows > 0; rows--)
        {
            string[] scope = Some(random.Pick(2, 3, 3, 4));
            int[] coefficients = Seeds.Many(scope.Length, () => random.Pick(-1, -1, -2, 1));
            text.Post("int_lin_le", coefficients, scope, coefficients.Min() < 0 ? random.Pick(-1, -1, 0) : 2);
        }
        if (random.Chance(0.5)) text.Post("int_lin_le", Seeds.Many(12, () => random.Between(3, 20)), Some(12), 110);
        int heaviest = random.Pick(1, 3, 30);
        var terms = Array.ConvertAll(Decisions, x => (random.Chance(0.1) ? -1 : random.Between(1, heaviest), x));
        if (random.Chance(0.4)) terms = [.. terms[8..], (random.Pick(1, 2, -1), text.Sum(terms[..10], "-999..999"))];
        string withHoles = $"{{{string.Join(',', Enumerable.Range(-100, 500).Where(value => value % 3 != 0))}}}";
        string total = text.Sum(terms, random.Pick("-9999..9999", "-9999..9999", withHoles));
        return random.Chance(0.7) ? total : text.Sum([(random.Pick(3, -2), total)]);
    }

    private string Machines()
    {
        int machines = random.Between(2, 4);
        int[] sizes = Seeds.Many(random.Between(6, 9), () => random.Pick(2, 3, 3, 5, 7, 8));
        Decide(sizes.Length, () => $"1..{machines}");
        List<string> loads = [];
        for (int machine = 1; machine <= machines; machine++)
        {
            var terms = sizes.Zip(Decisions, (size, x) => (size, text.AsInteger(Has(x, machine))));
            loads.Add(text.Sum([.. terms], $"0..{(sizes.Sum() / machines) + (random.Chance(0.1) ? 4 : 3)}"));
        }
        for (int i = random.Pick(0, 1, 3); i > 0; i--) text.Post("int_ne", [.. Some(2)]);
        if (random.Chance(0.2)) text.Post("int_lt", [.. Some(2)]);
        if (random.Chance(0.5)) return Maximum(loads, "0..99");
        var priced = random.Chance(0.5) ? [.. Decisions] : loads;
        return text.Sum(priced.ConvertAll(x => (random.Pick(-3, -1, 1, 2, 5), x)));
    }

    private string Scheduling()
    {
        int[] durations = Seeds.Many(random.Between(5, 6), () => random.Pick(2, 2, 3, 5));
        Decide(durations.Length, () => $"0..{durations.Sum()}");
        int capacity = random.Between(1, 3);
        int[] usages = Seeds.Many(durations.Length, () => random.Between(1, capacity));
        text.Post("fzn_cumulative", Decisions, durations, usages, capacity);
        for (int i = random.Next(5); i > 0; i--)
        {
            int earlier = random.Next(durations.Length - 1);
            int later = random.Between(earlier + 1, durations.Length - 1);
            List<string> orders = [Precedes(earlier, later)];
            if (random.Chance(0.5)) orders.Add(Precedes(later, earlier));
            text.Post("bool_clause", orders, Array.Empty<string>());
        }
        if (random.Chance(0.25)) return text.Sum([.. Decisions.Take(4).Select(x => (random.Between(1, 3), x))]);
        string makespan = text.Variable(random.Pick("0..99", "0..99", "int"));
        foreach (var (start, duration) in Decisions.Zip(durations))
            text.Post("int_lin_le", List(1, -1), List(start, makespan), -duration);
        text.Post("int_lin_le", List(1, -1), List(makespan, Decisions[0]), 40);
        return makespan;

        string Precedes(int job, int other) => text.Reify(
            "int_lin_le_reif", List(1, -1), List(Decisions[job], Decisions[other]), -durations[job]);
    }

    private string Tour()
    {
        int count = random.Between(6, 8);
        Decide(count, () => $"1..{count}");
        if (random.Chance(0.7)) text.Post("isomer_circuit", Decisions, 1);
        else text.Post("fzn_all_different_int", Decisions.ToList());
        int longest = random.Pick(3, 40);
        string[] legs = Array.ConvertAll(Decisions, successor =>
        {
            string leg = text.Variable($"0..{longest}");
            text.Post("array_int_element", successor, Seeds.Many(count, () => random.Between(0, longest)), leg);
            return leg;
        });
        return random.Chance(0.2) ? Maximum(legs, "0..99") : text.Sum([.. legs.Select(leg => (1, leg))]);
    }
}
