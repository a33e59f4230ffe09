using System.Globalization;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>One row of a mapping. Analysts edit these, so a bad value is refused with its place.</summary>
public sealed class TemplateRow(string file, long line, string[] columns, string[] fields)
{
    public string this[string column] => Array.FindIndex(columns, name => name.Equals(column, StringComparison.OrdinalIgnoreCase)) switch
    {
        < 0 => throw new InputException(file, 1, column, "the column is missing."),
        var index => index < fields.Length ? fields[index] : "",
    };

    /// <summary>Empty where the file has no such column.</summary>
    internal string Optional(string column) => columns.Contains(column, StringComparer.OrdinalIgnoreCase) ? this[column] : "";

    /// <summary>A list separated by spaces.</summary>
    public string[] List(string column) => this[column].Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public double Number(string column) => double.TryParse(this[column], NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
        ? value
        : throw Refuse(column, $"'{Spelling.Clip(this[column])}' is not a number.");

    /// <summary>Null where the field is empty.</summary>
    public Quarter? OptionalQuarter(string column) => this[column].Length == 0 ? null
        : Quarter.TryParse(this[column], out var quarter) ? quarter
        : throw Refuse(column, $"'{Spelling.Clip(this[column])}' is not a quarter; write it as 2019Q3.");

    public InputException Refuse(string column, string cause) => new(file, line, column, cause);
}
