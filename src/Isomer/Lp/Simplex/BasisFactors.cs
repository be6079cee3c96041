using System.Diagnostics;

namespace Isomer.Lp.Simplex;

/// <summary>The LU factors of the basis B, with the update of Forrest and Tomlin (1972): B = L R⁻¹ U.</summary>
internal sealed class BasisFactors(Effort effort)
{
    public const int MostUpdates = 500;

    private readonly Elimination elimination = new(effort);
    private readonly TriangularSolver lowerSolver = new(effort);
    private readonly TriangularSolver upperSolver = new(effort);
    private readonly SparseLists lowerColumns = new();
    private readonly SparseLists lowerRows = new();
    private readonly SparseLists upperColumns = new();
    private readonly SparseLists upperRows = new();

    // R is a product of row etas, each of which subtracts multiples of other rows from one row.
    private readonly PackedVector etaEntries = new();
    private readonly int[] etaRows = new int[MostUpdates];
    private readonly int[] etaStarts = new int[MostUpdates + 1];

    // Halfway results of the last solves for the entering column and the leaving row, which the update needs.
    private readonly PackedVector spike = new();
    private readonly PackedVector upperInverseRow = new();

    private double[] inverseDiagonal = [];
    private int size;
    private int slacks;
    private int upperOnly;
    private int etas;
    private int updates;
    private int growth;
    private long overhead;

    public int Updates => updates;

    /// <summary>An estimate of the ticks that solves have lost to the updates since the factorisation.</summary>
    public long Overhead => overhead;

    /// <summary>Factorises, and reorders the head. Returns how many dependent columns gave way to slacks.</summary>
    public int Factorise(ScaledMatrix matrix, int[] head, double threshold)
    {
        size = matrix.Rows;
        int dependent = elimination.Run(matrix, head, threshold);
        elimination.Lower.FillColumns(lowerColumns, size, 0);
        elimination.Lower.FillRows(lowerRows, size, 0);
        elimination.Upper.FillColumns(upperColumns, size, 0);
        elimination.Upper.FillRows(upperRows, size, 2);
        inverseDiagonal = elimination.InverseDiagonal;
        lowerSolver.Reset(elimination.Order.AsSpan(0, size), 0);
        upperSolver.Reset(elimination.Order.AsSpan(0, size), MostUpdates);
        slacks = elimination.Slacks;
        upperOnly = elimination.UpperOnly;
        etaEntries.Count = 0;
        etas = 0;
        updates = 0;
        growth = 0;
        overhead = 0;
        effort.Ticks += 200 + 10L * size + 8L * (elimination.Lower.Count + elimination.Upper.Count);
        return dependent;
    }

    /// <summary>Replaces v by B⁻¹ v. For the entering column, it also prepares the update.</summary>
    public void Solve(SparseVector vector, bool entering = false)
    {
        if (!lowerColumns.IsEmpty) lowerSolver.Forward(lowerColumns, null, vector, upperOnly);
        ApplyEtas(vector);
        if (entering) spike.CopyFrom(vector);
        upperSolver.Backward(upperColumns, inverseDiagonal, vector, slacks);
        Observe(vector);
    }

    /// <summary>Replaces v by B⁻ᵀ v. For the leaving position's unit vector, it also prepares the update.</summary>
    public void SolveTransposed(SparseVector vector, bool leaving = false)
    {
        upperSolver.Forward(upperRows, inverseDiagonal, vector, 0);
        if (leaving) upperInverseRow.CopyFrom(vector);
        ApplyEtasTransposed(vector);
        lowerSolver.Backward(lowerRows, null, vector, upperOnly);
        Observe(vector);
    }

