using Isomer.Modeling;

namespace Isomer.Structures.Colouring;

/// <summary>An equation that makes the objective's variable the number of some true Booleans, plus an offset.</summary>
internal sealed record FlagSum(Linear Equation, int[] Flags, long Offset)
{
    public static FlagSum? Recognise(Model model)
    {
        if (model.Objective?.Cost is not { IsConstant: false, Scale: > 0, Variable: var total }) return null;
        return model.Constraints.OfType<Linear>().Select(sum => Read(sum, total, model)).OfType<FlagSum>()
            .FirstOrDefault();
    }

    /// <summary>Whether there is about a flag for each colour. Those of precoloured vertices have none.</summary>
    public bool CouldCount(int colours) => Flags.Length <= colours && Flags.Length >= colours / 8;

    private static FlagSum? Read(Linear sum, int total, Model model)
    {
        if (sum is not { Relation: Relation.Equal, IsUnconditional: true, Terms.Length: > 2 }) return null;
        long sign = Array.Find(sum.Terms, term => term.Variable == total).Coefficient;
        if (sign is not (1 or -1) || Int128.Abs(sum.Constant) >= int.MaxValue) return null;
        var flags = Array.FindAll(sum.Terms, term => term.Variable != total);
        if (!flags.All(flag => flag.Coefficient == -sign && model.Domains[flag.Variable].IsBoolean)) return null;
        return new FlagSum(sum, Array.ConvertAll(flags, flag => flag.Variable), (long)sum.Constant * sign);
    }
}
