using System.Globalization;

namespace Isomer.Benchmarks.Lp;

/// <summary>Reads MPS files in the free format, or in the fixed one, whose names may hold spaces.</summary>
internal sealed class MpsReader(bool isFixed)
{
    private static readonly (int Start, int Length)[] FixedFields =
        [(1, 2), (4, 8), (14, 8), (24, 12), (39, 8), (49, 12)];

    private readonly Dictionary<string, Row> rowsByName = [];
    private readonly Dictionary<string, int> columnsByName = [];
    private readonly List<Row> rows = [];
    private readonly List<MpsColumn> columns = [];
    private readonly HashSet<int> bounded = [];
    private bool inIntegers;

    public static MpsModel Read(string path)
    {
        try
        {
            return new MpsReader(isFixed: false).ReadFile(path);
        }
        catch (InvalidDataException)
        {
            return new MpsReader(isFixed: true).ReadFile(path);
        }
    }

    private MpsModel ReadFile(string path)
    {
        string section = "";
        int number = 0;
        foreach (string line in File.ReadLines(path))
        {
            number++;
            if (string.IsNullOrWhiteSpace(line) || line[0] == '*') continue;
            try
            {
                if (char.IsWhiteSpace(line[0])) ReadLine(section, Fields(line));
                else section = line.Split()[0];
            }
            catch (Exception fault) when (fault is FormatException or ArgumentException or IndexOutOfRangeException)
            {
                throw new InvalidDataException($"{path}:{number}: {fault.Message}");
            }
            if (section == "ENDATA") return Build();
        }
        throw new InvalidDataException($"{path}: ENDATA is missing.");
    }

    private string[] Fields(string line)
    {
        if (!isFixed) return line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        string padded = line.PadRight(61);
        return [.. FixedFields.Select(f => padded.Substring(f.Start, f.Length).Trim()).Where(f => f.Length > 0)];
    }

    private void ReadLine(string section, string[] fields)
    {
        switch (section)
        {
            case "ROWS" when fields is ["N" or "L" or "G" or "E", _]:
                rows.Add(new Row(fields[0][0]));
                rowsByName.Add(fields[1], rows[^1]);
                break;
            case "COLUMNS" when fields.Contains("'MARKER'"):
                inIntegers = fields.Contains("'INTORG'");
                break;
            case "COLUMNS":
                ReadEntries(fields);
                break;
            case "RHS":
                foreach (var (row, value) in Pairs(fields)) row.Side = value;
                break;
            case "RANGES":
                foreach (var (row, value) in Pairs(fields)) row.Range = value;
                break;
            case "BOUNDS":
                ReadBound(fields);
                break;
            default:
                throw new FormatException($"This line is not understood in the section {section}.");
        }
    }

    private void ReadEntries(string[] fields)
    {
        if (columnsByName.TryAdd(fields[0], columns.Count))
        {
            columns.Add(new MpsColumn(0, double.PositiveInfinity, 0, inIntegers));
        }
        foreach (var (row, value) in Pairs(fields))
        {
            if (value == 0) continue;
            row.Columns.Add(columnsByName[fields[0]]);
            row.Coefficients.Add(value);
        }
    }

    /// <summary>The rows and numbers of a line, which may begin with a name.</summary>
    private IEnumerable<(Row Row, double Value)> Pairs(string[] fields)
    {
        for (int k = fields.Length % 2; k < fields.Length; k += 2)
        {
            var row = rowsByName.GetValueOrDefault(fields[k])
                ?? throw new FormatException($"No row is named {fields[k]}.");
            yield return (row, Number(fields[k + 1]));
        }
    }

    private void ReadBound(string[] fields)
    {
        bool hasValue = fields.Length == 4 || fields[0] is not ("FR" or "MI" or "PL" or "BV");
        string name = hasValue ? fields[^2] : fields[^1];
        if (!columnsByName.TryGetValue(name, out int index)) throw new FormatException($"No column is named {name}.");
        double value = hasValue ? Number(fields[^1]) : 0;
        if (Math.Abs(value) >= 1e30) value *= double.PositiveInfinity;
        var column = columns[index];
        bounded.Add(index);
        columns[index] = fields[0] switch
        {
            "UP" when value < 0 && column.Lower == 0 => column with { Lower = double.NegativeInfinity, Upper = value },
            "UP" => column with { Upper = value },
            "LO" => column with { Lower = value },
            "FX" => column with { Lower = value, Upper = value },
            "FR" => column with { Lower = double.NegativeInfinity, Upper = double.PositiveInfinity },
            "MI" => column with { Lower = double.NegativeInfinity },
            "PL" => column with { Upper = double.PositiveInfinity },
            "BV" => column with { Lower = 0, Upper = 1, IsInteger = true },
            "UI" => column with { Upper = value, IsInteger = true },
            "LI" => column with { Lower = value, IsInteger = true },
            _ => throw new FormatException($"{fields[0]} is not a kind of bound."),
        };
    }

    private MpsModel Build()
    {
        var objective = rows.Find(row => row.Kind == 'N') ?? new Row('N');
        foreach (var (column, cost) in objective.Columns.Zip(objective.Coefficients))
        {
            columns[column] = columns[column] with { Cost = cost };
        }
        // By the format's custom, an integer column without bounds is binary.
        for (int j = 0; j < columns.Count; j++)
        {
            if (columns[j].IsInteger && !bounded.Contains(j)) columns[j] = columns[j] with { Upper = 1 };
        }
        return new MpsModel([.. columns], [.. rows.Where(row => row.Kind != 'N').Select(Finish)], -objective.Side);
    }

    private static MpsRow Finish(Row row)
    {
        double width = Math.Abs(row.Range ?? (row.Kind == 'E' ? 0 : double.PositiveInfinity));
        bool sideIsUpper = row.Kind == 'L' || (row.Kind == 'E' && row.Range < 0);
        double lower = sideIsUpper ? row.Side - width : row.Side;
        double upper = sideIsUpper ? row.Side : row.Side + width;
        return new MpsRow([.. row.Columns], [.. row.Coefficients], lower, upper);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private sealed record Row(char Kind)
    {
        public List<int> Columns { get; } = [];

        public List<double> Coefficients { get; } = [];

        public double Side { get; set; }

        public double? Range { get; set; }
    }
}
