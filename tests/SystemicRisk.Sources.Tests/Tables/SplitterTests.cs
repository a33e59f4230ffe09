using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Tests;

/// <summary>The project's own splitter against CsvHelper, on seeded random tables.</summary>
public class SplitterTests
{
    private const int Cases = 150;
    private const string Delimiters = ",;\t^|";

    private static readonly string[] LineEnds = ["\n", "\r\n", "\r"];
    private static readonly string[] Plain = ["0", "12.5", "-", "BHCK2170", "a b", "é", "€", "'"];
    private static readonly string[] NeedQuotes = ["\"", "\"\"", "\n", "\r\n", ",", ";", "^", "|"];

    [Fact]
    public void EveryCellIsWhatCsvHelperReads()
    {
        for (int seed = 0; seed < Cases; seed++)
        {
            char delimiter = Delimiters[seed % Delimiters.Length];
            string text = RandomTable(new Random(seed), delimiter);
            var expected = ByCsvHelper(text, delimiter);
            var split = BySplitter(text, delimiter);

            Assert.NotEmpty(expected);
            Assert.True(expected.Count == split.Count, $"Seed {seed}: {split.Count} rows, and CsvHelper reads {expected.Count}.");
            int differs = Enumerable.Range(0, split.Count).FirstOrDefault(row => !split[row].SequenceEqual(expected[row]), -1);
            Assert.True(differs < 0, $"Seed {seed}: row {differs + 1} differs.");
        }
    }

    /// <summary>Rows cross the 64-byte blocks at every offset, and one table in five outgrows the 64 KiB buffer.</summary>
    private static string RandomTable(Random random, char delimiter)
    {
        string lineEnd = LineEnds[random.Next(LineEnds.Length)];
        int columns = random.Next(2, random.Next(4) == 0 ? 2500 : 40);
        int length = random.Next(5) == 0 ? 200_000 : 2000;
        double emptyShare = random.NextDouble();
        var text = new StringBuilder();
        while (text.Length < length)
        {
            // A row without quotation marks takes the vectorized path.
            double quotedShare = random.Next(2) * random.NextDouble();
            var cells = Enumerable.Range(0, columns).Select(_ => random.NextDouble() < emptyShare ? "" : RandomCell(random, random.NextDouble() < quotedShare));
            text.AppendJoin(delimiter, cells).Append(lineEnd);
        }

        return random.Next(2) == 0 ? text.ToString() : text.ToString(0, text.Length - lineEnd.Length);
    }

    private static string RandomCell(Random random, bool quoted)
    {
        string cell = string.Concat(random.GetItems(quoted ? [.. Plain, .. NeedQuotes] : Plain, random.Next(4)));
        return quoted ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;
    }

    private static List<string[]> BySplitter(string text, char delimiter)
    {
        using var rows = new DelimitedRows(new MemoryStream(Encoding.UTF8.GetBytes(text)), "table.csv", (byte)delimiter, quoted: true, new ReadLimits());
        List<string[]> cells = [];
        while (rows.Read())
        {
            cells.Add([.. Enumerable.Range(0, rows.Count).Select(column => Encoding.UTF8.GetString(rows[column]))]);
        }

        return cells;
    }

    private static List<string[]> ByCsvHelper(string text, char delimiter)
    {
        using var parser = new CsvParser(new StringReader(text), new CsvConfiguration(CultureInfo.InvariantCulture) { Delimiter = $"{delimiter}" });
        List<string[]> cells = [];
        while (parser.Read())
        {
            cells.Add([.. parser.Record!.Select(cell => cell.Trim())]);
        }

        return cells;
    }
}
