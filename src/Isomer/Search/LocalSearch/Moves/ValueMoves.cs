using Isomer.Collections;
using Isomer.Evaluation;

namespace Isomer.Search;

/// <summary>
/// Moves on inputs that are in no arrangement: one takes another value, or two that share a constraint swap theirs,
/// which keeps counts and comes close to keeping the loads of bins.
/// </summary>
internal sealed class ValueMoves(Evaluator evaluator, int[] inputs, Tracer tracer, SplitMix random) : OwningMoveSet
{
    private const int Change = 0, MostValuesDrawnEvenly = 32, WorkPerMove = 4;

    private readonly bool[] isOwn = Mark(inputs, evaluator.Gates.Length);

    public override int Kinds => 2;

    public override IEnumerable<int> Inputs => inputs;

    public override Proposal Propose(int kind, double allowance)
    {
        Work += WorkPerMove;
        int input = inputs[random.Below(inputs.Length)];
        bool isMade = kind == Change ? ProposeFor(input, evaluator.ValueOf(input)) : Swap(input);
        return isMade ? Proposal.Made : Proposal.None;
    }

    public override bool ProposeFor(int input, long value)
    {
        var values = evaluator.Gates[input].Set!;
        long current = evaluator.ValueOf(input);
        if (value == current) value = Another(input, current);
        if (value <= values.Min || value >= values.Max || values.IsRange) value = Evaluator.Nearest(values, value);
        else value = value > current ? values.FirstFrom(value) : values.LastUpTo(value);
        evaluator.Set(input, value);
        return value != current;
    }

    private static bool[] Mark(int[] inputs, int gates)
    {
        bool[] isMarked = new bool[gates];
        foreach (int input in inputs) isMarked[input] = true;
        return isMarked;
    }

    /// <summary>In a wide range, each order of magnitude of the step is as likely as any other.</summary>
    private long Another(int input, long current)
    {
        var gate = evaluator.Gates[input];
        long span = gate.Max - gate.Min;
        if (span > MostValuesDrawnEvenly)
        {
            long step = 1 + random.Below(1L << random.Below((int)long.Log2(span) + 1));
            bool rises = current == gate.Min || (current < gate.Max && random.NextBool());
            return rises ? current + step : current - step;
        }
        long value = gate.Min + random.Below(span);
        return value < current ? value : value + 1;
    }

    private bool Swap(int input)
    {
        int other = tracer.DrawRelated(input);
        if (!isOwn[other]) return false;
        long first = evaluator.ValueOf(input), second = evaluator.ValueOf(other);
        if (first == second || !evaluator.Gates[input].Set!.Contains(second)) return false;
        if (!evaluator.Gates[other].Set!.Contains(first)) return false;
        evaluator.Set(input, second);
        evaluator.Set(other, first);
        return true;
    }
}
