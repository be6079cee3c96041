using Isomer.Constraints;
using Isomer.Engine;
using Isomer.Lp;
using Isomer.Lp.Simplex;
using Isomer.Modeling;
using Isomer.Presolve;
using Isomer.Tests.Support;

namespace Isomer.Tests.Lp;

/// <summary>Every inference of the relaxation, and its reason, against all solutions of its model.</summary>
[TestClass]
public sealed class ProofTests
{
    [TestMethod]
    [DataRow(30L, false)]
    [DataRow(30L, true)]
    [DataRow(1_000_000_000_000, false)]
    [DataRow(1_000_000_000_000, true)]
    public void ReasonsHoldWhateverTheMultipliers(long largest, bool isDisturbed)
    {
        long fixings = 0, conflicts = 0;
        Seeds.ForEach(150, random =>
        {
            if (Presolver.Run(LinearModels.Integer(random, largest)) is not { Model: var model }) return;
            if (model.Objective!.Cost.IsConstant) return;
            var walk = new Walk(model, random, isDisturbed);
            for (int dive = 0; dive < 12; dive++) walk.Dive();
            fixings += walk.Statistics.Fixings;
            conflicts += walk.Conflicts;
        });
        Assert.IsGreaterThan(100, fixings);
        Assert.IsGreaterThan(100, conflicts);
    }

    [TestMethod]
    [DataRow(new[] { 0.5, 1 / 3.0, -0.75 }, 12.0)]
    [DataRow(new[] { 2.0, -7 }, 1.0)]
    [DataRow(new[] { 77 / 3.0 * (1 + 1e-13), 5 / 7.0 }, 21.0)]
    [DataRow(new[] { Math.PI, Math.E, 1.4142135623731 }, null)]
    public void MultipliersThatAreFractionsGetTheirDenominator(double[] values, double? expected)
    {
        Entry[] multipliers = [.. values.Select((value, row) => new Entry(row, value))];
        Assert.AreEqual(expected, WholeMultipliers.CommonDenominator(multipliers, unit: 1, limit: 1e4));
    }

    /// <summary>Random decisions in a kernel that has the relaxation and nothing else.</summary>
    private sealed class Walk
    {
        private readonly Random random;
        private readonly bool isDisturbed;
        private readonly Kernel kernel = new(Tunings.Shrunk);
        private readonly LpPropagator lp;
        private readonly View[] views;
        private readonly View cost;
        private readonly List<Dictionary<IntVar, long>> solutions;

        public Walk(Model model, Random random, bool isDisturbed)
        {
            this.random = random;
            this.isDisturbed = isDisturbed;
            var encoding = new Encoding(kernel.Store, model);
            lp = ModelRelaxation.Post(kernel, encoding, model, Statistics);
            kernel.Propagate();
            lp.WorkLimit = random.Pick(50, 1_000_000);
            views = [.. Enumerable.Range(0, model.Domains.Length).Select(encoding.View)];
            cost = encoding.View(model.Objective!.Cost);
            solutions = LinearModels.Solutions(model).ConvertAll(BoundsIn);
        }

        public LpStatistics Statistics { get; } = new();

        public int Conflicts { get; private set; }

        private Store Store => kernel.Store;

        public void Dive()
        {
            kernel.Backtrack(0);
            if (solutions.Count == 0 || !Run()) return;
            // A ceiling near some solution's cost gives the reduced costs something to fix.
            var ceiling = cost.AtMost(
                cost.BoundFor(new Atom(cost.Var, random.Pick(solutions)[cost.Var])) + random.Between(-9, 3));
            for (var next = ceiling; !Store.Holds(next) && !Store.Holds(!next) && Decide(next); next = AnyDecision())
                continue;
        }

        private Atom AnyDecision()
        {
            var x = random.Pick(views.Where(view => !Store.IsFixed(view)).DefaultIfEmpty(cost).ToArray());
            var atom = x.AtLeast(random.NextInt64(Store.Min(x), Store.Max(x)) + 1);
            return random.Chance(0.5) ? atom : !atom;
        }

        private bool Decide(Atom atom)
        {
            kernel.Decide(atom);
            return kernel.Propagate() && Run();
        }

        private bool Run()
        {
            int start = Store.TrailLength;
            bool isConsistent = isDisturbed ? ConcludeFromDisturbedDuals() : lp.Propagate(Store);
            for (int position = start; position < Store.TrailLength; position++)
            {
                var change = Store.ChangeAt(position);
                var reason = NewReason();
                kernel.Explainer.ExplainChange(position, change.Claimed, reason);
                Check(reason, position, new Atom(change.Var, change.Claimed));
            }
            if (isConsistent) return kernel.Propagate();
            Conflicts++;
            var conflict = NewReason();
            kernel.Explainer.ExplainConflict(conflict);
            Check(conflict, Store.TrailLength, Store.AtomOf(Lit.False));
            return false;
        }

        private bool ConcludeFromDisturbedDuals()
        {
            lp.TakeBounds(Store);
            bool isInfeasible = lp.Program.SolveFully(1_000_000, default) == LpStatus.Infeasible;
            Entry[] multipliers = [.. isInfeasible ? lp.Program.FarkasRay : lp.Program.Duals()];
            multipliers = random.Chance(0.3)
                ? LinearModels.AnyMultipliers(random, lp.Program)
                : Array.ConvertAll(
                    multipliers, entry => entry with { Value = entry.Value * (0.8 + (0.4 * random.NextDouble())) });
            return lp.Conclude(Store, multipliers, withCost: !isInfeasible);
        }

        private Reason NewReason()
        {
            var nogood = new Nogood();
            nogood.Reset(Store.IdCount);
            return new Reason(Store, nogood);
        }

        private Dictionary<IntVar, long> BoundsIn(long[] solution)
        {
            Dictionary<IntVar, long> bounds = [];
            foreach (var (x, value) in views.Zip(solution))
            {
                bounds[x.Var] = value - x.Offset;
                bounds[-x.Var] = x.Offset - value;
            }
            return bounds;
        }

        private bool Holds(Atom atom, Dictionary<IntVar, long> bounds) =>
            Store.IsEquality(atom.Var, out var owner, out long value)
                ? bounds[owner] == value != atom.Var.IsNegated
                : bounds[atom.Var] >= atom.Bound;

        private void Check(Reason reason, int position, Atom implied)
        {
            Atom[] atoms = [.. reason.Atoms.Span];
            foreach (var atom in atoms) Assert.IsTrue(new Isomer.Engine.Snapshot(Store, position).Holds(atom));
            Assert.IsFalse(solutions.Exists(
                bounds => !Holds(implied, bounds) && Array.TrueForAll(atoms, atom => Holds(atom, bounds))));
        }
    }
}
