namespace Isomer;

/// <summary>Which of the undecided variables a search takes next. Of equals it takes the first.</summary>
public enum VariableOrdering
{
    /// <summary>The first.</summary>
    InputOrder,

    /// <summary>The one with the fewest values.</summary>
    FirstFail,

    /// <summary>The one with the most values.</summary>
    AntiFirstFail,

    /// <summary>The one with the least lower bound.</summary>
    Smallest,

    /// <summary>The one with the greatest upper bound.</summary>
    Largest,

    /// <summary>The one with the least upper bound.</summary>
    SmallestLargest,

    /// <summary>The one with the greatest lower bound.</summary>
    LargestSmallest,

    /// <summary>The one in the most constraints.</summary>
    Occurrence,

    /// <summary>The one with the fewest values and, of those, in the most constraints.</summary>
    MostConstrained,

    /// <summary>The one with the widest gap between its two least values.</summary>
    MaxRegret,

    /// <summary>The one with the fewest values for its part in conflicts.</summary>
    DomainOverWeightedDegree,

    /// <summary>The one whose decisions have pruned the most.</summary>
    Impact,

    /// <summary>One at random, by the seed.</summary>
    Random,
}

/// <summary>Which of the values of a variable a search tries first.</summary>
public enum ValueOrdering
{
    /// <summary>The least.</summary>
    Min,

    /// <summary>The greatest.</summary>
    Max,

    /// <summary>The median.</summary>
    Median,

    /// <summary>The one nearest to the mean of the bounds.</summary>
    Middle,

    /// <summary>One at random, by the seed.</summary>
    Random,

    /// <summary>The lower half.</summary>
    Split,

    /// <summary>The upper half.</summary>
    ReverseSplit,
}
