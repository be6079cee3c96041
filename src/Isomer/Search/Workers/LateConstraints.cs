using Isomer.Constraints;
using Isomer.Engine;

namespace Isomer.Search;

/// <summary>
/// Carries constraints from an analysis to a kernel on the same thread, which may be searching already or not be built
/// yet.
/// </summary>
internal sealed class LateConstraints
{
    private readonly List<KernelExtension> waiting = [];
    private (Kernel Kernel, Encoding Encoding)? receiver;

    public bool HasAny { get; private set; }

    public void Send(KernelExtension constraints)
    {
        HasAny = true;
        if (receiver is { } known) constraints(known.Kernel, known.Encoding);
        else waiting.Add(constraints);
    }

    public void Connect(Kernel kernel, Encoding encoding)
    {
        receiver = (kernel, encoding);
        foreach (var constraints in waiting) constraints(kernel, encoding);
        waiting.Clear();
    }
}
