namespace Isomer.Modeling;

/// <summary>Replaces the operands and conditions of constraints, as when a model's variables are renumbered.</summary>
internal abstract class Substitution
{
    public abstract Affine Map(Affine operand);

    public virtual Condition Map(Condition condition) =>
        Map(Affine.Of(condition.Variable)).Compare(condition.Comparison, condition.Value);

    public Affine[] Map(Affine[] operands)
    {
        var images = new Affine[operands.Length];
        for (int i = 0; i < images.Length; i++) images[i] = Map(operands[i]);
        return images;
    }

    public Condition[] Map(Condition[] conditions)
    {
        var images = new Condition[conditions.Length];
        for (int i = 0; i < images.Length; i++) images[i] = Map(conditions[i]);
        return images;
    }

    public Real Map(Real operand) => operand with { Operand = Map(operand.Operand) };

    public Real[] Map(Real[] operands) => Array.ConvertAll(operands, Map);

    public Job[] Map(Job[] jobs) =>
        Array.ConvertAll(jobs, job => new Job(Map(job.Start), Map(job.Duration), Map(job.Usage)));

    /// <exception cref="InvalidOperationException">Its members do not stay consecutive variables.</exception>
    public SetOperand Map(SetOperand set)
    {
        if (set.IsConstant || set.Universe.IsEmpty) return set;
        int first = Map(Affine.Of(set.FirstMember)).Variable;
        long count = set.Universe.Count;
        for (int i = 0; i < count; i++)
        {
            if (first == 0 || Map(Affine.Of(set.FirstMember + i)) != Affine.Of(first + i))
                throw new InvalidOperationException("a set must be lowered before its members are replaced");
        }
        return set with { FirstMember = first };
    }

    public SetOperand[] Map(SetOperand[] sets) => Array.ConvertAll(sets, Map);
}