    /// <summary>Puts the entering column in the leaving position. The pivot is its solved entry there.</summary>
    public void Update(int position, double pivot)
    {
        Debug.Assert(updates < MostUpdates);
        int removed = upperColumns.Segments[position].Count + upperRows.Segments[position].Count;
        foreach (int row in upperColumns.IndicesOf(position)) upperRows.Remove(row, position);
        foreach (int column in upperRows.IndicesOf(position)) upperColumns.Remove(column, position);
        upperColumns.Segments[position].Count = 0;
        upperRows.Segments[position].Count = 0;

        upperColumns.MakeRoom(position, spike.Count);
        for (int k = 0; k < spike.Count; k++)
        {
            int row = spike.Indices.At(k);
            if (row == position) continue;
            upperColumns.Append(position, row, spike.Values.At(k));
            upperRows.Append(row, position, spike.Values.At(k));
        }
        AddEta(position);
        inverseDiagonal[position] /= pivot;
        upperSolver.MoveToEnd(position);
        updates++;
        growth += spike.Count - removed;
        effort.Ticks += 40 + 10L * removed + 6L * spike.Count + 3L * upperInverseRow.Count;
    }

    public void Transfer(Snapshot snapshot)
    {
        snapshot.Transfer(ref size);
        snapshot.Transfer(ref slacks);
        snapshot.Transfer(ref upperOnly);
        snapshot.Transfer(ref etas);
        snapshot.Transfer(ref updates);
        snapshot.Transfer(ref growth);
        snapshot.Transfer(ref overhead);
        snapshot.Transfer(inverseDiagonal, size);
        snapshot.Transfer(etaRows, etas);
        snapshot.Transfer(etaStarts, etas + 1);
        etaEntries.Transfer(snapshot);
        lowerSolver.Transfer(snapshot);
        upperSolver.Transfer(snapshot);
        lowerColumns.Transfer(snapshot);
        lowerRows.Transfer(snapshot);
        upperColumns.Transfer(snapshot);
        upperRows.Transfer(snapshot);
    }

    private void AddEta(int position)
    {
        double diagonal = 1 / inverseDiagonal[position];
        for (int k = 0; k < upperInverseRow.Count; k++)
        {
            int row = upperInverseRow.Indices.At(k);
            if (row != position) etaEntries.Add(row, -diagonal * upperInverseRow.Values.At(k));
        }
        if (etaEntries.Count == etaStarts[etas]) return;
        etaRows[etas++] = position;
        etaStarts[etas] = etaEntries.Count;
    }

    private void ApplyEtas(SparseVector vector)
    {
        double[] x = vector.Values, values = etaEntries.Values;
        int[] indices = etaEntries.Indices;
        int k = 0;
        for (int eta = 0; eta < etas; eta++)
        {
            double even = 0, odd = 0;
            int end = etaStarts.At(eta + 1);
            for (; k + 1 < end; k += 2)
            {
                even += values.At(k) * x.At(indices.At(k));
                odd += values.At(k + 1) * x.At(indices.At(k + 1));
            }
            if (k < end)
            {
                even += values.At(k) * x.At(indices.At(k));
                k++;
            }
            double sum = even + odd;
            if (Math.Abs(sum) > SparseVector.Negligible) vector.Add(etaRows.At(eta), -sum);
        }
        ChargeEtas(4L * etas + etaEntries.Count * 3L / 4);
    }

    private void ApplyEtasTransposed(SparseVector vector)
    {
        double[] x = vector.Values, values = etaEntries.Values;
        int[] indices = etaEntries.Indices;
        int visited = 0;
        for (int eta = etas - 1; eta >= 0; eta--)
        {
            double value = x.At(etaRows.At(eta));
            if (Math.Abs(value) <= SparseVector.Negligible) continue;
            int start = etaStarts.At(eta), end = etaStarts.At(eta + 1);
            for (int k = start; k < end; k++) vector.Add(indices.At(k), -value * values.At(k));
            visited += end - start;
        }
        ChargeEtas(etas + 2L * visited);
    }

    private void ChargeEtas(long ticks)
    {
        effort.Ticks += ticks;
        overhead += ticks;
    }

    private void Observe(SparseVector vector)
    {
        double share = (double)vector.Count / Math.Max(size, 1);
        vector.Density += 0.1 * (share - vector.Density);
        overhead += (long)(share * Math.Max(growth, 0));
    }
}
