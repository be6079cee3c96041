using Isomer.Collections;
using Isomer.Lp.Simplex;

namespace Isomer.Lp;

/// <summary>
/// The inequality that multipliers of the active rows add up to: Σ weight · column + constant ≤ scale · cost, or ≤ 0
/// for a Farkas ray. It is formed afresh from the rows, and so holds whatever the multipliers are.
/// </summary>
internal abstract class DualProof(RelaxedProgram program)
{
    private readonly bool[] isListed = new bool[program.Values.Length];
    private Vec<int> columns = new();

    /// <summary>The columns that may have a weight.</summary>
    public ReadOnlySpan<int> Columns => columns.Span;

    /// <summary>The guards of its rows, under which alone it holds.</summary>
    public List<RowGuard> Guards { get; } = [];

    /// <summary>The premises of its rows, likewise.</summary>
    public List<RowPremise> Premises { get; } = [];

    /// <summary>The weight of the cost.</summary>
    public abstract double Scale { get; }

    /// <summary>The least cost that it allows within the present bounds, rounded down.</summary>
    public abstract double CostBound { get; }

    protected RelaxedProgram Program => program;

    public static DualProof For(RelaxedProgram program) =>
        program.Relaxation.IsWhole ? new WholeProof(program) : new FloatProof(program);

    /// <summary>Adds up the rows; false if the sum has no least value within the present bounds.</summary>
    public abstract bool TryForm(ReadOnlySpan<Entry> multipliers, bool withCost);

    public abstract double WeightOf(int column);

    /// <summary>
    /// By how much the terms could rise if the cost is at most this. It is negative only if the true one is.
    /// </summary>
    public abstract double SlackUnder(double cost);

    /// <summary>The side of a row that a multiplier selects, which is infinite if the row cannot be used so.</summary>
    protected double SideFor(Row row, double multiplier)
    {
        double side = multiplier > 0 ? row.Lower : row.Upper;
        if (!program.Holds(row)) return double.PositiveInfinity;
        if (row.Guard is { } guard && double.IsFinite(side)) Guards.Add(guard);
        if (row.Premises is { } premises && double.IsFinite(side)) Premises.AddRange(premises);
        return side;
    }

    protected void List(int column)
    {
        if (isListed[column]) return;
        isListed[column] = true;
        columns.Add(column);
    }

    protected void ClearList()
    {
        foreach (int column in columns.Span) isListed[column] = false;
        columns.Clear();
        Guards.Clear();
        Premises.Clear();
    }
}
