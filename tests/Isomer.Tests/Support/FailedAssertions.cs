using System.Diagnostics;

namespace Isomer.Tests.Support;

/// <summary>
/// Lets a failed Debug.Assert fail its test, which then names the seed, in place of ending the process.
/// </summary>
[TestClass]
public static class FailedAssertions
{
    [AssemblyInitialize]
    public static void Install(TestContext _)
    {
        Trace.Listeners.Clear();
        Trace.Listeners.Add(new Thrower());
    }

    private sealed class Thrower : DefaultTraceListener
    {
        public override void Fail(string? message, string? detailMessage) =>
            throw new UnreachableException($"assertion failed: {message} {detailMessage}");
    }
}
