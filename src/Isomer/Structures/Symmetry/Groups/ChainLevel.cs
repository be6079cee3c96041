namespace Isomer.Structures.Symmetry;

/// <summary>
/// The subgroup that fixes every point below a base point, with the orbit of that point and its transversal.
/// </summary>
internal sealed class ChainLevel
{
    private readonly Dictionary<int, Step> steps = [];

    public ChainLevel(int degree, int point, Permutation[] generators, Effort effort)
    {
        Point = point;
        Generators = generators;
        Orbit = [point];
        steps[point] = new Step(null, null) { Element = [.. Enumerable.Range(0, degree)] };
        for (int i = 0; i < Orbit.Count; i++)
        {
            foreach (var generator in generators)
            {
                int image = generator[Orbit[i]];
                if (steps.ContainsKey(image)) continue;
                steps[image] = new Step(steps[Orbit[i]], generator);
                Orbit.Add(image);
            }
        }
        effort.Spent += (2L * Orbit.Count * generators.Length) + (degree / 8);
    }

    public int Point { get; }

    /// <summary>The strong generators that belong to the subgroup.</summary>
    public Permutation[] Generators { get; }

    /// <summary>The base point comes first.</summary>
    public List<int> Orbit { get; }

    public bool Reaches(int point) => steps.ContainsKey(point);

    /// <summary>The images of all points under an element that takes the base point to a point of its orbit.</summary>
    public int[] Transversal(int point)
    {
        var step = steps[point];
        if (step.Element is not null) return step.Element;
        Stack<Step> unknown = [];
        for (var link = step; link.Element is null; link = link.Parent!) unknown.Push(link);
        foreach (var link in unknown) link.Element = link.Generator!.Map(link.Parent!.Element!);
        return step.Element!;
    }

    public int[] InverseTransversal(int point)
    {
        var step = steps[point];
        if (step.Inverse is not null) return step.Inverse;
        int[] element = Transversal(point);
        int[] inverse = new int[element.Length];
        for (int i = 0; i < element.Length; i++) inverse[element[i]] = i;
        step.Inverse = inverse;
        return inverse;
    }

    /// <summary>Gives each point the mark of its image under the transversal element of an orbit point.</summary>
    public void Pull(int point, long[] marks, long[] result)
    {
        int[] element = Transversal(point);
        for (int i = 0; i < element.Length; i++) result[i] = marks[element[i]];
    }

    /// <summary>
    /// Whether the coset of an orbit point yields the same images of the marks as that of a lower point.
    /// </summary>
    public bool RepeatsLowerPoint(int point, long[] marks)
    {
        foreach (var generator in Generators)
            if (generator[point] < point && generator.Preserves(marks)) return true;
        return false;
    }

    /// <summary>An edge of the Schreier tree. Its element is computed when first needed.</summary>
    private sealed record Step(Step? Parent, Permutation? Generator)
    {
        public int[]? Element { get; set; }

        public int[]? Inverse { get; set; }
    }
}
