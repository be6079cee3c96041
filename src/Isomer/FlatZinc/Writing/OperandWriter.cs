using System.Diagnostics;
using Isomer.Modeling;
using static Isomer.FlatZinc.Literals;

namespace Isomer.FlatZinc;

/// <summary>
/// Gives the text of each operand, and declares what that takes. FlatZinc has types and no views, whereas a model has
/// views and no types. So a variable gets the type of its first use, and any other use gets a variable that it defines.
/// </summary>
internal sealed class OperandWriter(Model model, WrittenItems items, Identifiers identifiers)
{
    private const string Introduced = " :: var_is_introduced";

    private readonly HashSet<int> floatVariables = [.. model.Floats];
    private readonly bool[] isDeclared = new bool[model.Domains.Length];
    private readonly Dictionary<Affine, string> integers = [];
    private readonly Dictionary<Condition, string> booleans = [];
    private readonly Dictionary<Real, string> floats = [];

    // By their first members, as a search plan knows a set by its members alone.
    private readonly OrderedDictionary<int, (SetOperand Set, string Name)> sets = [];

    public bool IsFloat(Affine x) => floatVariables.Contains(x.Variable);

    /// <summary>Declares a variable as an output, unless it is a constant or has been declared.</summary>
    public bool TryDeclareOutput(Value value, string identifier)
    {
        const string Shown = " :: output_var";
        if (value.Kind == ValueKind.Set)
        {
            if (IsFixed(value.SetOperand) || sets.ContainsKey(value.SetOperand.FirstMember)) return false;
            DeclareSet(value.SetOperand, identifier, Shown);
            return true;
        }
        int variable = value.Operand.Variable;
        if (variable == 0 || isDeclared[variable]) return false;
        if (value.Kind == ValueKind.Bool) DeclareBool(variable, identifier, Shown);
        else if (value.Kind == ValueKind.Float) DeclareFloat(variable, identifier, Shown);
        else DeclareInt(variable, identifier, Shown);
        return true;
    }

    public string Int(Affine x)
    {
        if (x.IsConstant) return Literals.Int(x.Offset);
        if (integers.TryGetValue(x, out string? known)) return known;
        var plain = Affine.Of(x.Variable);
        if (x == plain && !isDeclared[x.Variable]) return DeclareInt(x.Variable, identifiers.Introduce(), Introduced);

        var values = IntSet.Range(model.Min(x), model.Max(x));
        string name = Introduce(values.IsBounded ? Literals.Set(values) : "int");
        items.AddConstraint(x == plain
            ? Call("bool2int", Bool(x.IsTrue), name)
            : Call("int_lin_eq", Literals.Ints([-x.Scale, 1]), List([Int(plain), name]), Literals.Int(x.Offset)));
        return integers[x] = name;
    }

    public string Ints(IEnumerable<Affine> operands) => List(operands.Select(Int));

    /// <summary>Whether a condition is shorter to write as the negation of its opposite.</summary>
    public bool IsNegative(Condition condition) =>
        model.Domains[condition.Variable].IsBoolean && condition.HoldsAt(0) && !condition.HoldsAt(1);

    public string Bool(Condition condition)
    {
        int variable = condition.Variable;
        bool isBoolean = model.Domains[variable].IsBoolean;
        if (variable == 0 || (isBoolean && condition.HoldsAt(0) == condition.HoldsAt(1)))
            return Literals.Bool(condition.HoldsAt(0));
        bool isNegative = IsNegative(condition);
        if (isBoolean) condition = isNegative ? !Affine.Of(variable).IsTrue : Affine.Of(variable).IsTrue;
        if (booleans.TryGetValue(condition, out string? known)) return known;
        if (isBoolean && !isNegative && !isDeclared[variable])
            return DeclareBool(variable, identifiers.Introduce(), Introduced);

        string name = Introduce("bool");
        items.AddConstraint(isNegative ? Call("bool_not", Bool(!condition), name) : Reified(condition, name));
        return booleans[condition] = name;
    }

    public string Bools(IEnumerable<Condition> conditions) => List(conditions.Select(Bool));

    public string Float(Real x)
    {
        Debug.Assert(x.Divisor is 0 or 1, "only lowering makes fractions");
        if (x.IsConstant) return x.IsOrdinal ? Ordinal(x.Operand.Offset) : Ordinals.Format(x.Value);
        if (floats.TryGetValue(x, out string? known)) return known;
        if (x is { IsOrdinal: true, Operand.Scale: 1 })
            return DeclareFloat(x.Operand.Variable, identifiers.Introduce(), Introduced);

        string name = Introduce("float");
        items.AddConstraint(x.IsOrdinal
            ? Call("float_lin_eq", "[1.0,1.0]", List([Float(-x), name]), "0.0")
            : Call("int2float", Int(x.Operand), name));
        return floats[x] = name;
    }

