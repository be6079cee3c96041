using Isomer.Constraints;
using Isomer.Lp;
using Isomer.Lp.Simplex;
using Isomer.Modeling;

namespace Isomer.Presolve;

/// <summary>
/// Optimisation-based bound tightening for integers that lack a bound: the sums together often imply one where no
/// single sum does. The kernel would have to narrow such a variable, and could then prove nothing.
/// </summary>
internal static class LinearBounds
{
    public static void Apply(Workspace workspace, int[] floats, CancellationToken cancellation)
    {
        var variables = workspace.Variables;
        bool IsUnbounded(int variable) => !variables.IsView(variable) && !variables.Domain(variable).IsBounded;
        if (!Enumerable.Range(0, variables.Count).Any(IsUnbounded)) return;

        var relaxation = ModelRelaxation.Build(LinearPart(workspace, floats), workspace.Tuning, cancellation);
        var program = new RelaxedProgram(relaxation, workspace.Tuning);
        var proof = DualProof.For(program);
        long limit = workspace.Tuning.WorkOnUnboundedVariables;
        foreach (int column in program.Live.Where(column => relaxation.Columns[column].Kind == ColumnKind.Integer))
        {
            foreach (int sign in (ReadOnlySpan<int>)[1, -1])
            {
                var x = new Affine(relaxation.Columns[column].Variable, sign, 0);
                if (!variables.Min(variables.Resolve(x)).IsAbsent || program.Work >= limit) continue;
                program.SetCost(new Row([column], [sign], 0, 0));
                var status = program.SolveFully(limit - program.Work, cancellation);
                if (status == LpStatus.Infeasible)
                {
                    variables.IsInfeasible |= proof.TryForm(program.FarkasRay, withCost: false)
                        && proof.SlackUnder(0) < 0;
                    return;
                }
                if (status != LpStatus.Optimal || !proof.TryForm(program.Duals(), withCost: true)) continue;
                double bound = proof.CostBound;
                if (!relaxation.IsWhole) bound = Math.Ceiling(bound - Tolerances.Of(Tolerances.Resolution, bound));
                if (!(Math.Abs(bound) < Column.ExactLimit / 2)) continue;
                variables.Restrict(x, (long)bound, Bound.PlusInfinity);
                if (variables.IsInfeasible) return;
                if (sign > 0) program.SetBounds(column, bound, program.Upper[column]);
                else program.SetBounds(column, program.Lower[column], -bound);
            }
        }
    }

    private static Model LinearPart(Workspace workspace, int[] floats)
    {
        var variables = workspace.Variables;
        List<Constraint> sums = [];
        foreach (var constraint in workspace.Constraints)
        {
            if (constraint is Linear { IsUnconditional: true } linear) sums.Add(workspace.Linears.Resolve(linear));
            if (constraint is FloatSum { IsUnconditional: true } sum)
            {
                var terms =
                    Array.ConvertAll(sum.Terms, term => term with { Operand = term.Operand.Map(variables.Resolve) });
                sums.Add(sum with { Terms = terms });
            }
        }
        IntSet[] domains = [.. Enumerable.Range(0, variables.Count).Select(variables.Domain)];
        var continuous = floats.Select(variable => variables.Resolve(Affine.Of(variable)).Variable).Except([0]);
        return new Model(domains, [.. sums], null, SearchPlan.None, []) { Floats = [.. continuous] };
    }
}
