using Isomer.Cli;
using Isomer.Tests.Support;

namespace Isomer.Tests.Cli;

/// <summary>Memory limits in a mock of /proc and /sys.</summary>
[TestClass]
public sealed class ControlGroupTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [TestMethod]
    public void VersionTwoGivesTheLeastRoomOfAGroupAndItsParents()
    {
        Write("proc/self/cgroup", "0::/job/step");
        Write("sys/fs/cgroup/job/step/memory.max", "max");
        Write("sys/fs/cgroup/job/memory.max", "8000");
        Write("sys/fs/cgroup/job/memory.stat", "anon_thp 7\nanon 3000\nfile 4000");
        Write("sys/fs/cgroup/memory.max", "9000");
        var groups = new ControlGroups(sandbox.Root);
        Assert.AreEqual(6000UL, groups.RoomFor(own: 1000));
        Write("sys/fs/cgroup/job/memory.stat", "anon 7999");
        Assert.AreEqual(1000UL, groups.RoomFor(own: 10));
    }

    [TestMethod]
    public void VersionOneIsFoundAtTheTopOfAContainer()
    {
        Write("proc/self/cgroup", "5:cpu:/\n4:blkio,memory:/docker/hidden\n0::/");
        Write("sys/fs/cgroup/memory/memory.limit_in_bytes", "5000");
        Write("sys/fs/cgroup/memory/memory.stat", "rss 1\ntotal_rss 700");
        Assert.AreEqual(4800UL, new ControlGroups(sandbox.Root).RoomFor(own: 500));
    }

    [TestMethod]
    public void NoLimitGivesNone()
    {
        Assert.IsNull(new ControlGroups(sandbox.Root).RoomFor(own: 1));
        Write("proc/self/cgroup", "4:memory:/");
        Write("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712");
        Assert.IsNull(new ControlGroups(sandbox.Root).RoomFor(own: 1));
    }

    private void Write(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(sandbox.Root, path))!);
        sandbox.Write(path, text + "\n");
    }
}
