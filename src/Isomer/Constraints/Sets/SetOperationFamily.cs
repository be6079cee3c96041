using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Unions, intersections and differences, as a gate for each element.</summary>
internal sealed class SetOperationFamily : LoweredFamily<SetOperation>
{
    protected override Constraint? Simplify(SetOperation operation, Workspace workspace)
    {
        foreach (var row in SetMembers.Align(operation.Left, operation.Right, operation.Result))
        {
            var left = row[0].IsTrue;
            var right = row[1].IsTrue;
            Reifiable body = operation.Operator switch
            {
                SetOperator.Union => new Clause(left, right),
                SetOperator.Intersection => new Conjunction(left, right),
                SetOperator.Difference => new Conjunction(left, !right),
                SetOperator.SymmetricDifference => new Parity(left, right),
            };
            workspace.Add(body with { Guard = row[2].IsTrue, IsEquivalence = true });
        }
        return null;
    }
}
