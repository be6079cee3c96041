namespace Isomer;

/// <summary>In a not-equal network, when the failure of x = a is taken to show that x = b would fail too.</summary>
public enum DominanceChoice
{
    /// <summary>The solver chooses.</summary>
    Auto,

    /// <summary>Never, and by default such networks get no treatment of their own.</summary>
    Off,

    /// <summary>If all unassigned variables have both values or neither.</summary>
    Symmetry,

    /// <summary>The same, but a neighbour of x may have b alone.</summary>
    AllVariables,

    /// <summary>The same, but only the variables of the refutation are asked.</summary>
    FailureTree,
}

/// <summary>One search algorithm to run alone, on one thread.</summary>
public enum AlgorithmChoice
{
    /// <summary>None: all workers that fit take turns.</summary>
    Auto,

    /// <summary>Clause learning.</summary>
    Kernel,

    /// <summary>The search with value dominance, for not-equal networks.</summary>
    Dominance,

    /// <summary>Chronological backtracking, for binary networks.</summary>
    Backtracking,

    /// <summary>Forward checking, for binary networks.</summary>
    ForwardChecking,

    /// <summary>Full look-ahead, for binary networks.</summary>
    LookAhead,

    /// <summary>Maintaining arc consistency, for binary networks.</summary>
    Mac,
}

/// <summary>How the searches on networks choose a variable.</summary>
public enum BranchingChoice
{
    /// <summary>The solver chooses.</summary>
    Auto,

    /// <summary>The first.</summary>
    InputOrder,

    /// <summary>The one with the fewest values for its degree.</summary>
    DomDeg,

    /// <summary>The one with the fewest values and, of those, the highest degree.</summary>
    Dsatur,
}

/// <summary>How to use symmetry.</summary>
public enum SymmetryChoice
{
    /// <summary>With all methods that fit, within a budget.</summary>
    Auto,

    /// <summary>Not at all.</summary>
    Off,

    /// <summary>With lex constraints for the group of the whole model.</summary>
    Lex,

    /// <summary>With local search in the orbit of each better solution.</summary>
    Greedy,

    /// <summary>With tree search in the orbit of each canonical solution of the symmetric part.</summary>
    Tree,
}

/// <summary>Which improving symmetry the local search in an orbit applies.</summary>
public enum OrbitMoveChoice
{
    /// <summary>The one that improves most.</summary>
    Best,

    /// <summary>The one that moves the fewest points, and of those the best.</summary>
    Smallest,
}

/// <summary>How far penalties are moved toward the lower bound of their sum.</summary>
public enum SoftConsistencyChoice
{
    /// <summary>The solver chooses.</summary>
    Auto,

    /// <summary>Not at all.</summary>
    Off,

    /// <summary>To arc consistency.</summary>
    Ac,

    /// <summary>To directional arc consistency.</summary>
    Dac,

    /// <summary>To full directional arc consistency.</summary>
    Fdac,

    /// <summary>The same, after a first pass along the shortest paths to the first variable.</summary>
    Fdac2,

    /// <summary>To existential directional arc consistency.</summary>
    Edac,

    /// <summary>The same, and at the root to virtual arc consistency.</summary>
    Vac,
}

/// <summary>The order of variables against which the directional consistencies move penalties.</summary>
public enum SoftOrderChoice
{
    /// <summary>Breadth first from a variable of highest degree.</summary>
    BreadthFirst,

    /// <summary>That in which they were made.</summary>
    Input,

    /// <summary>Breadth first from a variable whose farthest neighbour is nearest.</summary>
    Centre,
}

/// <summary>Whether a problem that is a cost function network as a whole gets a search of its own.</summary>
public enum SoftSearchChoice
{
    /// <summary>It does.</summary>
    Auto,

    /// <summary>It does not.</summary>
    Off,
}

/// <summary>When to solve the linear relaxation.</summary>
public enum LpChoice
{
    /// <summary>As often as it pays.</summary>
    Auto,

    /// <summary>Never.</summary>
    Off,

    /// <summary>At every node of the first kernel.</summary>
    On,
}
