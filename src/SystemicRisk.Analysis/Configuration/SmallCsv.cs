using System.Buffers;
using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>Tables of a few hundred rows, through CsvHelper: the mappings that analysts edit, and lists written for them.</summary>
public static class SmallCsv
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");

    /// <summary>Writes as RFC 4180 asks, with line feeds. Text that a spreadsheet would run as a formula gets an apostrophe before it.</summary>
    public static void Write(TextWriter output, IEnumerable<string> header, IEnumerable<IEnumerable<string?>> rows) => WriteValues(output, header, rows);

    /// <summary>As <see cref="Write"/>, where a cell may also be a number. A negative one gets no apostrophe, and none is rounded.</summary>
    public static void WriteValues(TextWriter output, IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            NewLine = "\n",

            // A spreadsheet may also split at a semicolon or a tab, and CsvHelper would let a lone carriage return through.
            ShouldQuote = cell => cell.Field.AsSpan().ContainsAny(NeedQuotes) || cell.Field?.StartsWith('\'') == true,
        };
        using var writer = new CsvWriter(output, configuration, leaveOpen: true);
        foreach (var row in rows.Prepend(header))
        {
            foreach (object? field in row)
            {
                writer.WriteField(field switch
                {
                    double number => (number + 0.0).ToString("R", CultureInfo.InvariantCulture),
                    string and ['=' or '@' or '+' or '-' or '\t' or '\r', ..] formula => $"'{formula}",
                    _ => $"{field}",
                });
            }

            writer.NextRecord();
        }
    }

    /// <summary>The rows below the header of comma- or semicolon-delimited text, without comments and empty rows.</summary>
    /// <exception cref="InputException">A quotation mark is out of place.</exception>
    internal static List<TemplateRow> Read(string file, string text)
    {
        // Comments are emptied here because CsvHelper knows only those without an indent. Every line keeps its number.
        string[] lines = [.. text.ReplaceLineEndings("\n").Split('\n').Select(line => line.TrimStart().StartsWith('#') ? "" : line)];
        string header = Array.Find(lines, line => !string.IsNullOrWhiteSpace(line)) ?? "";
        long line = 1;
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = header.Contains(';') ? ";" : ",",
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            BadDataFound = bad =>
            {
                // Within a field that does not begin with one, a quotation mark is text.
                if (bad.Field.TrimStart().StartsWith('"'))
                {
                    throw new InputException(file, line, null, "a quotation mark is out of place.");
                }
            },
        };

        using var parser = new CsvParser(new StringReader(string.Join('\n', lines)), configuration);
        string[]? columns = null;
        List<TemplateRow> rows = [];
        for (; parser.Read(); line = parser.RawRow + 1)
        {
            string[] fields = [.. parser.Record!.Select(field => field.Trim())];
            if (Array.TrueForAll(fields, field => field.Length == 0))
            {
                continue;
            }

            if (columns is null)
            {
                columns = fields;
            }
            else
            {
                rows.Add(new TemplateRow(file, line, columns, fields));
            }
        }

        return rows;
    }
}
