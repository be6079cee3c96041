namespace Isomer.Search;

/// <summary>
/// Decides whether an enumeration learns from its conflicts. It goes by epochs of equally many solutions, keeps to the
/// way that has taken less work, and tries the other ever more seldom.
/// </summary>
internal sealed class LearningChoice(Tuning tuning)
{
    private const int FirstPause = 2, LongestPause = 256;
    private const double Memory = 0.75;

    // The usual work of an epoch. Backtracking alone starts without any, so it gets the second epoch.
    private double withLearning;
    private double withoutLearning;
    private bool isLearningEpoch = true;
    private long solutions;
    private long epochStart;
    private int epochsSinceTrial;
    private int pause = FirstPause;

    // The work after which this epoch learns. That bounds the loss in a subtree without solutions.
    private double learnsFrom;

    public bool IsOn(long work) => work >= learnsFrom;

    public void OnSolution(long work)
    {
        // The first solution may have taken far more work than the others will.
        if (solutions == 0) epochStart = work;
        solutions++;
        if (solutions % tuning.SolutionsPerEpoch != 0) return;

        bool wasLearningBetter = withLearning < withoutLearning;
        ref double usual = ref isLearningEpoch ? ref withLearning : ref withoutLearning;
        double spent = 1 + work - epochStart;
        usual = usual == 0 ? spent : (Memory * usual) + ((1 - Memory) * spent);
        bool isLearningBetter = withLearning < withoutLearning;
        if (isLearningBetter != wasLearningBetter) pause = FirstPause;

        epochsSinceTrial++;
        bool isTrial = epochsSinceTrial > pause;
        if (isTrial)
        {
            epochsSinceTrial = 0;
            pause = Math.Min(2 * pause, LongestPause);
        }
        isLearningEpoch = isLearningBetter != isTrial;
        epochStart = work;
        learnsFrom = isLearningEpoch ? 0 : work + (tuning.LossWithoutLearning * withLearning);
    }
}
