using Isomer.Engine;

namespace Isomer.Search;

/// <summary>The largest share of the search space that a decision on each variable has removed (Refalo 2004).</summary>
internal sealed class Impacts(Store store, View[] operands)
{
    private readonly double[] greatest = new double[operands.Length];
    private int decided = -1;
    private double logSizeBefore;

    public double this[int operand] => greatest[operand];

    public void ObserveDecision(int operand)
    {
        decided = operand;
        logSizeBefore = LogSize();
    }

    public void ObserveSuccess()
    {
        if (decided >= 0) Record(1 - Math.Exp(LogSize() - logSizeBefore));
    }

    public void ObserveFailure()
    {
        if (decided >= 0) Record(1);
    }

    private void Record(double impact)
    {
        greatest[decided] = Math.Max(greatest[decided], impact);
        decided = -1;
    }

    private double LogSize()
    {
        double sum = 0;
        foreach (var x in operands) sum += Math.Log(store.Size(x.Var));
        return sum;
    }
}
