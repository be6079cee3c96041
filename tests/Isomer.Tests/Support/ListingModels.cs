using Isomer.Modeling;

namespace Isomer.Tests.Support;

/// <summary>Small models with many solutions, some hidden variables, and often a search annotation.</summary>
internal static class ListingModels
{
    public static Model Draw(Random random)
    {
        var builder = new ModelBuilder();
        var x = Seeds.Many(6, () => builder.NewVariable(IntSet.Range(0, random.Between(1, 5))));
        foreach (var shown in x.Where(_ => random.Chance(0.75))) builder.Show(shown);
        builder.Add(new AllDifferent([.. x.Take(random.Between(2, 4)).Select(operand => operand + random.Next(3))]));
        for (int count = random.Between(1, 4); count > 0; count--)
        {
            long[] weights = Seeds.Many(3, () => random.Pick(1L, -1, 2, -3));
            var relation = random.Pick(Relation.Equal, Relation.NotEqual, Relation.NotEqual, Relation.AtMost);
            builder.Add(Linear.Of(weights, Seeds.Many(3, () => random.Pick(x)), relation, random.Between(0, 3)));
        }
        var choice = random.Pick(Enum.GetValues<ValueChoice>());
        var phase = new IntegerPhase(Seeds.Many(4, () => random.Pick(x)), VariableSelection.FirstFail, choice);
        var restarts = random.Chance(0.3) ? new RestartPlan(RestartKind.Luby, 2) : null;
        if (random.Chance(0.6)) builder.Search = new SearchPlan([phase], restarts);
        return builder.Build();
    }
}
