using System.Runtime.InteropServices;
using Isomer.Modeling;

namespace Isomer.FlatZinc;

/// <summary>Evaluates expressions as the parser meets their parts.</summary>
internal sealed class ValueStack
{
    private readonly List<Value> values = [];
    private readonly Stack<int> openLists = [];
    private Value lastRange = Value.Set(new SetOperand(IntSet.Boolean));

    public int Count => values.Count;

    private Span<Value> OpenItems => CollectionsMarshal.AsSpan(values)[openLists.Peek()..];

    public void Push(Value value)
    {
        if (values.Count > Limits.ArrayLength + Limits.Nesting)
            throw new ModelException($"an array has more than {Limits.ArrayLength} items");
        values.Add(value);
    }

    public Value Pop()
    {
        var top = values[^1];
        values.RemoveAt(values.Count - 1);
        return top;
    }

    public void Clear() => values.Clear();

    public void Open()
    {
        if (openLists.Count == Limits.Nesting)
            throw new ModelException($"expressions are nested more than {Limits.Nesting} deep");
        openLists.Push(values.Count);
    }

    public void CloseList() => Close(Value.List([.. OpenItems]));

    public void CloseArray() => Close(Value.Array(OpenItems));

    public void CloseCall()
    {
        CloseList();
        var arguments = Pop().Items;
        Push(Value.Call(Pop().Symbol.Name, arguments));
    }

    public void CloseSet()
    {
        Value[] items = [.. OpenItems];
        if (items.Length > 0 && items.All(item => item is { Kind: ValueKind.Float, IsConstantNumber: true }))
        {
            Close(Value.FloatSet(IntSet.Of(items.Select(item => item.Operand.Offset))));
            return;
        }
        var elements = items.Select(item => item.IsConstantInt
            ? item.Operand.Offset
            : throw item.Mismatch("an element of a set", "an integer"));
        Close(Value.Set(new SetOperand(IntSet.Of(elements))));
    }

    public void CloseRange()
    {
        long max = Pop().Operand.Offset, min = Pop().Operand.Offset;
        // Declarations come in runs with one domain, which can then be one object.
        if (lastRange.SetOperand.Universe.Min != min || lastRange.SetOperand.Universe.Max != max)
            lastRange = Value.Set(new SetOperand(IntSet.Range(min, max)));
        Push(lastRange);
    }

    public void CloseFloatRange()
    {
        double max = Pop().FloatValue, min = Pop().FloatValue;
        Push(Value.FloatSet(Ordinals.Range(min, max)));
    }

    public void ResolveName()
    {
        if (values[^1].Symbol.Value is { Kind: not ValueKind.Name } declared) values[^1] = declared;
    }

    public void ResolveArrayAccess()
    {
        long index = Pop().Operand.Offset;
        string name = values[^1].Symbol.Name;
        ResolveName();
        var array = Pop();
        if (!array.IsArray) throw array.Mismatch($"'{name}'", "an array");
        if (index < 1 || index > array.Length)
            throw new ModelException($"index {index} is outside '{name}', which has {array.Length} items");
        Push(array.ItemAt((int)index - 1));
    }

    private void Close(Value result)
    {
        CollectionsMarshal.SetCount(values, openLists.Pop());
        Push(result);
    }
}
