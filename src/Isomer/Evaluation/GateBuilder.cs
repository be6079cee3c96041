using System.Diagnostics;
using System.Runtime.InteropServices;
using Isomer.Modeling;

namespace Isomer.Evaluation;

/// <summary>
/// Makes the gates of an <see cref="Evaluator"/>. All operands here are affine in a gate, and not in a variable. It
/// bounds each gate, and throws an <see cref="OverflowException"/> if evaluation might leave 64 bits.
/// </summary>
internal class GateBuilder
{
    /// <summary>Stands for an absent end of a range.</summary>
    public const long Open = 1L << 61;

    private const long LargestValue = 1L << 60;
    private const int MostGates = 4_000_000, WidestEqualitySource = 2048, LongestInlinedSum = 2;

    private readonly List<Gate> gates = [new(GateKind.Sum, 0, 0)];
    private readonly Dictionary<(int Gate, long Low, long High), Affine> comparisons = [];
    private readonly Dictionary<int, Gate> lookupsByHash = [];
    private readonly Dictionary<long[], Gate> lookups = [];

    public IReadOnlyList<Gate> Gates => gates;

    public static Affine Not(Affine truth) => -truth + 1;

    public long Min(Affine x) => At(x, x.Scale > 0 ? gates[x.Variable].Min : gates[x.Variable].Max);

    public long Max(Affine x) => At(x, x.Scale > 0 ? gates[x.Variable].Max : gates[x.Variable].Min);

    /// <summary>False only if the operand never has the value.</summary>
    public bool MayEqual(Affine x, long value) => gates[x.Variable] is { Kind: GateKind.Input, Set: { } values }
        ? x.CanEqual(value, values)
        : value >= Min(x) && value <= Max(x);

    public Affine Input(IntSet values) => Add(new(GateKind.Input, values.Min.Value, values.Max.Value) { Set = values });

    public Affine Total(GateSum sum)
    {
        var gate = Summing(sum);
        if (gate.Terms.Length == 0) return Affine.Constant(gate.Constant);
        if (gate.Terms is [var only] && Math.Abs(only.Coefficient) <= int.MaxValue)
            return new Affine(only.Variable, (int)only.Coefficient, gate.Constant);

        // A maximum with something added, as the end of a task is, takes one gate.
        if (gate.Terms is [var first, var second] && (IsBareMaximum(first) || IsBareMaximum(second)))
        {
            var (maximum, added) = IsBareMaximum(second) ? (second, first) : (first, second);
            var operands = gates[maximum.Variable].Operands;
            return Add(gate with { Kind = GateKind.Maximum, Terms = [added], Operands = operands });
        }
        return Add(gate);
    }

    /// <summary>1 if the sum lies in a range, or else 0.</summary>
    public Affine Within(GateSum sum, long low, long high)
    {
        var gate = Summing(sum, inlines: sum.Terms.Count > 1);
        if (gate.Min >= low && gate.Max <= high) return Affine.Constant(1);
        if (gate.Max < low || gate.Min > high || low > high) return Affine.Constant(0);
        if (gate.Terms is not [var (source, factor)])
            return Add(gate with { Kind = GateKind.Within, Min = 0, Max = 1, Low = low, High = high });
        long first = Math.Max(low, gate.Min) - gate.Constant;
        long last = Math.Min(high, gate.Max) - gate.Constant;
        if (factor < 0) (first, last) = (last, first);
        return Compare(source, IntMath.CeilDiv(first, factor), IntMath.FloorDiv(last, factor));
    }

    public Affine Distance(GateSum sum, long low, long high)
    {
        var gate = Distancing(GateKind.Distance, sum, low, high);
        return gate.Max == 0 ? Affine.Constant(0) : Add(gate);
    }

    /// <summary>The distance from a set, which must not be empty.</summary>
    public Affine Distance(Affine x, IntSet values)
    {
        if (values.IsRange) return Distance(new GateSum(x), Cut(values.Min), Cut(values.Max));
        if (IsAlwaysIn(x, values)) return Affine.Constant(0);
        long farthest = Math.Max(Math.Abs(Min(x)), Math.Abs(Max(x)));
        long member = values.Max >= 0 ? values.FirstFrom(0) : values.Max.Value;
        var gate = Summing(new GateSum(x));
        return Add(gate with { Kind = GateKind.SetDistance, Min = 0, Max = farthest + Math.Abs(member), Set = values });
    }

