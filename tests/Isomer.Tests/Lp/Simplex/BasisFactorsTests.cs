using Isomer.Lp.Simplex;

namespace Isomer.Tests.Lp.Simplex;

[TestClass]
public sealed class BasisFactorsTests
{
    [TestMethod]
    [DataRow(5, 3)]
    [DataRow(60, 30)]
    [DataRow(150, 2)]
    [DataRow(300, 5)]
    public void SolvesLeaveNoResidualAfterFactorisationsAndUpdates(int size, int rowLength)
    {
        int updates = 0, dependent = 0;
        for (int seed = 0; seed < 3000 / size; seed++)
        {
            var random = new Random(seed);
            var matrix = RandomTableau(random, size, rowLength).Matrix;
            int[] variables = [.. Enumerable.Range(0, 2 * size + seed % 2 * size)];
            random.Shuffle(variables);
            int[] head = variables[..size];
            var factors = new BasisFactors(new Effort());
            dependent += factors.Factorise(matrix, head, 0.1);
            Assert.HasCount(size, head.Distinct());
            var column = Vector(size);
            var row = Vector(size);
            for (int round = 0; round < 30; round++)
            {
                int entering = random.Next(3 * size);
                SolveColumn(matrix, head, factors, entering, column);
                if (column.Count == 0) continue;
                int position = column.Nonzeros.ToArray().MaxBy(i => Math.Abs(column.Values[i]));
                SolveRow(matrix, head, factors, position, row);
                factors.Update(position, column.Values[position]);
                head[position] = entering;
                updates++;
            }
        }
        Assert.IsGreaterThan(100, updates);
        Assert.IsGreaterThan(0, dependent);
    }

    [TestMethod]
    public void ASingularBasisIsRepairedWithSlacks()
    {
        var data = new ProgramData();
        for (int j = 0; j < 3; j++) data.AddColumn(1, 5, 1);
        data.AddRow([0, 1, 2], [1, 2, 3], 9, 9);
        data.AddRow([0, 1, 2], [2, 1, 3], 9, 9);
        data.AddRow([0, 1, 2], [1, 1, 2], 6, 6);
        var tableau = Load(data);
        for (int j = 0; j < 3; j++)
        {
            tableau.Head[j] = j;
            tableau.Position[j] = j;
            tableau.Position[3 + j] = -1;
        }
        tableau.LoadBounds();
        tableau.Factorise();
        tableau.ComputeValues();
        Assert.AreEqual(1, tableau.Troubles);
        int evicted = Enumerable.Range(0, 3).Single(j => tableau.Position[j] < 0);
        Assert.AreEqual(1, tableau.Value[evicted]);
        Assert.AreEqual(9, tableau.Value[0] + 2 * tableau.Value[1] + 3 * tableau.Value[2], 1e-12);
    }

    private static void SolveColumn(ScaledMatrix matrix, int[] head, BasisFactors factors, int variable, SparseVector x)
    {
        x.Clear();
        matrix.AddColumn(variable, 1, x);
        factors.Solve(x, entering: true);
        var residual = Vector(head.Length);
        matrix.AddColumn(variable, -1, residual);
        foreach (int position in x.Nonzeros) matrix.AddColumn(head[position], x.Values[position], residual);
        Assert.IsLessThan(1e-18 * (1 + x.SquaredNorm()), residual.SquaredNorm());
    }

    private static void SolveRow(ScaledMatrix matrix, int[] head, BasisFactors factors, int position, SparseVector y)
    {
        y.Clear();
        y.Add(position, 1);
        factors.SolveTransposed(y, leaving: true);
        double tolerance = 1e-9 * (1 + Math.Sqrt(y.SquaredNorm()));
        foreach (var (i, variable) in head.Index())
        {
            int row = variable - matrix.Columns;
            double product = row < 0 ? matrix.Dot(variable, y.Values, 0) : y.Values[row];
            Assert.AreEqual(i == position ? 1 : 0, product, tolerance);
        }
    }

    private static SparseVector Vector(int size)
    {
        var vector = new SparseVector();
        vector.Reserve(size);
        return vector;
    }

    private static Tableau RandomTableau(Random random, int rows, int rowLength)
    {
        var data = new ProgramData();
        for (int j = 0; j < 2 * rows; j++) data.AddColumn(0, 1, 0);
        for (int i = 0; i < rows; i++)
        {
            // Every tenth row repeats the one before, so that some bases are singular.
            var source = new Random(i % 10 < 2 ? i / 10 : random.Next());
            int[] columns = [.. Enumerable.Range(0, 2 * rowLength).Select(_ => source.Next(2 * rows))];
            data.AddRow(columns, [.. columns.Select(_ => (double)source.Next(-3, 4))], 0, 1);
        }
        return Load(data);
    }

    private static Tableau Load(ProgramData data)
    {
        var tableau = new Tableau(data, new Effort());
        tableau.Extend();
        return tableau;
    }
}
