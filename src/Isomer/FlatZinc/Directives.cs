using Isomer.Modeling;

namespace Isomer.FlatZinc;

/// <summary>A Boolean that must hold, and that a core names if that leaves no solution.</summary>
internal sealed record Assumption(string Name, Constraint Constraint);

/// <summary>Reads the calls that mainly instruct the solver: restart functions and assumptions.</summary>
internal sealed class Directives(ModelBuilder model)
{
    private readonly List<RestartFunction> functions = [];
    private readonly List<(Affine Operand, Constraint Constraint)> assumed = [];
    private readonly List<Symbol> booleans = [];

    public RestartFunction[] RestartFunctions => [.. functions.OrderBy(function => function.Kind)];

    public Assumption[] Assumptions
    {
        get
        {
            if (assumed.Count == 0) return [];
            var names = booleans.ToLookup(symbol => symbol.Value.Operand, symbol => symbol.Name);
            return [.. assumed.Select(entry => new Assumption(NameOf(entry.Operand), entry.Constraint))];

            string NameOf(Affine x) => x.IsConstant ? "false" : names[x].FirstOrDefault($"_{x.Variable}");
        }
    }

    /// <summary>Remembers a name that a core may need.</summary>
    public void Declare(Symbol symbol)
    {
        if (symbol.Value.Kind == ValueKind.Bool) booleans.Add(symbol);
    }

    /// <summary>False if the call is none of these.</summary>
    public bool TryRead(Arguments a)
    {
        if (a.Name == "fzn_assume") Assume(a);
        else if (ReadFunction(a) is { } function) functions.Add(function);
        else return false;
        return true;
    }

    public void Assume(Arguments a)
    {
        a.RequireCount(1);
        foreach (var operand in a.Bools(0).Distinct().Where(operand => operand != Affine.Constant(1)))
        {
            assumed.Add((operand, new Clause(operand.IsTrue) { Line = a.Line }));
            model.Add(assumed[^1].Constraint);
        }
    }

    private static RestartFunction? ReadFunction(Arguments a) => a.Name switch
    {
        "fzn_on_restart_status" => new(RestartFunctionKind.Status, Counted(a, 1).Int(0)),
        "fzn_on_restart_complete" => new(RestartFunctionKind.Complete, Counted(a, 1).Bool(0)),
        "fzn_on_restart_sol_int" => new(RestartFunctionKind.SolutionValue, Counted(a, 2).Int(1)) { Input = a.Int(0) },
        "fzn_on_restart_sol_bool" =>
            new(RestartFunctionKind.SolutionValue, Counted(a, 2).Bool(1)) { Input = a.Bool(0) },
        "fzn_on_restart_last_val_int" => new(RestartFunctionKind.LastValue, Counted(a, 2).Int(1)) { Input = a.Int(0) },
        "fzn_on_restart_last_val_bool" =>
            new(RestartFunctionKind.LastValue, Counted(a, 2).Bool(1)) { Input = a.Bool(0) },
        "fzn_on_restart_uniform_int" => new(RestartFunctionKind.Uniform, Counted(a, 3).Int(2)) { Range = RangeOf(a) },
        _ => null,
    };

    private static Arguments Counted(Arguments a, int count)
    {
        a.RequireCount(count);
        return a;
    }

    private static (long Min, long Max) RangeOf(Arguments a) => a.Constant(0) <= a.Constant(1)
        ? (Limits.Require(a.Constant(0)), Limits.Require(a.Constant(1)))
        : throw new ModelException($"the range of {a.Name} is empty");
}
