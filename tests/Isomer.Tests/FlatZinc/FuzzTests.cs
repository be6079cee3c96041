using System.Text;
using System.Text.RegularExpressions;
using Isomer.Diagnosis;
using Isomer.FlatZinc;
using Isomer.Search;
using Isomer.Solving;
using Isomer.Tests.Floats;
using Isomer.Tests.Support;

namespace Isomer.Tests.FlatZinc;

/// <summary>
/// Damages valid files by seeded mutations. Each must be refused with a line, or else be solved, explained and
/// analysed.
/// </summary>
[TestClass]
public sealed partial class FuzzTests
{
    private const int Turns = 3, LargestAnalysed = 2000;

    // A hang is a run that ignores its time limit; no test measures speed.
    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(1), Patience = TimeSpan.FromMinutes(2);

    private static readonly string[] Extremes =
    [
        "0", "-1", "1", "2", "100000", "2147483648", "-2147483649", "4611686018427387896", "-4611686018427387896", "4611686018427387904",
        "9223372036854775807", "-9223372036854775807", "0.0", "-0.5", "1e308", "-1e308", "5e-324", "1e999", "true", "null", "[]", "{}",
        "1..0", "\"\"", "\"\\ud800\"", "[[[[", "\0", "é",
    ];

    private static readonly string[] Samples =
        [.. Directory.GetFiles(Path.Combine(Sandbox.Repository, "flatzinc-samples")).Order()];

    [TestMethod]
    public void TextIsReadOrRefused() => Fuzz(random => random.Next(3) switch
    {
        0 => File.ReadAllText(
            random.Pick(Array.FindAll(Samples, path => path.EndsWith(".fzn", StringComparison.Ordinal)))),
        1 => WithFloats(random),
        _ => WithoutFloats(random),
    });

    [TestMethod]
    public void JsonIsReadOrRefused() => Fuzz(random => random.Chance(0.5)
        ? JsonTests.EveryForm
        : File.ReadAllText(
            random.Pick(Array.FindAll(Samples, path => path.EndsWith(".json", StringComparison.Ordinal)))));

    private static string WithFloats(Random random)
    {
        var model = new RandomFloatModel(random, random.Between(1, 2), random.Next(2));
        for (int i = 0; i < 4; i++) model.Add(random.Pick(RandomFloatModel.Names));
        return model.FlatZinc(random.Pick("satisfy", $"minimize {model.AnyFloat.Text}",
            $":: goal_hierarchy([max_goal(x0), min_goal({model.AnyFloat.Text})]) satisfy"));
    }

    private static string WithoutFloats(Random random)
    {
        var model = new RandomFlatZinc(random, 4, 2, 2);
        foreach (var (call, holds) in Seeds.Many(3, () => Definitions.Draw(random.Pick(Definitions.Names), model)))
            model.Constrain(call, holds);
        return $"{model.Items}solve {model.RandomAnnotations()} {random.Pick("satisfy", "maximize x0")};";
    }

    private static void Fuzz(Func<Random, string> original)
    {
        int solved = 0, refused = 0;
        Seeds.ForEach(3000, random =>
        {
            byte[] input = Mutate(original(random), random);
            var run = Task.Factory.StartNew(() => Use(input, random), TaskCreationOptions.LongRunning);
            if (Task.WaitAny([run], Patience) < 0 || run.Exception is not null)
                throw new AssertFailedException(
                    $"{run.Exception?.InnerException?.ToString() ?? "no end"}\n{Encoding.UTF8.GetString(input)}");
            (solved, refused) = run.Result ? (solved + 1, refused) : (solved, refused + 1);
        });
        Assert.IsGreaterThan((solved + refused) / 20, Math.Min(solved, refused));
    }

    private static byte[] Mutate(string text, Random random)
    {
        List<string> tokens = [.. Tokens().Matches(text).Select(match => match.Value)];
        for (int count = random.Pick(1, 1, 2, 4); count > 0; count--)
        {
            int at = random.Next(tokens.Count), length = Math.Min(random.Between(1, 8), tokens.Count - 1 - at);
            int number = tokens.FindIndex(at, token => char.IsDigit(token[0]));
            switch (random.Next(8))
            {
                case 0: tokens.RemoveRange(at, length); break;
                case 1: tokens.InsertRange(random.Next(tokens.Count), tokens.GetRange(at, length)); break;
                case 2: tokens[at] = random.Pick(Extremes); break;
                case 3
                    or 4:
                    tokens[at] = random.Pick(tokens.FindAll(token => KindOf(token) == KindOf(tokens[at]))); break;
                default: tokens[number < 0 ? at : number] = random.Pick(Extremes[..17]); break;
            }
        }
        byte[] bytes = Encoding.UTF8.GetBytes(string.Concat(tokens));
        if (random.Chance(0.05)) bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        return random.Chance(0.02) ? bytes[..random.Next(bytes.Length)] : bytes;
    }

    private static int KindOf(string token) =>
        char.IsDigit(token[0]) ? 0 : char.IsLetter(token[0]) ? 1 + token.Length : -token[0];

    /// <summary>False if the input is refused.</summary>
    private static bool Use(byte[] input, Random random)
    {
        var (sources, options) =
            (new SourceMap(), new SolverOptions { FreeSearch = random.Chance(0.5), SolutionLimit = random.Pick(1, 5) });
        FlatZincProblem? problem = null;
        try
        {
            problem = FlatZincReader.Read(new MemoryStream(input), sources);
            using var stop = new CancellationTokenSource(TimeLimit);
            var answer = Solve.With(problem, options, Turns, stop.Token);
            if (problem.Model.Domains.Length > LargestAnalysed || random.Chance(0.8)) return true;
            Assert.IsNotEmpty(Survey.Of(problem, sources));
            if (answer is not { Outcome: SearchOutcome.Exhausted, Solutions: [] }) return true;
            var explanation = new Explanation(problem, sources, options);
            explanation.FindConflict(stop.Token);
            explanation.FindCorrection(stop.Token);
            Assert.IsNotEmpty(explanation.DescribeConflict().Concat(explanation.DescribeCorrection()));
            return true;
        }
        catch (ModelException error) when (error.Line > 0 || problem is not null)
        {
            return false;
        }
    }

    [GeneratedRegex(@"\d+(\.\d+)?([eE][+-]?\d+)?|\w+|""[^""\n]*""|\s+|.")]
    private static partial Regex Tokens();
}
