using Isomer.Search;

namespace Isomer.Solving;

/// <summary>
/// The copies of one heuristic on several threads. They find the gains between them, so each alone would fade too soon;
/// instead each claims the share of the one that does best.
/// </summary>
internal sealed class Copies(int threads)
{
    private readonly double[] shares = new double[threads];

    public IWorker Add(int thread, IWorker worker) => new Copy(shares, thread, worker);

    private sealed class Copy(double[] shares, int thread, IWorker worker) : IWorker
    {
        public double Share
        {
            get
            {
                double own = worker.Share;
                Volatile.Write(ref shares[thread], own);
                return own == 0 ? 0 : shares.Max();
            }
        }

        public long Work => worker.Work;

        public SearchOutcome Run(long budget)
        {
            var outcome = worker.Run(budget);
            if (outcome == SearchOutcome.Retired) Volatile.Write(ref shares[thread], 0);
            return outcome;
        }
    }
}
