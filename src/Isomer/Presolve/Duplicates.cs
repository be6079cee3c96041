using System.Runtime.InteropServices;
using Isomer.Constraints;
using Isomer.Modeling;

namespace Isomer.Presolve;

/// <summary>Drops constraints that are stated twice, and equates the results of those that compute the same thing.</summary>
internal static class Duplicates
{
    /// <summary>Parities stay: one may be the definition of a Boolean, which <see cref="LogicRules"/> keeps unique.</summary>
    public static void Remove(Workspace workspace)
    {
        var constraints = workspace.Constraints;
        HashSet<Constraint> seen = new(new SameBody());
        for (int i = 0, count = constraints.Count; i < count; i++)
        {
            if (constraints[i] is not { } constraint || constraint is Parity || seen.Add(constraint)) continue;
            seen.TryGetValue(constraint, out var first);
            constraints[i] = null;
            if (Link(first!, constraint) is { } link) workspace.Add(link);
        }
    }

    private static Constraint? Link(Constraint first, Constraint second) => (first, second) switch
    {
        (Reifiable { IsEquivalence: true } a, Reifiable b) => LogicRules.Equivalence(a.Guard, b.Guard),
        (Arithmetic a, Arithmetic b) => Linear.Difference(a.Result, b.Result, Relation.Equal),
        (Maximum a, Maximum b) => Linear.Difference(a.Result, b.Result, Relation.Equal),
        (Element a, Element b) => Linear.Difference(a.Result, b.Result, Relation.Equal),
        _ => null,
    };

    /// <summary>Compares constraints but for what they compute: the result of a function, the guard of an equivalence.</summary>
    private sealed class SameBody : IEqualityComparer<Constraint>
    {
        private readonly List<int> scope = [];

        public bool Equals(Constraint? x, Constraint? y) => (x, y) switch
        {
            (Reifiable a, Reifiable b) when a.IsEquivalence != b.IsEquivalence || (!a.IsEquivalence && a.Guard != b.Guard) => false,
            (Linear a, Linear b) => a.Relation == b.Relation && a.Constant == b.Constant && Same(a.Terms, b.Terms),
            (Clause a, Clause b) => Same(a.Conditions, b.Conditions),
            (Membership a, Membership b) => a.Operand == b.Operand && a.Values.SetEquals(b.Values),
            (Arithmetic a, Arithmetic b) => (a.Operation, a.Left, a.Right) == (b.Operation, b.Left, b.Right),
            (Maximum a, Maximum b) => Same(a.Operands, b.Operands),
            (Element a, Element b) => a.Index == b.Index && Same(a.Entries, b.Entries),
            (AllDifferent a, AllDifferent b) => Same(a.Operands, b.Operands),
            (Table a, Table b) => Same(a.Operands, b.Operands) && Same(a.Cells, b.Cells),
            _ => false,
        };

        public int GetHashCode(Constraint constraint) => constraint switch
        {
            Linear linear => HashCode.Combine(Hash(linear.Terms), linear.Constant, GuardHash(linear)),
            Clause clause => HashCode.Combine(Hash(clause.Conditions), GuardHash(clause)),
            Membership member => HashCode.Combine(member.Operand, member.Values.Min, member.Values.Max, GuardHash(member)),
            Arithmetic arithmetic => HashCode.Combine(arithmetic.Left, arithmetic.Right),
            Maximum maximum => Hash(maximum.Operands),
            Element element => HashCode.Combine(element.Index, Hash(element.Entries)),
            _ => ScopeHash(constraint),
        };

        private static bool Same<T>(T[] a, T[] b) where T : IEquatable<T> => a.AsSpan().SequenceEqual(b);

        private static int GuardHash(Reifiable constraint) => constraint.IsEquivalence ? 0 : constraint.Guard.GetHashCode();

        private static int Hash<T>(ReadOnlySpan<T> items) where T : struct
        {
            HashCode hash = default;
            foreach (var item in items) hash.Add(item);
            return hash.ToHashCode();
        }

        private int ScopeHash(Constraint constraint)
        {
            constraint.CollectVariables(scope);
            return Hash<int>(CollectionsMarshal.AsSpan(scope));
        }
    }
}
