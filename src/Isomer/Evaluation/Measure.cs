using Isomer.Collections;
using Isomer.Modeling;

namespace Isomer.Evaluation;

/// <summary>The violation of a constraint that sums and lookups cannot express at a fair price.</summary>
/// <param name="operands">The gates that it reads.</param>
internal abstract class Measure(Affine[] operands)
{
    /// <summary>Violations are cut off here, so that they add up safely.</summary>
    public const long Largest = 1L << 40;

    public Affine[] Operands => operands;

    /// <summary>About how many gates could be evaluated in the time of one call of <see cref="Violation"/>.</summary>
    public virtual int Effort => operands.Length;

    /// <summary>The value of each operand.</summary>
    protected long[] Values { get; } = new long[operands.Length];

    /// <summary>Takes the first value of an operand.</summary>
    public void Start(int position, long value)
    {
        Values[position] = value;
        Enter(position);
    }

    /// <summary>Takes a later value of an operand, and returns the one before.</summary>
    public long Replace(int position, long value)
    {
        long old = Values[position];
        Leave(position);
        Values[position] = value;
        Enter(position);
        return old;
    }

    /// <summary>Zero if the constraint holds, and otherwise the more the further it is from that.</summary>
    public abstract long Violation();

    /// <summary>The position of an operand that has a part in the violation.</summary>
    public virtual int Blame(SplitMix random) => random.Below(operands.Length);

    /// <summary>Adds the value of an operand to what the measure keeps.</summary>
    protected virtual void Enter(int position)
    {
    }

    /// <summary>Takes it out again.</summary>
    protected virtual void Leave(int position)
    {
    }
}

/// <summary>1 if the checker rejects a constraint. The operands are the gates of its variables.</summary>
internal sealed class CheckedMeasure(Constraint constraint, int[] variables, Affine[] operands, long[] scratch)
    : Measure(operands)
{
    public override int Effort => 8 * Values.Length;

    public override long Violation()
    {
        for (int i = 0; i < variables.Length; i++) scratch[variables[i]] = Values[i];
        return SolutionChecker.Holds(constraint, scratch) ? 0 : 1;
    }
}
