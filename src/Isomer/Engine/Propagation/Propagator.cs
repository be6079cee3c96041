using System.Diagnostics;

namespace Isomer.Engine;

/// <summary>Cheaper propagators reach their fixpoint before more expensive ones run.</summary>
internal enum Priority : byte
{
    Fast,
    Normal,
    Slow,
}

/// <summary>
/// Enforces one constraint. It runs once at the root, and then whenever something that it subscribed to changes, its
/// own changes included. It must fail if its variables are fixed to values that violate the constraint.
/// </summary>
internal abstract class Propagator
{
    public int Id { get; set; }

    public virtual Priority Priority => Priority.Normal;

    /// <summary>Whether its reasons are cheap enough to compute for the sake of a shorter clause alone.</summary>
    public virtual bool ExplainsCheaply => true;

    public abstract void Subscribe(Subscriptions on);

    /// <summary>Hears of a change subscribed to with a tag, before <see cref="Propagate"/> runs.</summary>
    public virtual void Notify(int tag)
    {
    }

    /// <summary>A conflict has undone the changes notified since the last complete run.</summary>
    public virtual void DropNotifications()
    {
    }

    /// <summary>Narrows domains; false means a conflict, which the store has recorded.</summary>
    public abstract bool Propagate(Store store);

    /// <summary>
    /// Names atoms that held when an inference with <see cref="Lazily"/> was made and that imply
    /// <paramref name="needed"/>, which may be weaker than the bound that was set.
    /// </summary>
    public virtual void Explain(int payload, Atom needed, Snapshot then, Reason reason) =>
        throw new UnreachableException();

    /// <summary>Restates an inference as a step, if it is one, and names true atoms under which that holds.</summary>
    public virtual Step? AsStep(int payload, Snapshot then, Reason conditions) => null;

    protected Cause Lazily(int payload) => new(Id, payload);
}