    /// <summary>Counts the distance of the sum from a range as a violation.</summary>
    public void Require(GateSum sum, long low, long high)
    {
        var gate = Distancing(GateKind.Penalty, sum, low, high);
        if (gate.Max > 0) Add(gate);
    }

    public void Require(Affine x, IntSet values)
    {
        if (values.IsEmpty) Penalise(Affine.Constant(1));
        else if (values.IsRange) Require(new GateSum(x), Cut(values.Min), Cut(values.Max));
        else Penalise(Distance(x, values));
    }

    /// <summary>Counts an operand that is never negative as a violation.</summary>
    public void Penalise(Affine violation) => Require(new GateSum(violation), -Open, 0);

    public void Penalise(Measure measure)
    {
        foreach (var operand in measure.Operands) RequireSafe(operand);
        Penalise(Add(new(GateKind.Measure, 0, Measure.Largest) { Operands = measure.Operands, Measure = measure }));
    }

    public Affine Clamp(Affine x, long low, long high) =>
        Add(Summing(new GateSum(x)) with { Kind = GateKind.Clamp, Min = low, Max = high, Low = low, High = high });

    public Affine Odd(GateSum sum) => Add(Summing(sum) with { Kind = GateKind.Odd, Min = 0, Max = 1 });

    /// <summary>The entry at a position from 0, or the nearest entry. Equal tables are stored once.</summary>
    public Affine Lookup(GateSum position, long[] table)
    {
        var sum = Summing(position);
        if (!lookups.TryGetValue(table, out var lookup))
        {
            lookup = LookupIn(table);
            lookups[table] = lookup;
        }
        return Add(lookup with { Terms = sum.Terms, Constant = sum.Constant });
    }

    /// <summary>The entry at a position from 0, or the nearest entry.</summary>
    public Affine Element(Affine position, Affine[] entries)
    {
        if (Array.TrueForAll(entries, entry => entry.IsConstant))
            return Lookup(new GateSum(position), Array.ConvertAll(entries, entry => entry.Offset));
        return Add(Choosing(position, entries.Min(Min), entries.Max(Max)) with { Operands = entries });
    }

    /// <summary>An element that is clamped to a range, and gets its entries later by <see cref="Complete"/>.</summary>
    public Affine ElementAhead(Affine position, long low, long high) =>
        Add(Choosing(position, low, high) with { LooksAhead = true });

    public void Complete(Affine element, Affine[] entries)
    {
        foreach (var entry in entries) RequireSafe(entry);
        gates[element.Variable] = gates[element.Variable] with { Operands = entries };
    }

    public Affine Maximum(Affine[] operands)
    {
        long floor = operands.Max(Min);
        var highest = operands.MaxBy(Min);
        Affine[] rivals = [highest, .. operands.Where(operand => operand != highest && Max(operand) > floor)];
        if (rivals.Length == 1) return highest;
        return Add(new(GateKind.Maximum, floor, rivals.Max(Max)) { Operands = rivals });
    }

    public Affine Calculate(Operation operation, Affine x, Affine y)
    {
        if (operation == Operation.Times && x.IsConstant) return Total(new GateSum().Add(x.Offset, y));
        if (operation == Operation.Times && y.IsConstant) return Total(new GateSum().Add(y.Offset, x));
        long left = Math.Max(-Min(x), Max(x));
        long right = Math.Max(-Min(y), Max(y));
        var (kind, magnitude) = operation switch
        {
            Operation.Times => (GateKind.Times, IntMath.SaturatingProduct(left, right)),
            Operation.Divide => (GateKind.Divide, left),
            Operation.Power => (GateKind.Power, IntMath.SaturatingPower(Math.Max(left, 1), right)!.Value),
            Operation.Modulo => throw new UnreachableException("presolve restates remainders"),
        };
        bool isNatural = (Min(x) >= 0 && Min(y) >= 0) || (kind == GateKind.Times && x == y);
        return Add(new(kind, isNatural ? 0 : -magnitude, magnitude) { Operands = [x, y] });
    }

    /// <summary>An end of a range, moved in to where no gate's value lies beyond it.</summary>
    protected static long Cut(Bound end) => Math.Clamp(end.Saturated, -Open, Open);

    private static long At(Affine x, long value) => Safe(Math.BigMul(x.Scale, value) + x.Offset);

    private static long Safe(Int128 value) =>
        Int128.Abs(value) <= LargestValue ? (long)value : throw new OverflowException();

    private void RequireSafe(Affine x)
    {
        At(x, gates[x.Variable].Min);
        At(x, gates[x.Variable].Max);
    }

