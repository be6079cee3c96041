using Isomer.Collections;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Guard → the sum of the terms is at most, less than or equal to a constant.</summary>
internal sealed record RelaxedRow(Lit Guard, (int Column, double Coefficient)[] Terms, FloatRelation Relation, double Constant);

/// <summary>
/// Takes the sums on continuous variables together, where bounds alone would close in on an answer only by endless splitting.
/// The simplex method proposes a combination of them, which is added up afresh and then refutes the bounds or raises the
/// cost (Neumaier and Shcherbina 2004). Its solution tells the search where to look.
/// </summary>
internal sealed class LinearRelaxation : Propagator
{
    // Bounds beyond this count as none, which keeps the simplex method's numbers finite.
    private const double LargestBound = 1e30;

    // The solution keeps well clear of the edge of a strict row, whose margin depends on the values.
    private const double StrictClearance = 100 * Tolerances.Margin;

    // A coefficient that cancels to this share of its parts is taken for zero, as the model's constants are no more exact.
    private const double Cancelled = 10 * Tolerances.Data;

    private readonly RealView[] columns;
    private readonly RelaxedRow[] rows;
    private readonly int objective;
    private readonly Simplex simplex;
    private readonly Dictionary<IntVar, int> columnOf = [];
    private readonly (double Coefficient, double Magnitude)[] combined;
    private Vec<Atom> reason = new();
    private readonly Throttle throttle;
    private bool hasSolution;

    /// <param name="columns">Views of distinct variables.</param>
    /// <param name="rows">The sums.</param>
    /// <param name="objective">The column to minimise, or -1.</param>
    /// <param name="throttle">Rations its runs while the search does not follow it.</param>
    public LinearRelaxation(RealView[] columns, RelaxedRow[] rows, int objective, Throttle throttle)
    {
        this.throttle = throttle;
        (this.columns, this.rows, this.objective) = (columns, rows, objective);
        simplex = new Simplex(columns.Length, Array.ConvertAll(rows, row => row.Terms), objective);
        combined = new (double, double)[columns.Length];
        foreach (var (index, column) in columns.Index()) columnOf[column.View.Var.Positive] = index;
    }

    public override Priority Priority => Priority.Slow;

    /// <summary>Whether the search is deciding continuous variables, and so relies on each run.</summary>
    public bool IsFollowed { get; set; }

    public override void Subscribe(Subscriptions on)
    {
        foreach (var column in columns) on.Bounds(column.View);
        foreach (var row in rows) on.True(row.Guard);
    }

    public override bool Propagate(Store store)
    {
        if (IsFollowed) throttle.Collect();
        else if (throttle.Skips()) return true;
        return throttle.Record(Run(store));
    }

    /// <summary>The value of a float variable in the latest solution.</summary>
    public double? ValueOf(IntVar x) => hasSolution && columnOf.TryGetValue(x.Positive, out int column)
        ? columns[column].View.Var == x ? simplex.Values[column] : -simplex.Values[column]
        : null;

    private static double Limit(RelaxedRow row, double margin) => row.Relation != FloatRelation.Less
        ? row.Constant
        : row.Constant - (margin * (Math.Abs(row.Constant) + Lightest(row)));

    private static double Lightest(RelaxedRow row)
    {
        double lightest = 1;
        foreach (var term in row.Terms) lightest = Math.Min(lightest, Math.Abs(term.Coefficient));
        return lightest;
    }

