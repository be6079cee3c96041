using Isomer.Modeling;

namespace Isomer.Lp;

/// <summary>
/// Collects the rows that the constraints of a presolved model give. Columns are made as rows mention them. Leaving out
/// any row is sound, and is what happens to one whose numbers are too large, or that comes when the relaxation is full.
/// </summary>
internal sealed class RelaxationBuilder
{
    // A larger big-M is too weak to be worth a row, and on floats it costs the row its accuracy.
    private const double LargestBigM = 1e7;

    private readonly List<Column> columns = [];
    private readonly List<Row> rows = [];
    private readonly List<ISeparator> separators = [];
    private readonly List<IEstimator> estimators = [];
    private readonly List<Action> deferred = [];
    private readonly Dictionary<Row, int> definitions = [];
    private readonly Dictionary<int, Condition> meanings = [];
    private readonly Dictionary<Condition, int> indicators = [];
    private readonly HashSet<int> floats, kept = [];
    private readonly int[] variableColumns;
    private long size;

    public RelaxationBuilder(Model model, Tuning tuning)
    {
        Model = model;
        Tuning = tuning;
        floats = [.. model.Floats];
        variableColumns = new int[model.Domains.Length];
        Array.Fill(variableColumns, -1);
        foreach (var constraint in model.Constraints)
        {
            if (constraint is not Parity { IsUnconditional: true, Conditions: [var boolean, var other] }) continue;
            bool namesComparison = boolean == Affine.Of(boolean.Variable).IsTrue
                && model.Domains[boolean.Variable].IsBoolean
                && !model.Domains[other.Variable].IsBoolean;
            if (namesComparison) meanings.TryAdd(boolean.Variable, !other);
        }
    }

    public Model Model { get; }

    public Tuning Tuning { get; }

    public bool IsFull => size > Tuning.LargestRelaxation;

    /// <summary>Whether the rows so far say all that their constraints say of continuous variables.</summary>
    public bool HasAllFloatConstraints { get; set; } = true;

    public Column this[int column] => columns[column];

    public Expression Sum() => new(this);

    public bool IsFloat(int variable) => floats.Contains(variable);

    /// <summary>
    /// An operand of a constraint that lowering may have given floats, whose constants are ordinals too.
    /// </summary>
    public static Real AsReal(Affine x, bool isOrdinal) => new(x, isOrdinal ? 0 : 1);

    /// <summary>Whether a variable has few enough values for an indicator each.</summary>
    public bool IsEncodable(Affine x) => Model.Domains[x.Variable].Count <= Tuning.LargestLpEncoding;

    public IEnumerable<long> ValuesOf(Affine x) => Model.Domains[x.Variable].Values.Select(x.ValueAt);

    /// <summary>The comparison that a Boolean stands for, if it is only a name for one.</summary>
    public Condition? MeaningOf(int variable) => meanings.TryGetValue(variable, out var meaning) ? meaning : null;

    public int ColumnOf(int variable)
    {
        if (variableColumns[variable] >= 0) return variableColumns[variable];
        var domain = Model.Domains[variable];
        bool isWhole = !IsFloat(variable);
        double lower = Column.LowerBound(isWhole ? domain.Min.AsFloat : Ordinals.ValueOf(domain.Min.Value), isWhole);
        double upper = -Column.LowerBound(isWhole ? -domain.Max.AsFloat : -Ordinals.ValueOf(domain.Max.Value), isWhole);
        var kind = isWhole ? ColumnKind.Integer : ColumnKind.Continuous;
        return variableColumns[variable] = Add(new Column(kind, Affine.Of(variable).IsTrue, lower, upper));
    }

    /// <summary>The column and its value that say that a condition holds. For a constant, -1 and its truth.</summary>
    public RowGuard IndicatorOf(Condition condition)
    {
        var (variable, comparison, value) = condition;
        if (comparison is Comparison.AtMost or Comparison.NotEqual) return Negate(IndicatorOf(!condition));
        var domain = Model.Domains[variable];
        bool mayHold = comparison == Comparison.Equal ? domain.Contains(value) : value <= domain.Max;
        bool mayFail = comparison == Comparison.Equal ? !domain.IsSingleton : value > domain.Min;
        if (!mayHold || !mayFail) return new(-1, mayHold ? 1 : 0);
        if (domain.IsBoolean && !IsFloat(variable))
        {
            var isTrue = MeaningOf(variable) is { } meaning ? IndicatorOf(meaning) : new(ColumnOf(variable), 1);
            return value == 1 ? isTrue : Negate(isTrue);
        }
        condition = condition with { Value = domain.FirstFrom(value) };
        if (!indicators.TryGetValue(condition, out int column))
            indicators[condition] = column = Add(new Column(ColumnKind.Indicator, condition, 0, 1));
        return new(column, 1);

        static RowGuard Negate(RowGuard guard) => guard with { Value = 1 - guard.Value };
    }

