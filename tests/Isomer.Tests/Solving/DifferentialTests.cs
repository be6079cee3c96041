using Isomer.Tests.Support;

namespace Isomer.Tests.Solving;

/// <summary>All methods together, on mid-sized structured models, against the plain kernel.</summary>
[TestClass]
public sealed class DifferentialTests
{
    private const int Models = 22, Spares = 5, MixesPerModel = 5;

    private static readonly string[] InEveryFamily = ["optimum", "status", "second goal", "first solution", "kernel"];

    /// <summary>Each family must also have reached the mechanisms, and made the comparisons, that are named.</summary>
    [TestMethod]
    [DataRow(
        Family.ChromaticNumber, "colouring: solutions, cliques, colouring from below, memetic colouring, PartialCol")]
    [DataRow(Family.Colouring, "colouring, symmetry breaking, restarts, probes")]
    [DataRow(Family.SoftConstraints, "cost network: solutions, cores: bounds, symmetry breaking, reductions, count")]
    [DataRow(Family.Covering, "cores: bounds, local search: solutions, kernel: LNS, probes, gap, count")]
    [DataRow(Family.Machines, "symmetry breaking, orbit descent, orbit search, canonical listing, count")]
    [DataRow(Family.Scheduling, "restarts, reductions, recycled literals, kernel: LNS, gap")]
    [DataRow(Family.Tour, "cores: bounds, recycled literals, kernel: LNS, gap, count")]
    public void AnyMixOfMethodsAgreesWithThePlainKernel(Family family, string mechanisms)
    {
        HashSet<string> seen = [];
        var missing = InEveryFamily.Concat(mechanisms.Split(", ")).Except(seen);
        int drawn = 0;
        Seeds.ForEach(Spares * Models, random =>
        {
            // Spare models run only while a mechanism has not been reached.
            drawn++;
            if (drawn % Spares != 0 && !missing.Any()) return;
            var trial = new DifferentialTrial(new StructuredModel(family, random), random, seen);
            for (int mix = 0; mix < MixesPerModel; mix++) trial.RunMix();
        });
        Assert.AreEqual("", string.Join(", ", missing), "these never ran");
    }
}