    private bool Run(Store store)
    {
        for (int column = 0; column < columns.Length; column++)
        {
            var (min, max) = (columns[column].Min(store), columns[column].Max(store));
            simplex.Lower[column] = min < -LargestBound ? double.NegativeInfinity : Math.Min(min, LargestBound);
            simplex.Upper[column] = max > LargestBound ? double.PositiveInfinity : Math.Max(max, -LargestBound);
        }
        for (int index = 0; index < rows.Length; index++)
        {
            var (row, holds) = (rows[index], store.IsTrue(rows[index].Guard));
            simplex.Upper[columns.Length + index] = holds ? Limit(row, StrictClearance) : double.PositiveInfinity;
            simplex.Lower[columns.Length + index] = holds && row.Relation == FloatRelation.Equal ? row.Constant : double.NegativeInfinity;
        }
        long before = simplex.Work;
        var status = simplex.Solve();
        store.Work += simplex.Work - before + rows.Length + columns.Length;
        hasSolution = status == SimplexStatus.Feasible;
        return status == SimplexStatus.GaveUp || (hasSolution && objective < 0) || Conclude(store, Combine(store));
    }

    /// <summary>Adds up the rows, cites their guards, and returns the limit of their sum.</summary>
    private double Combine(Store store)
    {
        Array.Clear(combined);
        reason.Clear();
        double limit = 0;
        for (int index = 0; index < rows.Length; index++)
        {
            var (row, weight) = (rows[index], simplex.Multipliers[index]);
            if (weight == 0 || !store.IsTrue(row.Guard) || (weight < 0 && row.Relation != FloatRelation.Equal)) continue;
            if (row.Guard != Lit.True) reason.Add(store.AtomOf(row.Guard));
            limit += (weight * Limit(row, Tolerances.Margin)) + (Cancelled * Math.Abs(weight) * (Math.Abs(row.Constant) + Lightest(row)));
            foreach (var (column, coefficient) in row.Terms)
            {
                ref var sum = ref combined[column];
                sum = (sum.Coefficient + (weight * coefficient), sum.Magnitude + Math.Abs(weight * coefficient));
            }
            store.Work += row.Terms.Length;
        }
        return limit;
    }

    /// <summary>Propagates the sum of the rows.</summary>
    private bool Conclude(Store store, double limit)
    {
        double excess = -limit;
        for (int column = 0; column < columns.Length; column++)
            if (column != objective) excess += Least(column, store.Min(Side(column).View.Var));
        double withCost = excess + (objective < 0 ? 0 : Least(objective, store.Min(Side(objective).View.Var)));
        if (withCost > 0 && double.IsFinite(withCost)) return store.Fail(Cite(store, spare: withCost, except: -1));
        if (objective < 0 || !IsKept(objective) || combined[objective] is not ( < 0, var magnitude)) return true;

        double weight = -combined[objective].Coefficient, bound = excess / (weight + (Math.CopySign(Cancelled, excess) * magnitude));
        var cost = columns[objective];
        // An integer's bound is rounded up, which the least error could tip.
        bound -= Tolerances.Of(Tolerances.Slack, bound);
        return !double.IsFinite(bound) || !cost.GainsBy(bound, store)
            || store.Set(cost.AtLeast(bound), Cite(store, spare: 0, except: objective));
    }

    private bool IsKept(int column) => Math.Abs(combined[column].Coefficient) > Cancelled * combined[column].Magnitude;

    /// <summary>The view of a column whose lower bound gives the least of its term.</summary>
    private RealView Side(int column) => combined[column].Coefficient > 0 ? columns[column] : -columns[column];

    /// <summary>The least that a term can be, given a lower bound on the variable of its side, whatever its coefficient's error.</summary>
    private double Least(int column, long bound)
    {
        var (coefficient, magnitude) = combined[column];
        double value = IsKept(column) ? Side(column).ValueAtBound(bound) : simplex.Values[column];
        return (IsKept(column) ? Math.Abs(coefficient) * value : 0) - (Cancelled * magnitude * Math.Abs(value));
    }

    private Cause Cite(Store store, double spare, int except)
    {
        for (int column = 0; column < columns.Length; column++)
        {
            if (column == except || !IsKept(column)) continue;
            var x = Side(column).View.Var;
            double loss = Least(column, store.Min(x)) - Least(column, store.RootMin(x));
            if (loss < spare / 2) spare -= loss;
            else reason.Add(store.MinAtom(x));
        }
        return store.Because(reason.Span);
    }
}
