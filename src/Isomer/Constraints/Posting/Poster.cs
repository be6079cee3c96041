using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>A kernel while a model is loaded into it, and what the families gather until all is posted.</summary>
/// <remarks>
/// The bound of a narrowed variable is no fact, so posting may read bounds only to choose between sound encodings.
/// </remarks>
internal sealed class Poster
{
    private ILookup<int, Linear>? sums;

    public Poster(Kernel kernel, Model model)
    {
        Kernel = kernel;
        Model = model;
        Encoding = new Encoding(kernel.Store, model);
        Exclusions = new ExclusionCliques(kernel);
        Linears = new LinearPosting(kernel, Encoding);
        Elements = new ElementChannels(kernel, Linears);
        Tables = new TablePosting(kernel, Encoding, model);
        Cardinalities = new CardinalityPosting(kernel, Encoding, model);
        Precedences = new Precedences(kernel, Linears);
        Floats = new FloatPosting(kernel, Encoding, model);
    }

    public Kernel Kernel { get; }

    public Store Store => Kernel.Store;

    public Tuning Tuning => Kernel.Tuning;

    public Model Model { get; }

    public Encoding Encoding { get; }

    public ExclusionCliques Exclusions { get; }

    public LinearPosting Linears { get; }

    public ElementChannels Elements { get; }

    public TablePosting Tables { get; }

    public CardinalityPosting Cardinalities { get; }

    public Precedences Precedences { get; }

    public FloatPosting Floats { get; }

    /// <summary>The unconditional equations and inequalities of the model that have a variable.</summary>
    public IEnumerable<Linear> SumsOf(int variable)
    {
        sums ??= Model.Constraints.OfType<Linear>()
            .Where(sum => sum is { IsUnconditional: true, Relation: not Relation.NotEqual })
            .SelectMany(sum => sum.Terms, (sum, term) => (term.Variable, Sum: sum))
            .ToLookup(entry => entry.Variable, entry => entry.Sum);
        return sums[variable];
    }

    /// <summary>Posts what depends on several constraints.</summary>
    public void Finish()
    {
        Elements.Finish();
        Tables.Finish();
        Cardinalities.Finish();
        Exclusions.Finish();
        Linears.Finish();
        Floats.Finish();
    }
}
