using Isomer.Collections;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Lp;

/// <summary>
/// Implied-bound and clique cuts. Each value of a fractional Boolean is tried at the kernel's root, so all propagators
/// and learnt clauses take part in what it implies.
/// </summary>
internal sealed class ProbingCuts(Kernel kernel, LpPropagator lp)
{
    private const double Tolerance = 1e-6, LeastViolation = 1e-3;
    private const int MostProbed = 200, MostCutsPerProbe = 4;

    private readonly RelaxedProgram program = lp.Program;
    private readonly Store store = kernel.Store;
    private readonly List<(double Violation, Row Cut)> implied = [];

    /// <summary>
    /// It stops at a value that fails, which leaves the kernel at its root with a new fact to propagate.
    /// </summary>
    public void Separate(List<Row> cuts, long workLimit)
    {
        // What follows from a narrowed bound is no fact.
        if (store.IsNarrowed && !program.Live.All(HasRootBounds)) return;
        RowGuard[] literals =
        [
            .. program.Live.Where(IsFractionalBoolean)
                .OrderBy(column => Math.Abs(program.Values[column] - 0.5))
                .Take(MostProbed)
                .SelectMany(column => new RowGuard[] { new(column, 1), new(column, 0) }),
        ];
        var excludes = new BitMatrix(literals.Length, literals.Length);
        long end = store.Work + workLimit;
        for (int i = 0; i < literals.Length && store.Work < end; i++)
        {
            if (!TryAssume(literals[i])) break;
            bool isExact = kernel.AreImplicationsExact();
            if (isExact) ReadImpliedBounds(literals[i], cuts);
            for (int j = 0; isExact && j < literals.Length; j++)
            {
                if (j == i || !store.Holds(!AtomOf(literals[j]))) continue;
                excludes[i].Put(j);
                excludes[j].Put(i);
            }
            kernel.Backtrack(0);
        }
        FindCliques(literals, excludes, cuts);
    }

    private bool HasRootBounds(int column) =>
        !lp.IsInKernel(column) || (HasRootMin(lp[column]) && HasRootMin(-lp[column]));

    private bool HasRootMin(ColumnView x) => x.Min(store) == x.RootMin(store);

    private bool IsBoolean(int column) => program.Relaxation.Columns[column].IsWhole
        && program.RootLower[column] == 0 && program.RootUpper[column] == 1;

    private bool IsFractionalBoolean(int column) =>
        IsBoolean(column) && lp.IsInKernel(column) && program.Values[column] is > Tolerance and < 1 - Tolerance
        && lp[column].Min(store) < lp[column].Max(store);

    private Atom AtomOf(RowGuard literal) =>
        literal.Value == 1 ? lp[literal.Column].AtLeast(1) : lp[literal.Column].AtMost(0);

    private double ValueOf(RowGuard literal) =>
        literal.Value == 1 ? program.Values[literal.Column] : 1 - program.Values[literal.Column];

    private bool TryAssume(RowGuard literal)
    {
        kernel.Decide(AtomOf(literal));
        kernel.Statistics.Decisions--;
        if (kernel.Propagate()) return true;
        kernel.Learn();
        return false;
    }

    /// <summary>If the literal raises a bound from l to v, then x ≥ l + (v - l) · literal.</summary>
    private void ReadImpliedBounds(RowGuard literal, List<Row> cuts)
    {
        implied.Clear();
        double weight = ValueOf(literal);
        store.Work += program.Live.Length / 3;
        foreach (int column in program.Live)
        {
            if (column == literal.Column || !lp.IsInKernel(column)) continue;
            Consider(column, 1, program.RootLower[column], lp[column].Min(store));
            Consider(column, -1, -program.RootUpper[column], -lp[column].Max(store));
        }
        cuts.AddRange(implied.OrderByDescending(entry => entry.Violation).Take(MostCutsPerProbe)
            .Select(entry => entry.Cut));

        void Consider(int column, int sign, double atRoot, double bound)
        {
            double gain = bound - atRoot;
            if (!(gain > 0 && gain < Column.ExactLimit)) return;
            double violation = (atRoot + (gain * weight) - (sign * program.Values[column])) / Math.Max(1, gain);
            if (violation < LeastViolation) return;
            bool isWhole = program.Relaxation.Columns[column].IsWhole;
            double side = literal.Value == 1 ? atRoot : bound;
            if (!isWhole) side -= Tolerances.Slack * (Math.Abs(atRoot) + Math.Abs(bound));
            double[] coefficients = [sign, literal.Value == 1 ? -gain : gain];
            var cut = new Row([column, literal.Column], coefficients, side, double.PositiveInfinity)
            {
                Kind = RowKind.ImpliedBound,
                IsWhole = isWhole,
            };
            implied.Add((violation, cut));
        }
    }

    private void FindCliques(RowGuard[] literals, BitMatrix excludes, List<Row> cuts)
    {
        int[] byValue = [.. Enumerable.Range(0, literals.Length).OrderByDescending(i => ValueOf(literals[i]))];
        bool[] isCovered = new bool[literals.Length];
        foreach (int first in byValue.Where(first => !isCovered[first]))
        {
            // A literal and its negation would fill the clique between them.
            var clique = Cliques.Grow([first], byValue, (a, b) => a != (b ^ 1) && excludes[a].Has(b));
            store.Work += literals.Length / 2;
            if (clique.Count < 3 || clique.Sum(i => ValueOf(literals[i])) < 1 + LeastViolation) continue;
            foreach (int member in clique) isCovered[member] = true;
            int[] columns = [.. clique.Select(i => literals[i].Column)];
            double[] signs = [.. clique.Select(i => (2.0 * literals[i].Value) - 1)];
            double side = 1 - signs.Count(sign => sign < 0);
            cuts.Add(new Row(columns, signs, double.NegativeInfinity, side) { Kind = RowKind.Clique, IsWhole = true });
        }
    }
}
