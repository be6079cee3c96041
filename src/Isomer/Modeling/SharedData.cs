namespace Isomer.Modeling;

/// <summary>
/// Immutable data that is derived from the constants of a model, such as the index of a table. Whoever needs a piece
/// first builds it, and all workers and threads of the run then read that one.
/// </summary>
internal sealed class SharedData
{
    private readonly Lock gate = new();
    private readonly Dictionary<(Type, object), object?> pieces = [];

    /// <summary>How many pieces have been built.</summary>
    public int Count => pieces.Count;

    /// <summary>The piece for a key, which must hold all that it depends on. Arrays count by identity.</summary>
    public T Get<T>(object key, Func<T> build)
    {
        lock (gate)
        {
            if (pieces.TryGetValue((typeof(T), key), out object? known)) return (T)known!;
            var piece = build();
            pieces[(typeof(T), key)] = piece;
            return piece;
        }
    }
}