    public bool HasIndicator(Condition condition) => indicators.ContainsKey(condition);

    public int NewAuxiliary() => Add(new Column(ColumnKind.Auxiliary, Condition.True, 0, 1));

    /// <summary>Keeps a column from being eliminated, as something other than the rows reads or bounds it.</summary>
    public int Keep(int column)
    {
        kept.Add(column);
        return column;
    }

    /// <summary>An integer operand in the form in which a separator reads it off a point.</summary>
    public ColumnOperand Read(Affine x)
    {
        if (x.IsConstant) return new(-1, 0, x.Offset);
        if (MeaningOf(x.Variable) is not { } meaning) return new(Keep(ColumnOf(x.Variable)), x.Scale, x.Offset);
        var (column, value) = IndicatorOf(meaning);
        if (column < 0) return new(-1, 0, x.ValueAt(value));
        return value == 1 ? new(Keep(column), x.Scale, x.Offset) : new(Keep(column), -x.Scale, x.ValueAt(1));
    }

    /// <summary>The number that a value of an operand stands for.</summary>
    public double NumberOf(Affine x, long value) => IsFloat(x.Variable) ? Ordinals.ValueOf(value) : value;

    public void AtMost(Expression sum, double limit, RowKind kind = RowKind.Core) =>
        Add(sum.ToRow(double.NegativeInfinity, limit, kind));

    public void AtLeast(Expression sum, double limit, RowKind kind = RowKind.Core) =>
        Add(sum.ToRow(limit, double.PositiveInfinity, kind));

    public void Equal(Expression sum, double value, RowKind kind = RowKind.Core) => Add(sum.ToRow(value, value, kind));

    /// <summary>States x = sum, where the bounds of the sum's columns say all that those of x do.</summary>
    public void Define(Affine x, Expression sum)
    {
        sum.Plus(AsReal(x, IsFloat(x.Variable)), -1);
        if (Add(sum.ToRow(0, 0, RowKind.Core)) is { } row && variableColumns[x.Variable] >= 0)
            definitions[row] = variableColumns[x.Variable];
    }

    /// <summary>States guard → sum ≤ limit by a big-M row, or by a row that waits for its guard, or by both.</summary>
    public void Implies(Condition guard, Expression sum, double limit, double clearance = 0)
    {
        var indicator = IndicatorOf(guard);
        if (indicator.Column < 0)
        {
            if (indicator.Value == 1) Add(sum.ToRow(double.NegativeInfinity, limit, RowKind.Core, null, clearance));
            return;
        }
        double bigM = sum.Max - limit;
        if (bigM < 0 || (bigM == 0 && sum.IsWhole)) return;
        if (bigM > LargestBigM || !sum.IsWhole)
        {
            Keep(indicator.Column);
            Add(sum.ToRow(double.NegativeInfinity, limit, RowKind.Lazy, indicator, clearance));
        }
        if (bigM > LargestBigM) return;
        double rounding = sum.IsWhole ? 0 : Tolerances.Slack * (bigM + Math.Abs(limit));
        AtMost(sum.Plus(!guard, -bigM), limit + rounding, RowKind.Lazy);
    }

    public void AddSeparator(ISeparator separator) => separators.Add(separator);

    /// <summary>Takes an estimator of a function that has a continuous variable.</summary>
    public void AddEstimator(IEstimator estimator) => estimators.Add(estimator);

    /// <summary>
    /// Runs an action when all constraints have given their rows, and so have asked for their indicators.
    /// </summary>
    public void Defer(Action action) => deferred.Add(action);

    public Relaxation Build()
    {
        foreach (var action in deferred) action();
        HasAllFloatConstraints &= !IsFull;
        // An indicator without its links would be worthless.
        size = int.MinValue;
        foreach (var conditions in indicators.Keys.GroupBy(condition => condition.Variable).ToArray())
            IndicatorLinks.Add(this, conditions.Key, [.. conditions]);
        // A float that is in no row still needs a value.
        foreach (int variable in Model.Floats) ColumnOf(variable);

        var cost = Model.Objective?.Cost ?? Affine.Constant(0);
        var goal = AsReal(new Affine(cost.Variable, Math.Sign(cost.Scale), 0), IsFloat(cost.Variable));
        var costRow = Sum().Plus(goal).ToRow(0, 0, RowKind.Core) ?? new Row([], [], 0, 0) { IsWhole = true };
        var elimination = new ColumnElimination([.. columns], rows, definitions, kept);
        return elimination.Run(costRow, variableColumns[cost.Variable]) with
        {
            Separators = [.. separators],
            Estimators = [.. estimators],
            HasAllFloatConstraints = HasAllFloatConstraints,
        };
    }

    private int Add(Column column)
    {
        columns.Add(column);
        size++;
        return columns.Count - 1;
    }

    private Row? Add(Row? row)
    {
        if (row is null || IsFull) return null;
        rows.Add(row);
        size += row.Columns.Length + 2;
        return row;
    }
}
