using Isomer.Tests.Support;

namespace Isomer.Tests.Api;

/// <summary>Draws expressions over three variables, each with a function that gives its value.</summary>
internal sealed class RandomExpressions
{
    public static readonly long[] Values = [-1, 0, 1, 2];

    private readonly Random random;

    public RandomExpressions(Random random)
    {
        this.random = random;
        X = Problem.NewInts(3, Values[0], Values[^1], "x");
    }

    public Problem Problem { get; } = new();

    public IntExpr[] X { get; }

    public static IEnumerable<long[]> Assignments => BruteForce.Assignments([Values, Values, Values]);

    public (IntExpr Expression, Func<long[], long> Value) Number(int depth)
    {
        int index = random.Next(X.Length);
        int constant = random.Between(-2, 3);
        if (depth == 0) return (X[index], v => v[index]);
        var (a, f) = Number(depth - 1);
        var (b, g) = Number(random.Next(depth));
        return random.Next(10) switch
        {
            0 => (a + b, v => f(v) + g(v)),
            1 => (a - constant, v => f(v) - constant),
            2 => ((a * constant) - b, v => (f(v) * constant) - g(v)),
            3 => (a * b, v => f(v) * g(v)),
            4 => (a / (Expr.Abs(b) + 1), v => f(v) / (Math.Abs(g(v)) + 1)),
            5 => (a % 3, v => f(v) % 3),
            6 => (Expr.Min(a, b, constant), v => Math.Min(Math.Min(f(v), g(v)), constant)),
            7 => (Expr.Element([a, b, constant, a], X[index] + 1),
                v => new[] { f(v), g(v), constant, f(v) }[v[index] + 1]),
            8 => (Expr.Max(a, -b), v => Math.Max(f(v), -g(v))),
            _ => Indicator(depth - 1),
        };
    }

    public (BoolExpr Expression, Func<long[], bool> Holds) Condition(int depth)
    {
        if (depth == 0 || random.Chance(0.3)) return Comparison(depth);
        var (p, h) = Condition(depth - 1);
        var (q, k) = Condition(depth - 1);
        return random.Next(6) switch
        {
            0 => (p & q, v => h(v) && k(v)),
            1 => (p | q, v => h(v) || k(v)),
            2 => (p ^ q, v => h(v) ^ k(v)),
            3 => (p == q, v => h(v) == k(v)),
            4 => (p.Implies(q), v => !h(v) || k(v)),
            _ => (!p, v => !h(v)),
        };
    }

    private (IntExpr, Func<long[], long>) Indicator(int depth)
    {
        var (condition, holds) = Condition(depth);
        return (condition, v => holds(v) ? 1 : 0);
    }

    private (BoolExpr, Func<long[], bool>) Comparison(int depth)
    {
        var (a, f) = Number(random.Next(depth + 1));
        var (b, g) = Number(0);
        return random.Next(13) switch
        {
            0 or 1 => (a == b, v => f(v) == g(v)),
            2 or 3 => (a != b, v => f(v) != g(v)),
            4 or 5 => (a < b, v => f(v) < g(v)),
            6 or 7 => (a >= 1, v => f(v) >= 1),
            8 or 9 => (a.In(0, 2), v => f(v) is 0 or 2),
            10 => ((FloatExpr)a * 0.5 > b, v => f(v) * 0.5 > g(v)),
            11 => (true, _ => true),
            _ => (false, _ => false),
        };
    }
}
