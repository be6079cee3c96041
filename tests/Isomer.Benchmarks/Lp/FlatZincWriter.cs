using System.Globalization;

namespace Isomer.Benchmarks.Lp;

/// <summary>
/// Writes a mixed-integer program as FlatZinc. A row stays in integers if all its parts are integers.
/// </summary>
internal sealed class FlatZincWriter(MpsModel model)
{
    private readonly List<string> variables = [];
    private readonly List<string> constraints = [];
    private readonly HashSet<int> converted = [];

    public void Write(TextWriter output)
    {
        for (int column = 0; column < model.Columns.Length; column++) Declare(column);
        foreach (var row in model.Rows) AddRow(row);
        AddObjective();
        foreach (string variable in variables) output.WriteLine($"var {variable};");
        foreach (string constraint in constraints) output.WriteLine($"constraint {constraint};");
        output.WriteLine("solve minimize objective;");
    }

    private void Declare(int index)
    {
        var column = model.Columns[index];
        bool integral = column.IsInteger;
        double lower = integral ? Math.Ceiling(column.Lower) : column.Lower;
        double upper = integral ? Math.Floor(column.Upper) : column.Upper;
        if (double.IsFinite(lower) && double.IsFinite(upper))
        {
            variables.Add($"{Number(lower, integral)}..{Number(upper, integral)}: x{index}");
            return;
        }
        variables.Add($"{Type(integral)}: x{index}");
        if (double.IsFinite(lower)) constraints.Add($"{Type(integral)}_le({Number(lower, integral)},x{index})");
        if (double.IsFinite(upper)) constraints.Add($"{Type(integral)}_le(x{index},{Number(upper, integral)})");
    }

    private void AddRow(MpsRow row)
    {
        bool integral = IsIntegral(row);
        string[] names = [.. row.Columns.Select(column => Name(column, integral))];
        if (row.Lower == row.Upper)
        {
            AddSum("eq", row.Coefficients, names, row.Upper, integral);
            return;
        }
        if (double.IsFinite(row.Upper)) AddSum("le", row.Coefficients, names, row.Upper, integral);
        if (double.IsFinite(row.Lower)) AddSum("le", row.Coefficients.Select(a => -a), names, -row.Lower, integral);
    }

    private void AddObjective()
    {
        int[] columns = [.. Enumerable.Range(0, model.Columns.Length).Where(j => model.Columns[j].Cost != 0)];
        var row = new MpsRow(columns, [.. columns.Select(j => model.Columns[j].Cost)], -model.Offset, -model.Offset);
        bool integral = IsIntegral(row);
        variables.Add($"{Type(integral)}: objective :: output_var");
        string[] names = [.. columns.Select(column => Name(column, integral)), "objective"];
        AddSum("eq", [.. row.Coefficients, -1], names, row.Upper, integral);
    }

    private void AddSum(string relation, IEnumerable<double> coefficients, string[] names, double side, bool integral)
    {
        string numbers = string.Join(',', coefficients.Select(a => Number(a, integral)));
        string arguments = $"[{numbers}],[{string.Join(',', names)}],{Number(side, integral)}";
        constraints.Add($"{Type(integral)}_lin_{relation}({arguments})");
    }

    private bool IsIntegral(MpsRow row) =>
        row.Columns.All(column => model.Columns[column].IsInteger)
        && row.Coefficients.Append(row.Lower).Append(row.Upper).All(a => double.IsInfinity(a) || double.IsInteger(a));

    /// <summary>An integer column enters a row of floats through a copy.</summary>
    private string Name(int column, bool integral)
    {
        if (integral || !model.Columns[column].IsInteger) return $"x{column}";
        if (converted.Add(column))
        {
            variables.Add($"float: f{column}");
            constraints.Add($"int2float(x{column},f{column})");
        }
        return $"f{column}";
    }

    private static string Type(bool integral) => integral ? "int" : "float";

    private static string Number(double value, bool integral)
    {
        if (value == 0) return integral ? "0" : "0.0";
        string format = integral ? "F0" : double.IsInteger(value) ? "F1" : "R";
        return value.ToString(format, CultureInfo.InvariantCulture).Replace('E', 'e');
    }
}
