namespace Isomer.Engine;

/// <summary>Why a bound changed, in eight bytes. <see cref="Explainer"/> turns it into atoms on demand.</summary>
/// <param name="Source">The id of a propagator, or one of the negative constants.</param>
/// <param name="Payload">Whatever that source needs to find its reason again.</param>
internal readonly record struct Cause(int Source, int Payload)
{
    public const int DecisionSource = -1;

    /// <summary>One true literal, the payload.</summary>
    public const int LiteralSource = -2;

    /// <summary>The clause at the payload's offset, whose first literal was implied.</summary>
    public const int ClauseSource = -3;

    /// <summary>All literals of the clause at the payload's offset are false.</summary>
    public const int FalseClauseSource = -4;

    /// <summary>Atoms that were written down when the inference was made.</summary>
    public const int RecordedSource = -5;

    /// <summary>[x ≠ v], because the lower bound of the payload, x or -x, moved past v.</summary>
    public const int PassedValueSource = -6;

    /// <summary>A bound that landed on removed values and moved on.</summary>
    public const int SkippedValuesSource = -7;

    /// <summary>[x = v], because both bounds are v.</summary>
    public const int BoundsMetSource = -8;

    public static Cause Decision => new(DecisionSource, 0);

    /// <summary>Holds whatever is decided.</summary>
    public static Cause Fact => ImpliedBy(Lit.True);

    public static Cause ImpliedBy(Lit literal) => new(LiteralSource, literal.Id);
}
