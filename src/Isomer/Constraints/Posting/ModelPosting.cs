using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Loads a presolved model into a kernel.</summary>
internal static class ModelPosting
{
    public static Encoding Post(Kernel kernel, Model model, CancellationToken cancellation = default)
    {
        var poster = new Poster(kernel, model);
        foreach (var constraint in model.Constraints.Concat(model.Implied))
        {
            cancellation.ThrowIfCancellationRequested();
            Families.Of(constraint).Post(constraint, poster);
        }
        poster.Finish();
        return poster.Encoding;
    }
}
