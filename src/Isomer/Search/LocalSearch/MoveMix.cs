using Isomer.Collections;

namespace Isomer.Search;

/// <summary>
/// A kind of move, alone or as the start of a compound one, and what it has lately done for its work.
/// </summary>
internal sealed class MoveArm(MoveSet set, int kind, bool isCompound)
{
    public MoveSet Set => set;

    public int Kind => kind;

    public bool IsCompound => isCompound;

    public double Yield { get; set; }
}

/// <summary>
/// Shares work among the kinds of move by how far their accepted moves carry the cost, up or down, for their work. That
/// favours whatever keeps the search moving at the present temperature.
/// </summary>
internal sealed class MoveMix
{
    private const double Memory = 0.95, EvenPart = 0.1;

    private MoveArm[] arms;

    public MoveMix(MoveSets moves)
    {
        bool[] choices = moves.CanChain ? [false, true] : [false];
        arms =
        [
            .. from set in moves.Owning.Append<MoveSet>(moves.Aimed)
               from kind in Enumerable.Range(0, set.Kinds)
               from isCompound in choices
               select new MoveArm(set, kind, isCompound),
        ];
    }

    /// <summary>Takes on moves that need no repair.</summary>
    public void Add(MoveSet set) =>
        arms = [.. arms, .. Enumerable.Range(0, set.Kinds).Select(kind => new MoveArm(set, kind, isCompound: false))];

    public static void Reward(MoveArm arm, double distance, long work) =>
        arm.Yield = (Memory * arm.Yield) + (distance / work);

    public MoveArm Draw(SplitMix random)
    {
        const int Grain = 1 << 20;
        double total = 0;
        foreach (var arm in arms) total += arm.Yield;
        double point = (double)random.Below(Grain) / Grain;
        if (point < EvenPart || total == 0) return arms[random.Below(arms.Length)];
        point = total * (point - EvenPart) / (1 - EvenPart);
        foreach (var arm in arms)
        {
            point -= arm.Yield;
            if (point < 0) return arm;
        }
        return arms[^1];
    }
}
