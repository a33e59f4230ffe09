using System.Globalization;
using CsvHelper;

namespace SystemicRisk.Cli.Tests;

/// <summary>A CSV that a command wrote, as rows by column name.</summary>
internal static class Table
{
    public static List<Dictionary<string, string>> Of(string text)
    {
        using var reader = new CsvReader(new StringReader(text), CultureInfo.InvariantCulture);
        return [.. reader.GetRecords<dynamic>().Cast<IDictionary<string, object>>().Select(row => row.ToDictionary(cell => cell.Key, cell => (string)cell.Value))];
    }

    public static double Number(this Dictionary<string, string> row, string column) => double.Parse(row[column], CultureInfo.InvariantCulture);
}
