using Isomer.Modeling;

namespace Isomer.Lp;

/// <summary>Ties the indicators of [x = v] and [x ≥ v] to each other and to x.</summary>
internal static class IndicatorLinks
{
    // Stating each threshold by values takes a number of terms that grows with the product of the two counts.
    private const int MostTermsForThresholds = 2000;

    public static void Add(RelaxationBuilder lp, int variable, Condition[] conditions)
    {
        var x = Affine.Of(variable);
        var domain = lp.Model.Domains[variable];
        long[] values = ValuesOf(Comparison.Equal), thresholds = ValuesOf(Comparison.AtLeast);
        bool isEncoded = lp.IsEncodable(x) && 2 * values.Length >= domain.Count;
        if (isEncoded) LinkAllValues(lp, x);
        else if (values.Length > 0) LinkSomeValues(lp, x, values);

        if (isEncoded && domain.Count * thresholds.Length <= MostTermsForThresholds)
            LinkThresholdsToValues(lp, x, thresholds);
        else if (lp.IsFloat(variable)) LinkFloatThresholds(lp, x, thresholds);
        else if (thresholds.Length > 0) LinkThresholds(lp, x, thresholds);

        long[] ValuesOf(Comparison comparison) =>
            [.. conditions.Where(condition => condition.Comparison == comparison).Select(condition => condition.Value)
                .Order()];
    }

    private static void LinkAllValues(RelaxationBuilder lp, Affine x)
    {
        var count = lp.Sum();
        var total = lp.Sum();
        foreach (long value in lp.ValuesOf(x))
        {
            count.Plus(x.EqualTo(value));
            total.Plus(x.EqualTo(value), lp.NumberOf(x, value));
        }
        lp.Equal(count, 1);
        lp.Define(x, total);
    }

    private static void LinkSomeValues(RelaxationBuilder lp, Affine x, long[] values)
    {
        var count = lp.Sum();
        foreach (long value in values) count.Plus(x.EqualTo(value));
        if (values.Length > 1) lp.AtMost(count, 1, RowKind.Lazy);
        if (lp.IsFloat(x.Variable)) return;

        // From either end, x is at least as far away as the value that it has.
        foreach (var side in (ReadOnlySpan<Affine>)[x, -x])
        {
            if (!lp.Model.Min(side).Fits) continue;
            long least = lp.Model.Min(side).Value;
            var rest = lp.Sum().Plus(side);
            foreach (long value in values) rest.Plus(x.EqualTo(value), least - side.ValueAt(value));
            lp.AtLeast(rest, least, RowKind.Lazy);
        }
    }

    private static void LinkThresholdsToValues(RelaxationBuilder lp, Affine x, long[] thresholds)
    {
        foreach (long threshold in thresholds)
        {
            var balance = lp.Sum().Plus(x.AtLeast(threshold), -1);
            foreach (long value in lp.ValuesOf(x).Where(value => value >= threshold)) balance.Plus(x.EqualTo(value));
            lp.Equal(balance, 0, RowKind.Lazy);
        }
    }

    /// <summary>The thresholds are steps: x lies at or above the last that holds, and below the next.</summary>
    private static void LinkThresholds(RelaxationBuilder lp, Affine x, long[] thresholds)
    {
        var domain = lp.Model.Domains[x.Variable];
        for (int i = 1; i < thresholds.Length; i++)
            lp.AtMost(lp.Sum().Plus(x.AtLeast(thresholds[i])).Plus(x.AtLeast(thresholds[i - 1]), -1), 0, RowKind.Lazy);
        if (domain.Min.Fits)
        {
            var rest = lp.Sum().Plus(x);
            for (int i = 0; i < thresholds.Length; i++)
                rest.Plus(x.AtLeast(thresholds[i]), (i == 0 ? domain.Min.Value : thresholds[i - 1]) - thresholds[i]);
            lp.AtLeast(rest, domain.Min.Value, RowKind.Lazy);
        }
        if (domain.Max.Fits)
        {
            long[] ceilings = [.. thresholds.Select(threshold => domain.LastUpTo(threshold - 1)), domain.Max.Value];
            var rest = lp.Sum().Plus(x);
            for (int i = 0; i < thresholds.Length; i++)
                rest.Plus(x.AtLeast(thresholds[i]), ceilings[i] - ceilings[i + 1]);
            lp.AtMost(rest, ceilings[0], RowKind.Lazy);
        }
    }

    private static void LinkFloatThresholds(RelaxationBuilder lp, Affine x, long[] thresholds)
    {
        foreach (long threshold in thresholds)
        {
            lp.Implies(x.AtLeast(threshold), lp.Sum().Plus(new Real(x), -1), -Ordinals.ValueOf(threshold));
            lp.Implies(!x.AtLeast(threshold), lp.Sum().Plus(new Real(x)), Ordinals.ValueOf(threshold - 1));
        }
    }
}
