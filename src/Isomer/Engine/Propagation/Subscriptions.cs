namespace Isomer.Engine;

/// <summary>Lets a propagator say what wakes it. With a tag, it also hears which change it was.</summary>
internal readonly struct Subscriptions(Scheduler scheduler, Store store, int propagator)
{
    public Reversible NewReversible(long value) => store.NewReversible(value);

    public void Min(View x, int tag = Scheduler.Untagged)
    {
        if (!store.IsFixed(x)) scheduler.Subscribe(x.Var.Id, propagator, tag, 0);
    }

    public void Max(View x, int tag = Scheduler.Untagged) => Min(-x, tag);

    public void Bounds(View x, int tag = Scheduler.Untagged)
    {
        Min(x, tag);
        Max(x, tag);
    }

    public void Fixed(View x, int tag = Scheduler.Untagged)
    {
        if (store.IsBoolean(x.Var)) Bounds(x, tag);
        else scheduler.Subscribe(store.FixedEvent(x.Var), propagator, tag, 0);
    }

    /// <summary>Any lost value.</summary>
    public void Domain(View x, int tag = Scheduler.Untagged)
    {
        Bounds(x, tag);
        if (!store.IsBoolean(x.Var)) scheduler.Subscribe(store.HoleEvent(x.Var), propagator, tag, 0);
    }

    public void True(Lit literal, int tag = Scheduler.Untagged)
    {
        if (store.IsOpen(literal)) scheduler.Subscribe(literal.Id, propagator, tag, 0);
    }

    /// <summary>Gives the propagator a meter that the rising lower bounds of weighted terms draw on.</summary>
    public Meter Meter(Lit guard, ReadOnlySpan<WeightedVar> terms)
    {
        scheduler.SetGuard(propagator, guard);
        if (store.IsOpen(guard)) scheduler.Subscribe(guard.Id, propagator, Scheduler.Metered, 0);
        foreach (var (x, weight) in terms) scheduler.Subscribe(x.Id, propagator, Scheduler.Metered, weight);
        return new Meter(scheduler, propagator);
    }
}

/// <summary>A term of a sum, with a positive weight.</summary>
internal readonly record struct WeightedVar(IntVar Var, long Weight);

/// <summary>
/// The incremental slack of a sum, which the scheduler keeps up to date without a call to the propagator. It wakes the
/// propagator only when the slack is below the trigger and the guard is true, or is negative and the guard is open.
/// </summary>
internal readonly struct Meter(Scheduler scheduler, int propagator)
{
    public long Slack => scheduler.SlackOf(propagator);

    /// <summary>Sets both numbers until the search backtracks.</summary>
    public void Set(long slack, long trigger) => scheduler.SetMeter(propagator, slack, trigger);
}
