using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Keeps track of the Booleans that stand for a comparison, so that each comparison has at most one.</summary>
internal sealed class BooleanDefinitions(Variables variables)
{
    // The one equivalence that gives each defined Boolean its meaning, and so must not be rewritten by it.
    private readonly Dictionary<int, Parity> definers = [];
    private readonly Dictionary<Condition, int> booleanFor = [];

    /// <summary>The new form of a parity that defines a Boolean; null if it does not, or no longer can.</summary>
    public Parity? Refresh(Parity parity)
    {
        if (parity.Conditions is not [var boolean, var other]) return null;
        if (!ReferenceEquals(definers.GetValueOrDefault(boolean.Variable), parity)) return null;
        definers.Remove(boolean.Variable);
        var body = variables.ResolveViews(other);
        if (variables.ResolveViews(boolean) == boolean && IsComparison(body)) return NewDefiner(boolean, body);
        variables.Define(boolean.Variable, Condition.True);
        return null;
    }

    /// <summary>
    /// States that exactly one of two conditions holds, and returns what is left of that. A Boolean among them becomes
    /// a view of the other, or is defined by it.
    /// </summary>
    public Parity? Oppose(Condition a, Condition b)
    {
        if (IsComparison(a) || (!IsComparison(b) && a.Variable < b.Variable)) (a, b) = (b, a);
        if (a.Comparison == Comparison.AtMost) (a, b) = (!a, !b);
        if (IsComparison(a)) return new Parity(a, b);
        if (!IsComparison(b))
        {
            var opposite = b.Comparison == Comparison.AtLeast ? -Affine.Of(b.Variable) + 1 : Affine.Of(b.Variable);
            return variables.TryEquate(a.Variable, opposite) ? null : new Parity(a, b);
        }
        if (definers.ContainsKey(a.Variable)) return new Parity(a, b);
        if (FindBoolean(b) is { } twin && twin.Variable != a.Variable && Oppose(a, twin) is null) return null;
        booleanFor[!b] = a.Variable;
        variables.Define(a.Variable, !b);
        return NewDefiner(a, b);
    }

    private Parity NewDefiner(Condition boolean, Condition opposite)
    {
        var definer = new Parity(boolean, opposite);
        definers[boolean.Variable] = definer;
        return definer;
    }

    private bool IsComparison(Condition condition) =>
        condition.Variable != 0 && !variables.Domain(condition.Variable).IsBoolean;

    /// <summary>A condition on a Boolean that already stands for this comparison.</summary>
    private Condition? FindBoolean(Condition comparison)
    {
        bool isNegated = !booleanFor.TryGetValue(comparison, out int boolean);
        if (isNegated && !booleanFor.TryGetValue(!comparison, out boolean)) return null;
        var twin = variables.ResolveViews(Affine.Of(boolean).IsTrue);
        if (twin.Variable == 0) return null;
        return isNegated ? !twin : twin;
    }
}
