using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>
/// A convex quadratic function as Σ weight · (row · x)² + rest · x, where the last entry of x is the number 1.
/// </summary>
/// <param name="Squares">The weights, which are positive, and the rows.</param>
/// <param name="Rest">The linear part and the constant.</param>
/// <param name="LeastPivot">The least ratio of a weight to its diagonal entry. Errors grow by its inverse.</param>
internal sealed record SumOfSquares(List<(double Weight, double[] Row)> Squares, double[] Rest, double LeastPivot)
{
    // An entry that has cancelled to this share of the diagonal is zero.
    private const double Cancelled = 10 * Tolerances.Data;

    /// <summary>
    /// Cholesky's method with diagonal pivoting, on the function's symmetric matrix, which it uses up. Null if the
    /// function is not convex.
    /// </summary>
    public static SumOfSquares? Of(double[][] matrix)
    {
        int one = matrix.Length - 1;
        int[] all = [.. Enumerable.Range(0, matrix.Length)];
        int[] variables = all[..one];
        double[] diagonal = Array.ConvertAll(all, i => matrix[i][i]);
        if (Array.Exists(variables, i => !(diagonal[i] > 0))) return null;
        diagonal[one] = Math.Abs(diagonal[one]) + variables.Max(i => matrix[i][one] * matrix[i][one] / diagonal[i]);

        List<(double, double[])> squares = [];
        double leastPivot = 1;
        double taken = 0;
        while (true)
        {
            int pivot = variables.MaxBy(i => matrix[i][i] / diagonal[i]);
            if (IsZero(pivot, pivot)) break;
            double weight = matrix[pivot][pivot];
            if (!(weight > 0)) return null;
            double[] row = Array.ConvertAll(all, i => IsZero(pivot, i) ? 0 : matrix[pivot][i] / weight);
            foreach (int i in all)
                foreach (int j in all) matrix[i][j] -= weight * row[i] * row[j];
            squares.Add((weight, row));
            leastPivot = Math.Min(leastPivot, weight / diagonal[pivot]);
            taken += weight * row[one] * row[one];
        }
        if (!Array.TrueForAll(variables, i => Array.TrueForAll(variables, j => IsZero(i, j)))) return null;
        double[] rest = Array.ConvertAll(all, i => IsZero(i, one) ? 0 : 2 * matrix[i][one]);
        // The constant is rounded down by what its cancellation may have cost.
        rest[one] = matrix[one][one] - (Cancelled * (diagonal[one] + taken) / leastPivot);
        return new(squares, rest, leastPivot);

        bool IsZero(int i, int j) => Math.Abs(matrix[i][j]) <= Cancelled * Math.Sqrt(diagonal[i] * diagonal[j]);
    }
}
