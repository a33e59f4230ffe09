using SystemicRisk.Sources.Readers;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Packing;

/// <summary>Finds the table in a text file: its encoding, its header's line, and that line's separator.</summary>
internal static class TextFile
{
    /// <exception cref="NothingToReadException">The file is of no known kind.</exception>
    public static List<ParsedTable> Read(string name, Func<Stream> open, byte[] head, Budget budget)
    {
        var dialects = new List<(byte Delimiter, bool Quoted)>();
        var found = Layouts.Recognize(budget.Abouts.OriginOf(name), FirstRows(name, CellText.Open(open, head), budget.Limits, dialects));
        var (delimiter, quoted) = dialects[(int)found.DialectLine - 1];

        RowSource AfterHeader()
        {
            var rows = new DelimitedRows(CellText.Open(open, head), name, delimiter, quoted, budget.Limits);
            rows.SkipLines(found.Header.Line);
            return rows;
        }

        using var rows = AfterHeader();
        return Layouts.Read(found.Layout, new Table(name, found.Preamble, found.Header, rows, AfterHeader, budget));
    }

    /// <summary>Splits each of the first lines by the separator that it has most of, since a title need not have the table's.</summary>
    private static IEnumerable<string[]> FirstRows(string name, Stream text, ReadLimits limits, List<(byte, bool)> dialects)
    {
        // A line feed never stands within a line, so with it as the separator each line is one cell.
        using var lines = new DelimitedRows(text, name, (byte)'\n', quoted: false, limits with { FieldBytes = int.MaxValue });
        while (dialects.Count < Layouts.HeaderSearch && lines.Read())
        {
            byte[] line = lines.Whole.ToArray();
            if (dialects.Count == 0 && line.AsSpan().Contains((byte)0))
            {
                throw new NothingToReadException("it is not text, a workbook, a zip or a gzip file.");
            }

            byte delimiter = LikeliestDelimiter(line);

            // The Federal Reserve's caret files have no quoting, and a quotation mark in a name is just that.
            bool quoted = delimiter != '^' || line is [(byte)'"', ..];
            dialects.Add((delimiter, quoted));
            yield return Split(line, delimiter, quoted && line.AsSpan().Count((byte)'"') % 2 == 0, name, lines.Line, limits);
        }
    }

    private static string[] Split(byte[] line, byte delimiter, bool quoted, string name, long number, ReadLimits limits)
    {
        try
        {
            using var row = new DelimitedRows(new MemoryStream(line), name, delimiter, quoted, limits with { FieldBytes = int.MaxValue });
            return row.Read() ? row.ToStrings() : [];
        }
        catch (InputException) when (quoted)
        {
            return Split(line, delimiter, quoted: false, name, number, limits);
        }
        catch (InputException error)
        {
            throw new InputException(name, number, error.Column, error.Cause);
        }
    }

    /// <summary>A caret is also part of tickers such as <c>^SYX</c> and <c>SYA.N^C23</c>, so it separates only where it outnumbers the others.</summary>
    private static byte LikeliestDelimiter(byte[] line)
    {
        int[] counts = new int[256];
        bool inQuotes = false;
        foreach (byte next in line)
        {
            inQuotes ^= next == '"';
            counts[next] += inQuotes ? 0 : 1;
        }

        counts['^'] -= line is [(byte)'^', ..] ? 1 : 0;
        byte likeliest = "\t;,|^"u8.ToArray().MaxBy(candidate => counts[candidate]);
        return counts[likeliest] > 0 ? likeliest : (byte)'^';
    }
}
