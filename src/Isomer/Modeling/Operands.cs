using System.Diagnostics;

namespace Isomer.Modeling;

/// <summary>Walks the operands of constraints on numbers; presolve leaves none on sets and no automaton.</summary>
internal static class Operands
{
    /// <summary>Replaces the list's content with the constraint's variables. Some may repeat, and variable 0 may be among them.</summary>
    public static void CollectVariables(this Constraint constraint, List<int> variables)
    {
        variables.Clear();
        if (constraint is Reifiable reifiable) variables.Add(reifiable.Guard.Variable);
        switch (constraint)
        {
            case Linear linear:
                foreach (var term in linear.Terms) variables.Add(term.Variable);
                break;
            case Clause clause: Add(clause.Conditions); break;
            case Conjunction conjunction: Add(conjunction.Conditions); break;
            case Parity parity: Add(parity.Conditions); break;
            case Membership membership: AddOperands(membership.Operand); break;
            case Arithmetic arithmetic: AddOperands(arithmetic.Left, arithmetic.Right, arithmetic.Result); break;
            case Maximum maximum:
                AddOperands(maximum.Operands);
                AddOperands(maximum.Result);
                break;
            case Element element:
                AddOperands(element.Entries);
                AddOperands(element.Index, element.Result);
                break;
            case AllDifferent distinct: AddOperands(distinct.Operands); break;
            case Cardinality cardinality:
                AddOperands(cardinality.Operands);
                AddOperands(cardinality.Counts);
                break;
            case Table table: AddOperands(table.Operands); break;
            case Lex lex:
                AddOperands(lex.Left);
                AddOperands(lex.Right);
                break;
            case Circuit circuit: AddOperands(circuit.Successors); break;
            case Cumulative cumulative:
                foreach (var job in cumulative.Jobs) AddOperands(job.Start, job.Duration, job.Usage);
                AddOperands(cumulative.Capacity);
                break;
            case FloatSum sum:
                foreach (var term in sum.Terms) AddReals(term.Operand);
                break;
            case FloatMembership membership: AddReals(membership.Operand); break;
            case FloatFunction function: AddReals(function.Left, function.Right, function.Result); break;
            case FloatMaximum maximum: AddReals([.. maximum.Operands, maximum.Result]); break;
            case FloatElement element: AddReals([new(element.Index), .. element.Entries, element.Result]); break;
            default: throw new UnreachableException();
        }

        void Add(Condition[] conditions)
        {
            foreach (var condition in conditions) variables.Add(condition.Variable);
        }

        void AddOperands(params ReadOnlySpan<Affine> operands)
        {
            foreach (var operand in operands)
                if (!operand.IsConstant) variables.Add(operand.Variable);
        }

        void AddReals(params ReadOnlySpan<Real> operands)
        {
            foreach (var operand in operands) AddOperands(operand.Operand);
        }
    }

    /// <summary>The variables that a plan mentions.</summary>
    public static List<int> Variables(this SearchPlan plan)
    {
        List<int> variables = [];
        foreach (var phase in plan.Phases)
        {
            phase.Map(operand =>
            {
                variables.Add(operand.Variable);
                return operand;
            });
        }
        return variables;
    }
}
