namespace Isomer.Search;

internal enum Proposal
{
    /// <summary>There is no such move. Some inputs may have been set, and must be undone.</summary>
    None,

    /// <summary>Its cost alone exceeds the allowance, so no input was set.</summary>
    TooDear,

    /// <summary>The inputs are set, and wait to be propagated.</summary>
    Made,
}

/// <summary>Several kinds of move on some inputs, which keep the structure of those intact.</summary>
internal abstract class MoveSet
{
    public abstract int Kinds { get; }

    /// <summary>Work beyond the evaluator's.</summary>
    public long Work { get; protected set; }

    /// <summary>
    /// Draws a move of a kind. It may be dropped unseen if it raises the cost by more than an allowance.
    /// </summary>
    public abstract Proposal Propose(int kind, double allowance);

    /// <summary>Hears that its latest proposal was committed.</summary>
    public virtual void Accept()
    {
    }
}

/// <summary>The moves that alone may change some inputs.</summary>
internal abstract class OwningMoveSet : MoveSet
{
    public abstract IEnumerable<int> Inputs { get; }

    /// <summary>Draws a move that changes an input, to the value if it can.</summary>
    public abstract bool ProposeFor(int input, long value);
}
