namespace Isomer.Lp;

/// <summary>Finds rows of one constraint that a point violates, where there are too many to list.</summary>
internal interface ISeparator
{
    /// <summary>A cut is worth adding if a point violates it by this share of its side, or of 1.</summary>
    const double LeastViolation = 1e-3;

    /// <summary>Adds whole rows that hold in every solution, and returns the work that it took.</summary>
    long Separate(ReadOnlySpan<double> point, List<Row> cuts);
}

/// <summary>
/// Encloses a nonlinear function in rows that fit the present bounds. They are dropped once they are slack.
/// </summary>
internal interface IEstimator
{
    /// <summary>The columns whose narrowing makes the rows tighter.</summary>
    int[] Arguments { get; }

    /// <summary>How far a point is from satisfying the function.</summary>
    double ErrorAt(ReadOnlySpan<double> point);

    /// <summary>A row with <see cref="Row.Premises"/> that the program's optimum violates, if there is one.</summary>
    Row? Separate(RelaxedProgram program);
}

/// <summary>Scale · column + offset, or just the offset if the column is -1.</summary>
internal readonly record struct ColumnOperand(int Column, double Scale, double Offset)
{
    public double ValueIn(ReadOnlySpan<double> point) => Column < 0 ? Offset : (Scale * point[Column]) + Offset;
}

/// <summary>A column that is in no row any more. It is the constant plus the sum.</summary>
internal sealed record EliminatedColumn(int Column, Row Sum, double Constant);

/// <summary>The linear relaxation of a model: every solution gives a point that satisfies all its rows.</summary>
/// <param name="Columns">Its variables.</param>
/// <param name="Rows">Its constraints.</param>
/// <param name="Cost">
/// The cost's variable, negated if the cost falls as it rises, less <paramref name="CostConstant"/>.
/// </param>
/// <param name="CostConstant">The rest of it.</param>
internal sealed record Relaxation(Column[] Columns, Row[] Rows, Row Cost, double CostConstant)
{
    public ISeparator[] Separators { get; init; } = [];

    public IEstimator[] Estimators { get; init; } = [];

    /// <summary>Each is computed from columns that are in rows, or that come later in this list.</summary>
    public EliminatedColumn[] Eliminated { get; init; } = [];

    /// <summary>The column of the cost's variable, or -1.</summary>
    public int CostColumn { get; init; } = -1;

    /// <summary>Whether all rows and the cost are whole, so that proofs can be formed in integers.</summary>
    public bool IsWhole { get; init; }

    /// <summary>
    /// Whether the rows say all that the model says of its continuous variables, once the others are fixed.
    /// </summary>
    public bool HasAllFloatConstraints { get; init; }
}
