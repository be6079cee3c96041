namespace Isomer.Engine;

internal static class Tune
{
    public static int Int(string name, int value) => int.TryParse(Environment.GetEnvironmentVariable("T_" + name), out int v) ? v : value;
}
