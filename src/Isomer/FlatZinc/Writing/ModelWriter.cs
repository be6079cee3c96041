using System.Text;
using Isomer.Modeling;
using static Isomer.FlatZinc.Literals;

namespace Isomer.FlatZinc;

/// <summary>
/// Writes a model that has not been presolved as FlatZinc with the same solutions and the same search.
/// </summary>
internal sealed class ModelWriter
{
    private readonly Model model;
    private readonly Identifiers identifiers = new();
    private readonly WrittenItems items;
    private readonly OperandWriter operands;
    private readonly ConstraintWriter constraints;

    public ModelWriter(Model model)
    {
        this.model = model;
        items = new WrittenItems(model.Domains.Length);
        operands = new OperandWriter(model, items, identifiers);
        constraints = new ConstraintWriter(operands, items, identifiers);
    }

    /// <summary>It has no byte order mark, and replaces what is no character.</summary>
    public static Encoding Encoding { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    /// <summary>What each solution shows. The names may be any text.</summary>
    public OutputItem[] Outputs { get; init; } = [];

    /// <summary>The modeller's names for constraints, by their position in the model.</summary>
    public IReadOnlyDictionary<int, string> ConstraintNames { get; init; } = new Dictionary<int, string>();

    /// <summary>Those of the constraints that a core may name.</summary>
    public Assumption[] Assumptions { get; init; } = [];

    public void WriteTo(TextWriter output)
    {
        string[] names = identifiers.For(Array.ConvertAll(Outputs, item => item.Name));
        DeclareOutputs(names);
        AddConstraints();
        string solveItem = new SolveItemWriter(model, operands).Write();
        operands.Finish();

        foreach (var (item, name) in Outputs.Zip(names))
            if (item.Name != name) output.Write($"% {name} stands for {Quote(item.Name)}\n");
        items.WriteTo(output);
        output.Write(solveItem);
    }

    private static string TypeOf(Value value) => value.Kind switch
    {
        ValueKind.Bool => "var bool",
        ValueKind.Float => "var float",
        ValueKind.Set => "var set of int",
        ValueKind.FloatSet => "set of float",
        _ => "var int",
    };

    /// <summary>A variable is declared under the name of its output where it can be; the rest refer to it.</summary>
    private void DeclareOutputs(string[] names)
    {
        List<(OutputItem Item, string Name)> referring = [];
        foreach (var (item, name) in Outputs.Zip(names))
        {
            bool isDeclared = item.IndexSets.Length == 0 && operands.TryDeclareOutput(item.Values[0], name);
            if (!isDeclared) referring.Add((item, name));
        }
        foreach (var (item, name) in referring) items.AddDeclaration(DeclarationOf(item, name));
    }

    private string DeclarationOf(OutputItem item, string name)
    {
        var (_, indexSets, values) = item;
        if (indexSets.Length == 0) return $"{TypeOf(values[0])}: {name} :: output_var = {Write(values[0])}";

        // An array of floats may hold integers too, and one of sets of floats the empty set.
        string type = TypeOf(values.OrderBy(value => value.Kind is ValueKind.Int or ValueKind.Set).FirstOrDefault());
        string shape = Call("output_array", List(indexSets.Select(set => Range(set.Min.Value, set.Max.Value))));
        return $"array [{Range(1, values.Length)}] of {type}: {name} :: {shape} = {List(values.Select(Write))}";
    }

    private string Write(Value value) => value.Kind switch
    {
        ValueKind.Bool => operands.Bool(value.Operand.IsTrue),
        ValueKind.Float => operands.Float(value.Real),
        ValueKind.Set => operands.Set(value.SetOperand),
        ValueKind.FloatSet => FloatSet(value.FloatOrdinals),
        _ => operands.Int(value.Operand),
    };

    private void AddConstraints()
    {
        HashSet<Constraint> assumed =
            new(Assumptions.Select(assumption => assumption.Constraint), ReferenceEqualityComparer.Instance);
        foreach (var (position, constraint) in model.Constraints.Index())
        {
            string annotations = AnnotationsOf(constraint, ConstraintNames.GetValueOrDefault(position));
            string[] calls = assumed.Contains(constraint)
                ? [constraints.Assume((Clause)constraint)]
                : constraints.CallsOf(constraint);
            foreach (string call in calls) items.AddConstraint(call + annotations);
        }
        foreach (var function in model.Search.Functions) items.AddConstraint(constraints.Write(function));
    }

    private static string AnnotationsOf(Constraint constraint, string? name) =>
        (constraint.PrefersDomainPropagation ? " :: domain" : "")
        + (constraint.IsMarkedAsymmetric ? " :: isomer_asymmetric" : "")
        + (name is null ? "" : $" :: {Call("mzn_constraint_name", Quote(name))}");
}
