using Isomer.Constraints;
using Isomer.Engine;

namespace Isomer.Search;

/// <summary>
/// Carries discarding constraints from an analysis to the kernels of all threads, which may be searching already or not
/// be built yet. The analysis is the only sender.
/// </summary>
internal sealed class LateConstraints
{
    private readonly Channel channel;
    private readonly long delay;

    public LateConstraints() : this(new Channel(), delay: 0)
    {
    }

    private LateConstraints(Channel channel, long delay)
    {
        this.channel = channel;
        this.delay = delay;
    }

    /// <summary>The same constraints, for a kernel that is to do so much work without them.</summary>
    public LateConstraints After(long work) => new(channel, work);

    /// <param name="constraints">Posts them at the root of a kernel. Several threads may run it at once.</param>
    /// <param name="leaderOf">Becomes <see cref="LeaderOf"/>, on any thread.</param>
    public void Send(KernelExtension constraints, Func<long[], long[]> leaderOf)
    {
        channel.ToLeader = leaderOf;
        channel.Sent = [.. channel.Sent, constraints];
    }

    /// <summary>
    /// A solution of the same cost that satisfies the constraints, as far as that is cheap to find; the very same array
    /// if there is nothing to change.
    /// </summary>
    public long[] LeaderOf(long[] solution) => channel.ToLeader?.Invoke(solution) ?? solution;

    /// <summary>
    /// A function for a kernel's own thread, which posts what is new and tells whether there was any.
    /// </summary>
    public Func<bool> ReceiverFor(Kernel kernel, Encoding encoding)
    {
        int received = 0;
        return () =>
        {
            var all = channel.Sent;
            if (received == all.Length || kernel.Store.Work < delay) return false;
            kernel.Backtrack(0);
            for (; received < all.Length; received++) all[received](kernel, encoding);
            return true;
        };
    }

    private sealed class Channel
    {
        public volatile KernelExtension[] Sent = [];
        public volatile Func<long[], long[]>? ToLeader;
    }
}
