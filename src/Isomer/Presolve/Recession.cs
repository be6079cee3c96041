using Isomer.Lp;
using Isomer.Lp.Simplex;
using Isomer.Modeling;

namespace Isomer.Presolve;

/// <summary>
/// Looks for a ray of the recession cone along which the cost falls: a direction in which any solution can move for
/// ever and stay one. The simplex method proposes it, and it is checked against the constraints.
/// </summary>
internal sealed class Recession
{
    private const double LargestStep = 1e9;

    private readonly Model model;
    private readonly HashSet<int> floats;
    private readonly LinearProgram program = new();
    private readonly List<(int[] Variables, double[] Coefficients, bool IsEquation, Linear? Exact)> rows = [];

    private Recession(Model model)
    {
        this.model = model;
        floats = [.. model.Floats];
        for (int variable = 0; variable < model.Domains.Length; variable++)
        {
            var x = Affine.Of(variable);
            program.AddColumn(MayRise(-x) ? double.NegativeInfinity : 0, MayRise(x) ? double.PositiveInfinity : 0, 0);
        }
    }

    /// <summary>Whether the goal of a presolved model is unbounded, provided that it has any solution.</summary>
    public static bool HasImprovingRay(Model model, Tuning tuning, CancellationToken cancellation = default)
    {
        if (model.Objective?.Cost is not { IsConstant: false } cost) return false;
        if (!IsOpenAbove(model, -cost, model.Objective.RealCost.IsOrdinal)) return false;
        var cone = new Recession(model);
        cone.program.SetBounds(cost.Variable, -Math.Sign(cost.Scale), -Math.Sign(cost.Scale));
        foreach (var constraint in model.Constraints) cone.Add(constraint);
        var (lower, upper) = cone.program.Bounds(cost.Variable);
        if (lower == 0 || upper == 0) return false;
        var status = cone.program.Solve(workLimit: tuning.WorkOnUnboundedVariables, cancellation: cancellation);
        return status == LpStatus.Optimal && cone.program.Refine(cancellation: cancellation) && cone.IsRay();
    }

    private static bool IsOpenAbove(Model model, Affine x, bool isFloat) =>
        isFloat ? model.Max(x) == Ordinals.All.Max : model.Max(x).IsAbsent;

    private bool MayRise(Affine x) => IsOpenAbove(model, x, floats.Contains(x.Variable));

    private void Add(Constraint constraint)
    {
        switch (constraint)
        {
            case Linear linear when !linear.Terms.Any(term => floats.Contains(term.Variable)):
                Pin(linear.Guard.Variable);
                bool isEquation = linear.Relation != Relation.AtMost || linear.IsEquivalence;
                AddRow(linear.Terms.Select(term => (term.Variable, (double)term.Coefficient)), isEquation, linear);
                break;
            case FloatSum sum when Array.TrueForAll(sum.Terms, term => IsLinear(term.Operand)):
                Pin(sum.Guard.Variable);
                var terms = sum.Terms.Where(term => !term.Operand.IsConstant).Select(term => (
                    term.Operand.Operand.Variable,
                    term.Coefficient * term.Operand.Operand.Scale / (term.Operand.IsOrdinal
                        ? 1
                        : term.Operand.Divisor)));
                AddRow(terms, sum.Relation == FloatRelation.Equal, null);
                break;
            case Clause { IsUnconditional: true } clause:
                foreach (var (variable, comparison, _) in clause.Conditions)
                    Pin(variable, mayRise: comparison == Comparison.AtLeast, mayFall: comparison == Comparison.AtMost);
                break;
            default:
                List<int> scope = [];
                constraint.CollectVariables(scope);
                foreach (int variable in scope) Pin(variable);
                break;
        }
    }

    private static bool IsLinear(Real x) => x.IsConstant || !x.IsOrdinal || x.Operand is { Scale: 1 or -1, Offset: 0 };

    private void Pin(int variable, bool mayRise = false, bool mayFall = false)
    {
        var (lower, upper) = program.Bounds(variable);
        program.SetBounds(variable, mayFall ? lower : Math.Max(lower, 0), mayRise ? upper : Math.Min(upper, 0));
    }

    private void AddRow(IEnumerable<(int Variable, double Coefficient)> terms, bool isEquation, Linear? exact)
    {
        int[] variables = [.. terms.Select(term => term.Variable)];
        double[] coefficients = [.. terms.Select(term => term.Coefficient)];
        program.AddRow(variables, coefficients, isEquation ? 0 : double.NegativeInfinity, 0);
        rows.Add((variables, coefficients, isEquation, exact));
    }

    /// <summary>Scales the direction until the integers take whole steps, and checks their rows exactly.</summary>
    private bool IsRay()
    {
        double[] steps = [.. Enumerable.Range(0, program.ColumnCount).Select(program.Value)];
        int[] integers = [.. Enumerable.Range(0, steps.Length).Where(variable => !floats.Contains(variable))];
        Entry[] fractions = Array.ConvertAll(integers, variable => new Entry(variable, steps[variable]));
        if (WholeMultipliers.CommonDenominator(fractions, unit: 1, LargestStep) is not { } scale) return false;
        for (int variable = 0; variable < steps.Length; variable++) steps[variable] *= scale;
        foreach (int variable in integers) steps[variable] = Math.Round(steps[variable]);
        if (integers.Any(variable => Math.Abs(steps[variable]) >= Column.ExactLimit)) return false;

        return rows.TrueForAll(row =>
        {
            if (row.Exact is { } linear)
            {
                var change = linear.Terms.Aggregate(
                    Int128.Zero, (sum, term) => sum + Math.BigMul(term.Coefficient, (long)steps[term.Variable]));
                return row.IsEquation ? change == 0 : change <= 0;
            }
            double[] parts = [.. row.Variables.Zip(row.Coefficients, (variable, weight) => weight * steps[variable])];
            return (row.IsEquation ? Math.Abs(parts.Sum()) : parts.Sum()) <= Tolerances.Slack * parts.Sum(Math.Abs);
        });
    }
}
