namespace Isomer.Lp.Simplex;

/// <summary>The bounds of the columns or of the rows.</summary>
internal sealed class BoundList
{
    public double[] Lower = [];
    public double[] Upper = [];

    public int Count { get; private set; }

    /// <summary>How many pairs of bounds have no number between them.</summary>
    public int EmptyRanges { get; private set; }

    public IndexSet Changed { get; } = new();

    public int Add(double lower, double upper)
    {
        RequireNumbers(lower, upper);
        int index = Count++;
        Arrays.Reserve(ref Lower, Count);
        Arrays.Reserve(ref Upper, Count);
        Changed.Reserve(Count);
        Store(index, lower, upper);
        return index;
    }

    public void Set(int index, double lower, double upper)
    {
        Require(index);
        if (Lower[index] == lower && Upper[index] == upper) return;
        RequireNumbers(lower, upper);
        if (IsEmpty(index)) EmptyRanges--;
        Store(index, lower, upper);
        Changed.Add(index);
    }

    /// <summary>Keeps the pairs whose new index is not negative, and forgets which have changed.</summary>
    public void Keep(ReadOnlySpan<int> newIndices)
    {
        Changed.Clear();
        Count = 0;
        EmptyRanges = 0;
        for (int index = 0; index < newIndices.Length; index++)
        {
            if (newIndices[index] >= 0) Store(Count++, Lower[index], Upper[index]);
        }
    }

    public void Require(int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Count);
    }

    private void Store(int index, double lower, double upper)
    {
        Lower[index] = lower;
        Upper[index] = upper;
        if (IsEmpty(index)) EmptyRanges++;
    }

    // The difference of two like infinities is not a number, and fails the comparison too.
    private bool IsEmpty(int index) => !(Upper[index] - Lower[index] >= 0);

    private static void RequireNumbers(double lower, double upper)
    {
        if (double.IsNaN(lower) || double.IsNaN(upper)) throw new ArgumentException("A bound is not a number.");
    }
}
