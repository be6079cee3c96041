using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Posts the sums and functions on floats, and the linear relaxation of those sums.</summary>
internal sealed class FloatPosting(Kernel kernel, Encoding encoding, Model model)
{
    // The tableau is dense.
    private const long MostTableauCells = 4_000_000;

    private readonly OrderedDictionary<IntVar, RealView> columns = [];
    private readonly List<RelaxedRow> rows = [];

    public void Post(FloatSum sum)
    {
        var guard = encoding.Literal(sum.Guard);
        if (guard == Lit.False) return;
        PostAtMost(guard, sum);
        if (sum.Relation == FloatRelation.Equal) PostAtMost(guard, sum.Mirror());
        if (model.Floats.Length > 0) AddRow(guard, sum.Terms, sum.Relation, sum.Constant);
    }

    public void Finish()
    {
        foreach (int variable in model.Floats) kernel.Activity.BarSplits(encoding.View(variable).Var);
        if (rows.Count == 0 || (long)rows.Count * columns.Count > MostTableauCells) return;
        var (floatRows, floatColumns) = (rows.Count, columns.Count);
        AddIntegerRows();
        if ((long)rows.Count * columns.Count > MostTableauCells) rows.RemoveRange(floatRows, rows.Count - floatRows);

        RealView[] views = [.. columns.Values.Take(rows.Count > floatRows ? columns.Count : floatColumns)];
        var cost = model.Objective is { } objective ? encoding.View(objective.Cost).Var : IntVar.Zero;
        int costColumn = Array.FindIndex(views, view => view.View.Var == cost);
        kernel.Add(encoding.Relaxation = new LinearRelaxation(views, [.. rows], costColumn, Throttle.ForConstraint(kernel, 8)));
    }

    private void PostAtMost(Lit guard, FloatSum sum)
    {
        var terms = Array.ConvertAll(sum.Terms, term => WeightedReal.Of(encoding.View(term.Operand), term.Coefficient));
        bool isStrict = sum.Relation == FloatRelation.Less;
        kernel.Add(new FloatSumAtMost(guard, terms, sum.Constant, isStrict, kernel.Tuning));
    }

    /// <summary>
    /// The sums on integers that meet those on floats, such as the ones that choose among big-M rows.
    /// </summary>
    private void AddIntegerRows()
    {
        HashSet<IntVar> integers = [.. columns.Where(column => !column.Value.IsOrdinal).Select(column => column.Key)];
        foreach (var linear in model.Constraints.OfType<Linear>())
        {
            if (linear is { IsUnconditional: true, Relation: not Relation.NotEqual }
                && Array.Exists(linear.Terms, term => integers.Contains(encoding.View(term.Variable).Var.Positive)))
            {
                AddRow(Lit.True,
                    Array.ConvertAll(linear.Terms, term => new FloatTerm(new Real(Affine.Of(term.Variable), 1), term.Coefficient)),
                    linear.Relation == Relation.Equal ? FloatRelation.Equal : FloatRelation.AtMost, (double)linear.Constant);
            }
        }
    }

    private void AddRow(Lit guard, FloatTerm[] terms, FloatRelation relation, double constant)
    {
        List<(int, double)> entries = [];
        foreach (var (operand, coefficient) in terms)
        {
            var x = encoding.View(operand);
            if (operand.IsConstant)
            {
                constant -= coefficient * operand.Value;
                continue;
            }
            // Ordinals do not add up, so a shifted or scaled view of them has no place in a row.
            if (x.IsOrdinal && x.View != x.View.Var) return;
            if (!x.IsOrdinal) constant -= coefficient * x.View.Offset / x.Divisor;
            entries.Add(Entry(x.View.Var, x.IsOrdinal, x.IsOrdinal ? coefficient : coefficient * x.View.Scale / x.Divisor));
        }
        if (entries.Count > 0) rows.Add(new RelaxedRow(guard, [.. entries], relation, constant));
    }

    /// <summary>The cost's column is the side of its variable that is to be minimised.</summary>
    private (int Column, double Coefficient) Entry(IntVar x, bool isOrdinal, double coefficient)
    {
        bool isNegatedCost = model.Objective is { } objective && encoding.View(objective.Cost).Var == -x.Positive;
        columns.TryAdd(x.Positive, new RealView(isNegatedCost ? -x.Positive : x.Positive, isOrdinal ? 0 : 1), out int column);
        return (column, columns.GetAt(column).Value.View.Var == x ? coefficient : -coefficient);
    }
}
