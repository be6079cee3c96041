using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>An operand that equals the number of the member which holds the value of some rank.</summary>
internal readonly record struct Channel(Arrangement Arrangement, int Rank, Affine Holder);

/// <summary>
/// Finds the inverse of an arrangement, as predecessors beside successors are: written as x[y] = v, or as equivalences
/// of x[i] = v with y = i. Moves then keep both in step.
/// </summary>
internal sealed class Channels(DerivationPlan plan)
{
    private readonly Model model = plan.Model;

    public List<Channel> BindInverseOf(Arrangement arrangement)
    {
        List<Channel> channels = [];
        if (arrangement.Operands.Length < arrangement.Count) return channels;
        foreach (var channel in FromElements(arrangement).Concat(FromEquivalences(arrangement)))
        {
            var (variable, scale, offset) = channel.Holder;
            if (!plan.IsOpen(variable) || Math.Abs(scale) != 1) continue;
            var holder = arrangement.Holder(channel.Rank, plan.Gates);
            plan.Gates.Bind(variable, scale > 0 ? holder + -offset : -holder + offset);
            channels.Add(channel);
        }
        return channels;
    }

    private List<Channel> FromElements(Arrangement arrangement)
    {
        List<Channel> channels = [];
        var operands = arrangement.Operands;
        foreach (int number in plan.Index.OccurrencesOf(Array.Find(operands, x => !x.IsConstant).Variable))
        {
            if (model.Constraints[number] is not Element { Result.IsConstant: true } element) continue;
            long shift = element.Entries[0].Offset - operands[0].Offset;
            if (!element.Entries.SequenceEqual(operands.Select(x => x + shift))) continue;
            int rank = arrangement.RankOf(element.Result.Offset - shift);
            if (rank >= 0) channels.Add(new Channel(arrangement, rank, element.Index + -1));
        }
        return channels;
    }

    private IEnumerable<Channel> FromEquivalences(Arrangement arrangement)
    {
        Dictionary<Channel, int> votes = [];
        foreach (var (member, operand) in arrangement.Operands.Index())
        {
            foreach (var (own, equivalent) in EquivalencesOf(operand.Variable))
            {
                if (own.Comparison != Comparison.Equal) continue;
                int rank = arrangement.RankOf(operand.ValueAt(own.Value));
                foreach (var other in Behind(equivalent))
                {
                    if (rank < 0 || other.Comparison != Comparison.Equal || !plan.IsOpen(other.Variable)) continue;
                    var channel = new Channel(arrangement, rank, Affine.Of(other.Variable) + (member - other.Value));
                    votes[channel] = votes.GetValueOrDefault(channel) + 1;
                }
            }
        }

        // The ends of a domain may be written as inequalities.
        return votes
            .Where(entry => entry.Value >= Math.Max(2, model.Domains[entry.Key.Holder.Variable].Count - 4))
            .Select(entry => entry.Key);
    }

    /// <summary>A condition, or if it is on a Boolean, those that the Boolean stands for.</summary>
    private IEnumerable<Condition> Behind(Condition condition) => model.Domains[condition.Variable].IsBoolean
        ? EquivalencesOf(condition.Variable)
            .Where(pair => pair.Own.HoldsAt(1) == condition.HoldsAt(1))
            .Select(pair => pair.Other)
        : [condition];

    private List<(Condition Own, Condition Other)> EquivalencesOf(int variable)
    {
        List<(Condition, Condition)> pairs = [];
        foreach (int number in plan.Index.OccurrencesOf(variable))
        {
            if (model.Constraints[number] is not Parity { IsUnconditional: true, Conditions: [var first, var second] })
                continue;
            var (own, other) = first.Variable == variable ? (first, second) : (second, first);
            pairs.AddRange((own, !other), (!own, other));
        }
        return pairs;
    }
}