    public string Floats(IEnumerable<Real> operands) => List(operands.Select(Float));

    public string Set(SetOperand set)
    {
        if (IsFixed(set)) return Literals.Set(set.Universe);
        if (sets.TryGetValue(set.FirstMember, out var known)) return known.Name;
        return DeclareSet(set, identifiers.Introduce(), Introduced);
    }

    /// <summary>
    /// Ties each set to those of its members that were used alone, and declares what nothing has used.
    /// </summary>
    public void Finish()
    {
        foreach (var (set, name) in sets.Values)
        {
            foreach (var (element, member) in set.Members)
            {
                if (isDeclared[member.Variable])
                    items.AddConstraint(Call("set_in_reif", Literals.Int(element), name, Bool(member.IsTrue)));
                isDeclared[member.Variable] = true;
            }
        }
        for (int variable = 1; variable < isDeclared.Length; variable++)
        {
            if (isDeclared[variable]) continue;
            if (floatVariables.Contains(variable)) DeclareFloat(variable, identifiers.Introduce(), Introduced);
            else DeclareInt(variable, identifiers.Introduce(), Introduced);
        }
    }

    /// <summary>
    /// The calls that keep a number out of the gaps of a set, and so within it if it is within its ends.
    /// </summary>
    public static IEnumerable<string> AvoidGaps(string operand, IntSet set) =>
        from gap in set.Complement().Intersect(set.Min, set.Max).Intervals.ToArray()
        select Call("set_in_reif", operand, Range(gap.Min.Value, gap.Max.Value), "false");

    /// <summary>Whether listing the members is not much longer than naming the gaps.</summary>
    public static bool IsShortToList(IntSet set)
    {
        const int MembersPerGap = 16;
        return set.IsBounded && (set.IsRange || set.Count <= (long)MembersPerGap * set.Intervals.Length);
    }

    private static bool IsFixed(SetOperand set) => set.IsConstant || set.Universe.IsEmpty;

    private string Reified(Condition condition, string truth)
    {
        string variable = Int(Affine.Of(condition.Variable));
        string value = Literals.Int(condition.Value);
        return condition.Comparison switch
        {
            Comparison.AtLeast => Call("int_le_reif", value, variable, truth),
            Comparison.AtMost => Call("int_le_reif", variable, value, truth),
            Comparison.Equal => Call("int_eq_reif", variable, value, truth),
            Comparison.NotEqual => Call("int_ne_reif", variable, value, truth),
        };
    }

    private string Introduce(string type)
    {
        string name = identifiers.Introduce();
        items.AddDeclaration($"var {type}: {name}{Introduced}");
        return name;
    }

    private string DeclareInt(int variable, string name, string annotation)
    {
        var domain = model.Domains[variable];
        bool isListed = IsShortToList(domain);
        Declare(variable, isListed ? Literals.Set(domain) : Hull(domain), name, annotation);
        if (!isListed)
            foreach (string call in AvoidGaps(name, domain)) items.AddConstraint(call);
        return integers[Affine.Of(variable)] = name;
    }

    private string Hull(IntSet domain)
    {
        if (domain.Min.IsAbsent && domain.Max.IsAbsent && !model.HasWidenedDomains) return "int";

        // The reader takes the largest number for no end at all, and a lesser one beyond its range for a lost end.
        long beyond = model.HasWidenedDomains ? long.MaxValue - 1 : long.MaxValue;
        return Range(domain.Min.IsAbsent ? -beyond : domain.Min.Value, domain.Max.IsAbsent ? beyond : domain.Max.Value);
    }

    private string DeclareBool(int variable, string name, string annotation)
    {
        Declare(variable, "bool", name, annotation);
        return booleans[Affine.Of(variable).IsTrue] = name;
    }

    private string DeclareFloat(int variable, string name, string annotation)
    {
        var domain = model.Domains[variable];
        string type = domain.IsEmpty ? "1.0..0.0" : FloatSet(domain);
        Declare(variable, domain.SetEquals(Ordinals.All) ? "float" : type, name, annotation);
        return floats[new Real(Affine.Of(variable))] = name;
    }

    private string DeclareSet(SetOperand set, string name, string annotation)
    {
        items.AddVariable(set.FirstMember, $"var set of {Literals.Set(set.Universe)}: {name}{annotation}");
        sets.Add(set.FirstMember, (set, name));
        return name;
    }

    private void Declare(int variable, string type, string name, string annotation)
    {
        isDeclared[variable] = true;
        items.AddVariable(variable, $"var {type}: {name}{annotation}");
    }
}
