using Isomer.Engine;

namespace Isomer.Constraints;

/// <summary>An operand of a large table or lookup, with the values that the data gives it.</summary>
/// <param name="X">The operand.</param>
/// <param name="Values">The values, in ascending order.</param>
/// <param name="Literals">The literal of each, or null if only the operand's bounds are read and narrowed.</param>
internal readonly record struct TableOperand(View X, long[] Values, Lit[]? Literals)
{
    public static TableOperand OnBounds(View x, long[] values) => new(x, values, null);

    /// <summary>Gives the operand literals, and takes all other values from it.</summary>
    public static TableOperand OnValues(Kernel kernel, View x, long[] values)
    {
        var encoded = kernel.Store.Encode(x);
        var literals = new Lit[values.Length];
        Array.Fill(literals, Lit.False);
        foreach (var (value, literal) in encoded)
        {
            int position = Array.BinarySearch(values, value);
            if (position >= 0) literals[position] = literal;
            else kernel.AddClause(!literal);
        }
        return new(x, values, literals);
    }

    /// <summary>The atom that leaves only the values after a position.</summary>
    public Atom Above(int position) => X.AtLeast(Values[position] + 1);

    /// <summary>The atom that leaves only the values before a position.</summary>
    public Atom Below(int position) => X.AtMost(Values[position] - 1);

    /// <summary>
    /// The positions, end excluded, of the values that the lower bound passed on its way to a needed one. The reason
    /// gets the bound that had ruled out those before them.
    /// </summary>
    public (int Start, int End) PassedByMin(Atom needed, Snapshot then, Reason reason)
    {
        int end = Values.CountBelow(X.BoundFor(needed));
        int start = Math.Min(end, Values.CountBelow(then.Min(X)));
        if (start > 0) reason.Add(Above(start - 1));
        return (start, end);
    }

    /// <summary>The same for the upper bound.</summary>
    public (int Start, int End) PassedByMax(Atom needed, Snapshot then, Reason reason)
    {
        int start = Values.CountBelow(1 - (-X).BoundFor(needed));
        int end = Math.Max(start, Values.CountBelow(then.Max(X) + 1));
        if (end < Values.Length) reason.Add(Below(end));
        return (start, end);
    }

    /// <summary>The positions, end excluded, of the values from one bound to another.</summary>
    public (int Start, int End) Between(long min, long max) => (Values.CountBelow(min), Values.CountBelow(max + 1));

    /// <summary>Whether the operand was fixed, with the position of its value, or a negative one.</summary>
    public bool WasFixed(Store store, Snapshot then, out int position)
    {
        position = -1;
        if (!store.IsFixed(X)) return false;
        var (first, second) = store.ValueAtoms(X);
        position = Array.BinarySearch(Values, store.Min(X));
        return then.Holds(first) && then.Holds(second);
    }

    public void CiteValue(Store store, Reason reason)
    {
        var (first, second) = store.ValueAtoms(X);
        reason.Add(first);
        if (second != first) reason.Add(second);
    }
}
