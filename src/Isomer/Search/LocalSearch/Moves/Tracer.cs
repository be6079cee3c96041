using Isomer.Collections;
using Isomer.Evaluation;
using Isomer.Modeling;

namespace Isomer.Search;

/// <summary>
/// Walks from a gate that should have another value down to an input that could bring that about, taking a random one
/// of the ways. For a sum of inputs this is the jump of feasibility jump (Luteberget and Sartor 2023).
/// </summary>
internal sealed class Tracer(Evaluator evaluator, SplitMix random)
{
    private const int LongestWalk = 256, EntriesSampled = 4, WorkPerStep = 3, TermsPerUnitOfWork = 2, HighestClimb = 4;

    private readonly Gate[] gates = evaluator.Gates;

    public long Work { get; private set; }

    /// <summary>
    /// An input that this move has not set, or 0, and a value for it. To want a gate's own value is to want any other.
    /// </summary>
    public (int Input, long Value) Trace(int gate, long wanted)
    {
        for (int step = 0; step < LongestWalk && gate != 0; step++)
        {
            Work += WorkPerStep;
            if (gates[gate].Kind == GateKind.Input) return (evaluator.WasSet(gate) ? 0 : gate, wanted);
            (gate, wanted) = StepDown(gate, wanted);
        }
        return (0, 0);
    }

    /// <summary>An input that meets this one in some gate, or 0.</summary>
    public int DrawRelated(int input)
    {
        int gate = input;
        for (int step = 0; step < HighestClimb && gate != 0; step++)
        {
            gate = evaluator.DrawReader(gate, random);
            if (gates[gate].Terms.Length + gates[gate].Operands.Length > 1 && random.Below(4) > 0) break;
        }
        Work += WorkPerStep;
        return Trace(gate, evaluator.ValueOf(gate)).Input;
    }

    private (int Gate, long Wanted) StepDown(int number, long wanted)
    {
        var gate = gates[number];
        long value = evaluator.ValueOf(number), sum = evaluator.SumOf(number);
        switch (gate.Kind)
        {
            case GateKind.Sum or GateKind.Clamp:
                return IntoSum(gate, wanted == value ? 0 : wanted - sum);
            case GateKind.Penalty or GateKind.Distance when wanted < value:
            case GateKind.Within when value == 0:
                return IntoSum(gate, Math.Clamp(sum, gate.Low, gate.High) - sum);
            case GateKind.Within:
                bool falls = gate.High >= GateBuilder.Open || (gate.Low > -GateBuilder.Open && random.NextBool());
                return IntoSum(gate, falls ? gate.Low - 1 - sum : gate.High + 1 - sum);
            case GateKind.SetDistance:
                return IntoSum(gate, Evaluator.Nearest(gate.Set!, sum) - sum);
            case GateKind.Equal:
                return (gate.Operands[0].Variable, gate.Low);
            case GateKind.Lookup:
                bool isDirect = gate.Terms.Length == 1 && wanted != value;
                return IntoSum(gate, isDirect ? NearestEntry(gate.Table!, wanted, sum) - sum : 0);
            case GateKind.Element:
                var chosen = gate.Operands[Math.Clamp(sum, 0, gate.Operands.Length - 1)];
                return chosen.IsConstant || random.Below(3) == 0 ? IntoSum(gate, 0) : Into(chosen, wanted - value);
            case GateKind.Maximum when gate.Terms.Length > 0 && random.Below(4) == 0:
                return IntoSum(gate, wanted - value);
            case GateKind.Maximum:
                var operand = DrawOperand(gate, wanted < value ? value - sum : long.MinValue);
                return Into(operand, wanted == value ? 0 : wanted - sum - evaluator.ValueOf(operand));
            case GateKind.Times:
                return IntoProduct(gate, wanted - value);
            case GateKind.Measure:
                return gate.Operands.Length == 0 ? (0, 0) : Into(gate.Operands[gate.Measure!.Blame(random)], 0);
            default:
                return gate.Operands.Length > 0 ? Into(DrawOperand(gate, long.MinValue), 0) : IntoSum(gate, 0);
        }
    }

    /// <summary>A term that has room to change the sum in the direction of the gap, or any if that is 0.</summary>
    private (int Gate, long Wanted) IntoSum(Gate gate, long gap)
    {
        var terms = gate.Terms;
        if (terms.Length == 0) return (0, 0);
        int place = random.Below(terms.Length);
        for (int tried = 0; tried < terms.Length; tried++)
        {
            var (source, factor) = terms[place];
            long value = evaluator.ValueOf(source);
            bool hasRoom = gap == 0 || value != (gap > 0 == factor > 0 ? gates[source].Max : gates[source].Min);
            if (hasRoom && !evaluator.WasSet(source))
            {
                Work += tried / TermsPerUnitOfWork;
                return Shift(source, factor, gap);
            }
            place = place == 0 ? terms.Length - 1 : place - 1;
        }
        Work += terms.Length / TermsPerUnitOfWork;
        return (0, 0);
    }

    private (int Gate, long Wanted) IntoProduct(Gate gate, long gap)
    {
        int side = gate.Operands[0].IsConstant ? 1 : random.Below(2);
        long other = evaluator.ValueOf(gate.Operands[1 - side]);
        long change = other == 0 || gap == 0 ? 0 : StepFor(gap, other);
        return Into(gate.Operands[side], change);
    }

    private (int Gate, long Wanted) Into(Affine operand, long gap) => Shift(operand.Variable, operand.Scale, gap);

    private (int Gate, long Wanted) Shift(int source, long factor, long gap)
    {
        long wanted = evaluator.ValueOf(source) + (gap == 0 ? 0 : StepFor(gap, factor));
        return (source, Math.Clamp(wanted, gates[source].Min, gates[source].Max));
    }

    /// <summary>The least step that closes a gap.</summary>
    private static long StepFor(long gap, long factor) =>
        factor is 1 or -1 ? gap * factor : ((gap - Math.Sign(gap)) / factor) + (Math.Sign(gap) * Math.Sign(factor));

    /// <summary>An operand that is no constant and has at least some value, if there is one.</summary>
    private Affine DrawOperand(Gate gate, long least)
    {
        var operands = gate.Operands;
        int place = random.Below(operands.Length), tried = 0;
        for (; tried < operands.Length; tried++)
        {
            if (!operands[place].IsConstant && evaluator.ValueOf(operands[place]) >= least) break;
            place = place == 0 ? operands.Length - 1 : place - 1;
        }
        Work += tried / TermsPerUnitOfWork;
        return operands[place];
    }

    private long NearestEntry(long[] table, long wanted, long current)
    {
        long best = current, distance = long.MaxValue;
        for (int i = 0; i < EntriesSampled; i++)
        {
            int position = random.Below(table.Length);
            if (position == current || Math.Abs(table[position] - wanted) >= distance) continue;
            best = position;
            distance = Math.Abs(table[position] - wanted);
        }
        return best;
    }
}