    /// <summary>A lookup that still lacks its position.</summary>
    private Gate LookupIn(long[] table)
    {
        HashCode hash = new();
        hash.AddBytes(MemoryMarshal.AsBytes(table.AsSpan()));
        ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(lookupsByHash, hash.ToHashCode(), out _);
        if (known is null || !known.Table.AsSpan().SequenceEqual(table))
            known = new Gate(GateKind.Lookup, table.Min(), table.Max()) { Table = table, Set = IntSet.Of(table) };
        return known;
    }

    private bool IsBareMaximum(Term term) =>
        term.Coefficient == 1 && gates[term.Variable] is { Kind: GateKind.Maximum, Terms: [], Operands.Length: <= 3 };

    private bool IsAlwaysIn(Affine x, IntSet values)
    {
        var gate = gates[x.Variable];
        var possible = gate.Kind is GateKind.Input or GateKind.Lookup ? gate.Set! : IntSet.Range(gate.Min, gate.Max);
        return possible.IsSubsetOf(values.Preimage(x.Scale, x.Offset));
    }

    private Affine Compare(int source, long low, long high)
    {
        var gate = gates[source];
        var x = Affine.Of(source);
        if (low > high) return Affine.Constant(0);
        if (gate.Max - gate.Min == 1) return low == gate.Max ? x + -gate.Min : -x + gate.Max;
        if (comparisons.TryGetValue((source, low, high), out var known)) return known;
        bool isIndexed = low == high && gate.Max - gate.Min <= WidestEqualitySource && Math.Abs(low) < int.MaxValue / 4;
        var comparison = isIndexed
            ? new Gate(GateKind.Equal, 0, 1) { Operands = [x], Low = low }
            : new Gate(GateKind.Within, 0, 1) { Terms = [new(source, 1)], Low = low, High = high };
        return comparisons[(source, low, high)] = Add(comparison);
    }

    private Gate Choosing(Affine position, long low, long high) =>
        Summing(new GateSum(position)) with { Kind = GateKind.Element, Min = low, Max = high, Low = low, High = high };

    private Gate Distancing(GateKind kind, GateSum sum, long low, long high)
    {
        var gate = Summing(sum);
        long farthest = Math.Max(0, Math.Max(low - gate.Min, gate.Max - high));
        return gate with { Kind = kind, Min = 0, Max = farthest, Low = low, High = high };
    }

    /// <summary>
    /// A gate for a sum, with each gate in it once. Short sums in it are written out, to save a step.
    /// </summary>
    private Gate Summing(GateSum sum, bool inlines = true)
    {
        List<Term> terms = [];
        Int128 constant = sum.Constant;
        foreach (var term in sum.Terms)
        {
            var inner = gates[term.Variable];
            if (!inlines || inner.Kind != GateKind.Sum || inner.Terms.Length > LongestInlinedSum)
            {
                terms.Add(term);
                continue;
            }
            constant += Safe(Math.BigMul(term.Coefficient, inner.Constant));
            foreach (var (source, factor) in inner.Terms) terms.Add(new(source, checked(factor * term.Coefficient)));
        }
        Merge(terms);
        Int128 min = constant, max = constant, magnitude = Int128.Abs(constant);
        foreach (var (source, factor) in terms)
        {
            var atMin = Math.BigMul(factor, gates[source].Min);
            var atMax = Math.BigMul(factor, gates[source].Max);
            min += Int128.Min(atMin, atMax);
            max += Int128.Max(atMin, atMax);
            magnitude = Safe(magnitude + Int128.Max(Int128.Abs(atMin), Int128.Abs(atMax)));
        }
        return new Gate(GateKind.Sum, Safe(min), Safe(max)) { Terms = [.. terms], Constant = Safe(constant) };
    }

    private static void Merge(List<Term> terms)
    {
        terms.Sort((first, second) => first.Variable.CompareTo(second.Variable));
        for (int i = 1; i < terms.Count; i++)
        {
            if (terms[i].Variable != terms[i - 1].Variable) continue;
            terms[i] = terms[i] with { Coefficient = checked(terms[i].Coefficient + terms[i - 1].Coefficient) };
            terms[i - 1] = default;
        }
        terms.RemoveAll(term => term.Coefficient == 0);
    }

    private Affine Add(Gate gate)
    {
        if (gates.Count == MostGates) throw new OverflowException();
        if (Safe(gate.Min) == Safe(gate.Max) && gate.Kind != GateKind.Input && !gate.LooksAhead)
            return Affine.Constant(gate.Min);
        gates.Add(gate);
        return Affine.Of(gates.Count - 1);
    }
}
