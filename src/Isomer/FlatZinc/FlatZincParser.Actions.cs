namespace Isomer.FlatZinc;

// The actions that the grammar calls.
internal partial class FlatZincParser
{
    private readonly TokenStream tokens = null!;
    private readonly ProblemBuilder problem = null!;
    private DeclaredType declared;

    public FlatZincParser(TokenStream tokens, ProblemBuilder problem)
        : this(tokens, TextWriter.Null, TextWriter.Null)
    {
        (this.tokens, this.problem) = (tokens, problem);
        BuildParseTree = false;
        ErrorHandler = new SyntaxErrors(tokens);
    }

    private ValueStack Values { get; } = new();

    private void BeginItem() => problem.Line = tokens.Next.Line;

    private void PushName() => Values.Push(Value.Name(tokens.Previous.Symbol!));

    private void PushInteger() => Values.Push(Value.Int(tokens.Previous.Integer));

    private void PushFloat() => Values.Push(Value.Float(tokens.Previous.Float));

    private void PushString() => Values.Push(Value.String(problem.KeepsSources ? tokens.Previous.Unescaped() : ""));

    private void TakeDomain()
    {
        var domain = Values.Pop();
        if (domain.Kind == ValueKind.FloatSet)
            (declared.Base, declared.Domain) = (BaseType.Float, domain.FloatOrdinals);
        else declared.Domain = domain.Kind == ValueKind.Set
            ? domain.SetOperand.Universe
            : throw domain.Mismatch("a domain", "a set");
    }

    private void TakeOpenIndexSet() => declared.Dimensions++;

    private void TakeIndexSet()
    {
        var indices = Values.Pop();
        declared.Dimensions++;
        declared.IndexSet = indices.Kind == ValueKind.Set
            ? indices.SetOperand.Universe
            : throw indices.Mismatch("an index set", "a range");
    }

    private void EndDeclaration()
    {
        // The stack holds the name, the annotations and perhaps a value.
        Value? assigned = Values.Count == 3 ? Values.Pop() : null;
        var annotations = Values.Pop().Items;
        problem.Declare(Values.Pop().Symbol, declared, assigned, annotations);
    }

    private void EndConstraint()
    {
        var (annotations, arguments) = (Values.Pop().Items, Values.Pop().Items);
        problem.Constrain(Values.Pop().Symbol.Name, arguments, annotations);
    }

    private void EndSolve(Goal goal)
    {
        var objective = goal == Goal.Satisfy ? default : Values.Pop();
        problem.Solve(goal, objective, Values.Pop().Items);
    }
}
