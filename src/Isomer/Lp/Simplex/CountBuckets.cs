namespace Isomer.Lp.Simplex;

/// <summary>Rows or columns in doubly linked lists by their number of nonzeros.</summary>
internal sealed class CountBuckets
{
    private int[] first = [];
    private int[] next = [];

    // The predecessor, or for the first of a list the complement of its count.
    private int[] previous = [];

    public void Reset(int size)
    {
        Arrays.Reserve(ref first, size + 1);
        Arrays.Reserve(ref next, size);
        Arrays.Reserve(ref previous, size);
        first.AsSpan(0, size + 1).Fill(-1);
    }

    public int First(int count) => first.At(count);

    public int Next(int item) => next.At(item);

    public void Add(int item, int count)
    {
        int successor = first.At(count);
        next.At(item) = successor;
        previous.At(item) = ~count;
        if (successor >= 0) previous.At(successor) = item;
        first.At(count) = item;
    }

    public void Remove(int item)
    {
        int successor = next.At(item), predecessor = previous.At(item);
        if (predecessor >= 0) next.At(predecessor) = successor;
        else first.At(~predecessor) = successor;
        if (successor >= 0) previous.At(successor) = predecessor;
    }
}
