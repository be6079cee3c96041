using System.Xml.Linq;

namespace Isomer.Benchmarks;

internal sealed record Series(string Name, IReadOnlyList<(double X, double Y)> Points);

/// <summary>A line chart for the docs, written as SVG.</summary>
internal sealed record Plot(string Title, string XLabel, string YLabel, IReadOnlyList<Series> Lines)
{
    private const int Width = 560, Height = 340, Left = 70, Right = 410, Top = 34, Bottom = 290;
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private static readonly string[] Colours =
        ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999"];

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>Writes plots as one picture, in rows of two.</summary>
    public static void Save(string path, params Plot[] plots)
    {
        var picture =
            Shape("svg", ("width", Width * Math.Min(2, plots.Length)), ("height", Height * ((plots.Length + 1) / 2)),
            ("font-family", "sans-serif"), ("font-size", 12));
        picture.Add(Shape("rect", ("width", "100%"), ("height", "100%"), ("fill", "white")));
        foreach (var (index, plot) in plots.Index())
        {
            var panel = Shape("g", ("transform", $"translate({index % 2 * Width} {index / 2 * Height})"));
            panel.Add(plot.Draw());
            picture.Add(panel);
        }
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        File.WriteAllText(path, picture + "\n");
    }

    private static XElement Shape(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));

    private static XElement Text(string text, double x, double y, string anchor, string transform = "rotate(0)")
    {
        var element = Shape("text", ("x", x), ("y", y), ("text-anchor", anchor), ("transform", transform));
        element.Value = text;
        return element;
    }

    private static XElement Polyline(string colour, double width, params IEnumerable<(double X, double Y)> points) =>
        Shape("polyline", ("points", string.Join(' ', points.Select(p => $"{p.X},{p.Y}"))), ("fill", "none"),
            ("stroke", colour), ("stroke-width", width));

    private IEnumerable<XElement> Draw()
    {
        var points = Lines.SelectMany(line => line.Points).ToList();
        var (x, y) = (new Axis([.. points.Select(p => p.X)], LogX, Left, Right),
            new Axis([.. points.Select(p => p.Y)], LogY, Bottom, Top));
        yield return Text(Title, (Left + Right) / 2, 20, "middle");
        yield return Text(XLabel, (Left + Right) / 2, Bottom + 36, "middle");
        yield return Text(YLabel, -(Top + Bottom) / 2, 16, "middle", "rotate(-90)");
        foreach (double tick in x.Ticks)
        {
            yield return Polyline("#dddddd", 1, (x[tick], Top), (x[tick], Bottom));
            yield return Text($"{tick:G6}", x[tick], Bottom + 16, "middle");
        }
        foreach (double tick in y.Ticks)
        {
            yield return Polyline("#dddddd", 1, (Left, y[tick]), (Right, y[tick]));
            yield return Text($"{tick:G6}", Left - 6, y[tick] + 4, "end");
        }
        foreach (var (index, line) in Lines.Index())
        {
            var (colour, row) = (Colours[index % Colours.Length], Top + 8 + (18 * index));
            yield return Polyline(colour, 2, line.Points.Select(p => (x[p.X], y[p.Y])));
            yield return Polyline(colour, 2, (Right + 10, row), (Right + 28, row));
            yield return Text(line.Name, Right + 32, row + 4, "start");
        }
    }

    private sealed class Axis
    {
        private readonly bool isLogarithmic;
        private readonly double low, high, from, to;

        public Axis(double[] values, bool isLogarithmic, double from, double to)
        {
            (this.isLogarithmic, this.from, this.to) = (isLogarithmic, from, to);
            double min = Scale(values.Min()), max = Math.Max(Scale(values.Max()), min + 1e-6), rough = (max - min) / 6;
            double unit = Math.Pow(10, Math.Floor(Math.Log10(rough)));
            double step = isLogarithmic
                ? Math.Ceiling(rough)
                : unit * (rough / unit) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
            (low, high) = (step * Math.Floor(min / step), step * Math.Ceiling(max / step));
            Ticks = [.. Enumerable.Range(0, (int)Math.Round((high - low) / step) + 1)
                .Select(i => isLogarithmic ? Math.Pow(10, low + (i * step)) : low + (i * step))];
        }

        public double[] Ticks { get; }

        public double this[double value] => Math.Round(from + ((Scale(value) - low) / (high - low) * (to - from)), 1);

        private double Scale(double value) => isLogarithmic ? Math.Log10(value) : value;
    }
}
