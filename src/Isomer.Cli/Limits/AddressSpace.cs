using System.Globalization;
using System.Runtime;
using System.Runtime.InteropServices;

namespace Isomer.Cli;

/// <summary>
/// The limit of <c>ulimit -v</c>. The runtime gives its heap at most half of it, and reads another size only from the
/// environment as it starts. So under such a limit the process starts itself once more.
/// </summary>
internal static partial class AddressSpace
{
    private const int LinuxResource = 9;
    private const string RangeVariable = "DOTNET_GCRegionRange";

    // Room for the executable and the stacks of 64 threads, and the share that the collector's own tables leave.
    private const ulong Reserve = 256 << 20;
    private const double HeapShare = 0.92;

    private static readonly (string Name, string Value)[] Economies =
    [
        // The C library would take 64 MB of addresses for each thread, and its stack 8 MB. Sizes are hexadecimal.
        ("MALLOC_ARENA_MAX", "1"),
        ("DOTNET_Thread_DefaultStackSize", "200000"),
        ("DOTNET_GCRegionSize", "100000"),
        // Without the tables of the concurrent collector, .NET 10 crashes when it uses the last regions of its range.
        ("DOTNET_gcConcurrent", "1"),
    ];

    /// <summary>The variables that it sets, which are not for other machines.</summary>
    public static IEnumerable<string> Variables => Economies.Select(economy => economy.Name).Append(RangeVariable);

    /// <summary>How many bytes the heap can have, or null if there is no limit.</summary>
    public static ulong? HeapRange
    {
        get
        {
            if (Limit is not { } limit) return null;
            string? chosen = Environment.GetEnvironmentVariable(RangeVariable);
            return ulong.TryParse(chosen, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out ulong range)
                ? range
                : limit / 2;
        }
    }

    private static ulong? Limit =>
        OperatingSystem.IsLinux() && GetLimit(LinuxResource, out var limits) == 0 && limits.Soft != nuint.MaxValue
            ? limits.Soft
            : null;

    /// <summary>Replaces this process by one with a wider heap. It returns if there is no call for that.</summary>
    public static void Widen(string[] arguments)
    {
        if (Limit is not { } limit) return;
        GCSettings.LatencyMode = GCLatencyMode.Batch;
        if (Environment.GetEnvironmentVariable(RangeVariable) is not null) return;
        ulong range = Math.Max((ulong)(HeapShare * limit), Reserve + (limit / 2)) - Reserve;
        // The runtime of a build that is not native needs far more addresses of its own.
        bool isNative = !File.Exists(Path.Combine(AppContext.BaseDirectory, "fzn-isomer.dll"));
        if (!isNative || Environment.ProcessPath is not { } executable) return;
        foreach (var (name, value) in Economies) _ = SetVariable(name, value, overwrites: 0);
        if (SetVariable(RangeVariable, range.ToString("x", CultureInfo.InvariantCulture), overwrites: 0) == 0)
            _ = Execute(executable, [executable, .. arguments, null]);
    }

    [LibraryImport("libc", EntryPoint = "getrlimit")]
    private static partial int GetLimit(int resource, out ResourceLimits limits);

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetVariable(string name, string value, int overwrites);

    [LibraryImport("libc", EntryPoint = "execv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Execute(string path, string?[] arguments);

    private readonly record struct ResourceLimits(nuint Soft, nuint Hard);
}
