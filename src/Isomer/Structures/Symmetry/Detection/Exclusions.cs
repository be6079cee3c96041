using Isomer.Modeling;

namespace Isomer.Structures.Symmetry;

/// <summary>
/// The part of a model's graph that says which value points exclude each other: those of one variable, and those that
/// would make distinct operands equal. Both are written alike, so a symmetry may exchange variables with values, as a
/// rotation of queens does.
/// </summary>
/// <remarks>
/// That each variable has a value need not be said: an image marks as many value points as there are variables with
/// such points, and no two of one variable (Cohen, Jeavons, Jefferson, Petrie and Smith 2006).
/// </remarks>
internal sealed class Exclusions(OperandVertices vertices, PointSpace space, IntSet[] domains)
{
    private readonly int[] pairCounts = new int[domains.Length];
    private readonly bool[] isInLongerList = new bool[domains.Length];
    private readonly List<(long Value, int Vertex)> takers = [];
    private readonly List<int> members = [];

    /// <summary>The operands of a constraint that only keeps named values apart; else null.</summary>
    public static Affine[]? OperandsOf(Constraint constraint, PointSpace space) =>
        constraint is AllDifferent or Linear { Relation: Relation.NotEqual, IsUnconditional: true }
        && ValueUse.ComparedOperands(constraint) is { } operands
        && Array.TrueForAll(operands, space.IsNamed)
            ? operands
            : null;

    public void WriteDistinct(Affine[] operands)
    {
        takers.Clear();
        foreach (var operand in operands)
        {
            if (operands.Length == 2) pairCounts[operand.Variable]++;
            else isInLongerList[operand.Variable] = true;
            foreach (long value in domains[operand.Variable].Values.Select(operand.ValueAt))
                takers.Add((value, vertices.Of(operand.EqualTo(value))));
        }
        takers.Sort();
        for (int i = 0; i < takers.Count; i++)
        {
            members.Add(takers[i].Vertex);
            if (i + 1 == takers.Count || takers[i + 1].Value != takers[i].Value) WriteMembers(isPairwise: false);
        }
    }

    /// <summary>
    /// Comes after the constraints. Where those keep variables apart pair by pair, the values of a variable are too.
    /// </summary>
    public void WriteDomains()
    {
        for (int variable = 1; variable < domains.Length; variable++)
        {
            if (!space.HasValuePoints(variable)) continue;
            var (first, count) = space.BlockOf(variable);
            members.AddRange(Enumerable.Range(first, count));
            WriteMembers(isPairwise: !isInLongerList[variable] && pairCounts[variable] >= count - 1);
        }
    }

    private void WriteMembers(bool isPairwise)
    {
        if (isPairwise || (members is [var first, var second] && first != second))
        {
            for (int i = 0; i < members.Count; i++)
                for (int j = 0; j < i; j++) vertices.Link(members[i], members[j], Kind.Excludes);
        }
        else if (members.Count > 1)
        {
            int atMostOne = vertices.Add(Kind.AtMostOne);
            foreach (int member in members) vertices.Link(atMostOne, member);
        }
        members.Clear();
    }
}
