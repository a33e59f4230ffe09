using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using SystemicRisk.Sources;

namespace SystemicRisk.Benchmarks.Mistakes;

/// <summary>A delimited file as an operator has it in a spreadsheet, to make mistakes in.</summary>
internal sealed partial class Sheet
{
    private readonly char _separator;
    private readonly string[] _header;

    public Sheet(string path)
    {
        using ZipArchive? zip = path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase) ? ZipFile.OpenRead(path) : null;
        using var reader = new StreamReader(zip?.Entries[0].Open() ?? File.OpenRead(path), Encoding.Latin1);
        string[] lines = reader.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        Name = Path.GetFileName(zip is null ? path : Path.ChangeExtension(path, ".txt"));
        _separator = lines[0].Contains('^') ? '^' : ',';
        string[] Cells(string line) => _separator == ',' && line.Contains('"') ? UnquotedComma().Split(line) : line.Split(_separator);
        (_header, Rows) = (Cells(lines[0]), [.. lines.Skip(1).Select(Cells)]);
    }

    public string Name { get; set; }

    public List<string[]> Rows { get; }

    public IReadOnlyList<string> Header => _header;

    public int this[string column] => Array.IndexOf(_header, column);

    /// <summary>From 2019-09-30, 20190930 or 2019:Q3; null for anything else.</summary>
    public static Quarter? QuarterOf(string date) =>
        DateOnly.TryParseExact(date, ["yyyy-MM-dd", "yyyyMMdd"], out var day) ? Quarter.Of(day) : Quarter.TryParse(date.Replace(":", ""), out var quarter) ? quarter : null;

    public double Number(string[] row, string column) => this[column] < row.Length && double.TryParse(row[this[column]], out double value) ? value : double.NaN;

    /// <summary>Changes the cells that hold numbers, in every column of these names.</summary>
    public void Change(IEnumerable<string[]> rows, IReadOnlyCollection<string> columns, Func<double, double> change)
    {
        int[] chosen = [.. Enumerable.Range(0, _header.Length).Where(index => columns.Contains(_header[index]))];
        foreach (string[] row in rows)
        {
            foreach (int index in chosen.Where(index => index < row.Length && double.TryParse(row[index], out _)))
            {
                row[index] = change(double.Parse(row[index])).ToString(_separator == '^' ? "0" : "0.##########");
            }
        }
    }

    public byte[] Bytes() => Encoding.Latin1.GetBytes(string.Concat(Rows.Prepend(_header).Select(row => string.Join(_separator, row) + "\n")));

    [GeneratedRegex(""",(?=(?:[^"]*"[^"]*")*[^"]*$)""")]
    private static partial Regex UnquotedComma();
}
