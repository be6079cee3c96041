using System.Runtime.InteropServices;

namespace Isomer.Structures.Symmetry;

/// <summary>A permutation, stored as the points that it moves, in ascending order, and their images.</summary>
internal sealed class Permutation : IEquatable<Permutation>
{
    /// <summary>Takes over both arrays, which may be in any order.</summary>
    public Permutation(int[] moved, int[] images)
    {
        Array.Sort(moved, images);
        Moved = moved;
        Images = images;
    }

    public int[] Moved { get; }

    public int[] Images { get; }

    public bool IsIdentity => Moved.Length == 0;

    public bool IsInvolution => Enumerable.Range(0, Moved.Length).All(i => this[Images[i]] == Moved[i]);

    public int this[int point]
    {
        get
        {
            int index = Moved.AsSpan().BinarySearch(point);
            return index >= 0 ? Images[index] : point;
        }
    }

    public static Permutation Of(int[] images) => Of(Enumerable.Range(0, images.Length), point => images[point]);

    /// <summary>The permutation that a function makes of some distinct points.</summary>
    public static Permutation Of(IEnumerable<int> points, Func<int, int> image)
    {
        List<int> moved = [], images = [];
        foreach (int point in points)
        {
            int target = image(point);
            if (target == point) continue;
            moved.Add(point);
            images.Add(target);
        }
        return new([.. moved], [.. images]);
    }

    public static Permutation Swapping(int[] first, int[] second) => new([.. first, .. second], [.. second, .. first]);

    /// <summary>This permutation followed by another.</summary>
    public Permutation Then(Permutation next) =>
        Of(Moved.Concat(next.Moved.Where(point => this[point] == point)), point => next[this[point]]);

    /// <summary>The same cycles, with each point replaced by its image under another permutation.</summary>
    public Permutation ConjugateBy(Permutation other) => new(other.Map(Moved), other.Map(Images));

    public int[] Map(int[] points) => Array.ConvertAll(points, point => this[point]);

    /// <summary>The action on the points below a count, which it must map to each other.</summary>
    public Permutation Restrict(int degree)
    {
        int index = Moved.AsSpan().BinarySearch(degree);
        int count = index < 0 ? ~index : index;
        return count == Moved.Length ? this : new(Moved[..count], Images[..count]);
    }

    /// <summary>Whether each point has the same mark as its image.</summary>
    public bool Preserves(ReadOnlySpan<long> marks)
    {
        for (int i = 0; i < Moved.Length; i++)
            if (marks[Moved[i]] != marks[Images[i]]) return false;
        return true;
    }

    public bool Equals(Permutation? other) =>
        other is not null && Moved.AsSpan().SequenceEqual(other.Moved) && Images.AsSpan().SequenceEqual(other.Images);

    public override bool Equals(object? obj) => Equals(obj as Permutation);

    public override int GetHashCode()
    {
        var hash = new HashCode();
        hash.AddBytes(MemoryMarshal.AsBytes(Images.AsSpan()));
        return hash.ToHashCode();
    }
}
