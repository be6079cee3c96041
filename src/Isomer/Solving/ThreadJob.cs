namespace Isomer.Solving;

/// <summary>
/// What a thread is there for. Beside that it has a kernel and copies of the heuristics, which get its time if its job
/// does not apply to the model or gains nothing.
/// </summary>
/// <param name="Thread">Its number, from 0.</param>
/// <param name="Threads">How many threads search freely.</param>
internal readonly record struct ThreadJob(int Thread, int Threads)
{
    /// <summary>The jobs that differ: the first kernel, the relaxation, cores and the heuristics.</summary>
    public const int Specialists = 4;

    public bool IsFirst => Thread == 0;

    public bool HasRelaxation => Thread == Math.Min(1, Threads - 1);

    public bool HasCores => Thread == Math.Min(2, Threads - 1);

    /// <summary>Whether local search and neighbourhoods come first here, as they do on every fourth thread.</summary>
    public bool LeadsHeuristics => Threads > 1 && Thread % Specialists == Math.Min(Specialists, Threads) - 1;

    /// <summary>Whether no other job shares its thread.</summary>
    public bool IsSpecialist => Threads >= Specialists;

    public bool DividesTree(Tuning tuning) =>
        Threads >= tuning.FewestThreadsToDivide && Thread >= Specialists && !LeadsHeuristics;
}
