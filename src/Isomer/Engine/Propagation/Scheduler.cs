using System.Runtime.CompilerServices;
using Isomer.Collections;

namespace Isomer.Engine;

/// <summary>Tells propagators of changes and decides which runs next.</summary>
internal sealed class Scheduler(Store store)
{
    /// <summary>The tag of a subscription that only schedules its propagator.</summary>
    public const int Untagged = -1;

    /// <summary>The tag of a subscription that draws on its propagator's <see cref="Meter"/>.</summary>
    public const int Metered = -2;

    private const int Idle = -2, EndOfQueue = -1, PriorityCount = 3;

    private readonly ListPool<Subscription> subscriptions = new();
    private readonly (int First, int Last)[] queues = [.. Enumerable.Repeat((EndOfQueue, EndOfQueue), PriorityCount)];
    private Vec<Propagator> propagators = new();
    private Vec<State> states = new();
    private Vec<(int Propagator, long Slack, long Trigger)> savedMeters = new();
    private Vec<int> levelStarts = new();

    // Changes whenever the level does, so that a meter is saved once a level.
    private long epoch;

    public int Count => propagators.Count;

    public Propagator this[int id] => propagators[id];

    public void Add(Propagator propagator)
    {
        propagator.Id = propagators.Count;
        propagators.Add(propagator);
        states.Add(new State { Next = Idle, Priority = propagator.Priority });
        propagator.Subscribe(new Subscriptions(this, store, propagator.Id));
        Enqueue(propagator.Id, ref states.Last);
    }

    public void Schedule(int id)
    {
        if (states[id].Next == Idle) Enqueue(id, ref states[id]);
    }

    public void Subscribe(int eventId, int propagator, int tag, long weight)
    {
        subscriptions.EnsureLists(eventId + 1);
        subscriptions.Add(eventId, new Subscription(propagator, tag, weight));
    }

    public void SetGuard(int propagator, Lit guard) => states[propagator].Guard = guard;

    public long SlackOf(int propagator) => states[propagator].Slack;

    public void SetMeter(int propagator, long slack, long trigger)
    {
        ref var state = ref states[propagator];
        SaveMeter(propagator, ref state);
        state.Slack = slack;
        state.Trigger = trigger;
    }

    /// <summary>Hands the store's events to their subscribers.</summary>
    public void Dispatch()
    {
        long visits = 0;
        foreach (var (id, gain) in store.Events.Span)
        {
            if (id >= subscriptions.ListCount) continue;
            var subscribers = subscriptions[id];
            visits += subscribers.Length;
            foreach (ref var subscription in subscribers)
            {
                ref var state = ref states[subscription.Propagator];
                if (subscription.Tag == Metered)
                {
                    // The guard turned false no later than this change and outlasts it, so the meter need not know.
                    if (store.IsFalse(state.Guard)) continue;
                    SaveMeter(subscription.Propagator, ref state);
                    state.Slack -= subscription.Weight * gain;
                    if (state.Slack >= state.Trigger || (state.Slack >= 0 && !store.IsTrue(state.Guard))) continue;
                }
                else if (subscription.Tag != Untagged)
                {
                    propagators[subscription.Propagator].Notify(subscription.Tag);
                }
                if (state.Next == Idle) Enqueue(subscription.Propagator, ref state);
            }
        }
        store.Work += visits;
        store.Events.Clear();
    }

    public Propagator? Dequeue()
    {
        foreach (ref var queue in queues.AsSpan())
        {
            if (queue.First == EndOfQueue) continue;
            int id = queue.First;
            queue.First = states[id].Next;
            states[id].Next = Idle;
            return propagators[id];
        }
        return null;
    }

    public void OpenLevel()
    {
        if (levelStarts.Count == 0) savedMeters.Clear();
        levelStarts.Add(savedMeters.Count);
        epoch++;
    }

    public void Backtrack(int level)
    {
        while (Dequeue() is { } waiting) waiting.DropNotifications();
        while (savedMeters.Count > levelStarts[level])
        {
            var (propagator, slack, trigger) = savedMeters.Pop();
            ref var state = ref states[propagator];
            state.Slack = slack;
            state.Trigger = trigger;
        }
        levelStarts.Truncate(level);
        epoch++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SaveMeter(int propagator, ref State state)
    {
        if (state.SavedIn == epoch) return;
        state.SavedIn = epoch;
        savedMeters.Add((propagator, state.Slack, state.Trigger));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue(int id, ref State state)
    {
        ref var queue = ref queues[(int)state.Priority];
        if (queue.First == EndOfQueue) queue.First = id;
        else states[queue.Last].Next = id;
        queue.Last = id;
        state.Next = EndOfQueue;
    }

    private readonly record struct Subscription(int Propagator, int Tag, long Weight);

    private struct State
    {
        public long Slack;
        public long Trigger;
        public long SavedIn;
        public Lit Guard;
        public int Next;
        public Priority Priority;
    }
}
