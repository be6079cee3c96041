namespace Isomer.Search;

/// <summary>How a sub-model is searched.</summary>
internal enum Tactic
{
    /// <summary>For a strictly better solution, from the values of the base.</summary>
    Repair,

    /// <summary>For any other that is no worse, by the modeller's search.</summary>
    Annotations,

    /// <summary>For any other that is no worse, by dives along its structure or its objective.</summary>
    Dives,

    /// <summary>For any other that is no worse, by giving each decision in turn the value that costs least.</summary>
    Lookahead,

    /// <summary>For any other that is no worse, from the values of the base dealt out anew.</summary>
    Shuffle,

    /// <summary>For a strictly better solution, by branch and cut.</summary>
    Relaxation,
}
