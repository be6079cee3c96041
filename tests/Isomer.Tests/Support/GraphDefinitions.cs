using Call = (string Arguments, System.Func<long[], bool> Holds);

namespace Isomer.Tests.Support;

/// <summary>The part of the <see cref="Definitions"/> for the constraints on graphs.</summary>
internal static class GraphDefinitions
{
    public static void AddTo(Dictionary<string, Func<RandomFlatZinc, Call>> calls)
    {
        calls["isomer_connected"] = m => Draw(m, 0, (graph, _) => graph.IsConnected);
        calls["isomer_dreachable"] = m => Draw(m, 1, (graph, named) => graph.IsDirectedReachable(named[0]));
        calls["isomer_tree"] = m => Draw(m, 0, (graph, _) => graph.IsTree);
        calls["isomer_dtree"] = m => Draw(m, 1, (graph, named) => graph.IsDirectedTree(named[0]));
        calls["isomer_path"] = m => Draw(m, 2, (graph, named) => graph.IsPath(named[0], named[1]));
        calls["isomer_dpath"] = m => Draw(m, 2, (graph, named) => graph.IsDirectedPath(named[0], named[1]));
        calls["isomer_dag"] = m => Draw(m, 0, (graph, _) => graph.IsDag);
    }

    private static Call Draw(RandomFlatZinc model, int namedCount, Func<GraphMeanings, long[], bool> holds)
    {
        var random = model.Random;
        int first = random.Between(-1, 1);
        var nodes = Seeds.Many(random.Pick(0, 1, 2, 2, 3, 3, 3, 4), model.Bool);
        var edges = Seeds.Many(nodes.Length == 0 ? 0 : random.Next(5), model.Bool);
        long[] from = Seeds.Many(edges.Length, () => (long)first + random.Next(nodes.Length));
        int heads = nodes.Length + (random.Chance(0.2) ? 1 : 0);
        long[] to = Seeds.Many(edges.Length, () => (long)first + random.Next(heads));
        var named = Seeds.Many(namedCount, model.Int);
        string text = FormattableString.Invariant($"{first},[{string.Join(',', from)}],[{string.Join(',', to)}],")
            + string.Join(',', [RandomFlatZinc.List(nodes), RandomFlatZinc.List(edges), .. named.Select(x => x.Text)]);
        return (text, Holds);

        bool Holds(long[] values)
        {
            long[] Of(Argument[] list) => Array.ConvertAll(list, item => item.Value(values));
            return holds(GraphMeanings.Of(first, from, to, Of(nodes), Of(edges)), Of(named));
        }
    }
}
