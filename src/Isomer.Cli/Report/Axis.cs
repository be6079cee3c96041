namespace Isomer.Cli;

/// <summary>A range of values on a range of pixels.</summary>
internal sealed record Axis(double Min, double Max, double FirstPixel, double LastPixel, bool IsLogarithmic = false)
{
    private const int AimedTicks = 6;

    public bool Contains(double value) => value >= Min && value <= Max;

    /// <summary>A value beyond the range lies on its edge.</summary>
    public double PixelOf(double value)
    {
        double share = (Scaled(Math.Clamp(value, Min, Max)) - Scaled(Min)) / (Scaled(Max) - Scaled(Min));
        return FirstPixel + (share * (LastPixel - FirstPixel));
    }

    /// <summary>Round values within the range, at least so far apart.</summary>
    public IEnumerable<double> Ticks(double leastStep)
    {
        if (IsLogarithmic)
        {
            int first = (int)Math.Floor(Math.Log10(Min));
            int decades = (int)Math.Ceiling(Math.Log10(Max)) - first;
            double[] digits = decades <= AimedTicks - 1 ? [1, 3] : [1];
            var powers = Enumerable.Range(first, decades + 1).Select(exponent => Math.Pow(10, exponent));
            return powers.SelectMany(_ => digits, (power, digit) => power * digit).Where(Contains);
        }
        double rough = Math.Max((Max - Min) / AimedTicks, leastStep);
        double magnitude = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step = magnitude * (rough / magnitude) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        double lowest = Math.Ceiling(Min / step);
        return Enumerable.Range(0, AimedTicks + 1).Select(count => (lowest + count) * step).Distinct().Where(Contains);
    }

    private double Scaled(double value) => IsLogarithmic ? Math.Log(value) : value;
}
