using System.Text;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>A table's header, what stands above it, and the layout that it matched.</summary>
internal sealed record Recognized(ILayout Layout, Preamble Preamble, Header Header)
{
    /// <summary>A line that is sure to have the table's separator.</summary>
    public long DialectLine { get; init; } = Header.Line;
}

/// <summary>Tells a table's kind from its content.</summary>
internal static class Layouts
{
    /// <summary>The header is looked for in this many lines.</summary>
    public const int HeaderSearch = 60;

    /// <summary>The first that matches is taken: a nodes file has a <c>pd</c> too, and nearly all have an id and a name.</summary>
    private static readonly ILayout[] Specific =
    [
        new Y9cReader(), new SingleFilingReader(), new Y15Reader(), new CallReportReader(), new FdicReader(), new FailuresReader(), new AccountsReader(),
        new AccountsByRowReader(), new RelationshipsReader(), new AttributesReader(), new NodesReader(), new ExposuresReader(), new RepoReader(),
        new HoldingsReader(), new EdfReader(), new CdsReader(), new FirmMarketReader(), new LongSeriesReader(), new MarketReader(), new FirmsReader(),
    ];

    /// <summary>Any table with dates, tried last because a title such as "Date: ..." can look like its header.</summary>
    private static readonly SeriesReader General = new();

    /// <param name="origin">The file, and what is stated of it.</param>
    /// <param name="firstRows">One for each line, from the first; read only as far as needed.</param>
    /// <exception cref="NothingToReadException">No line is the header of a known layout.</exception>
    public static Recognized Recognize(Origin origin, IEnumerable<string[]> firstRows)
    {
        var rows = new List<string[]>();
        var headers = new List<Header>();
        Recognized? ofOneFirm = null;
        foreach (string[] row in firstRows)
        {
            var header = HeaderOf(origin, rows, row);
            if (ofOneFirm is null && Match(header, row) is { } layout)
            {
                var found = new Recognized(layout, new Preamble(origin, [.. rows]), header);

                // Fields without a column of firms may have a row of firms above or below them.
                if (layout is not (FirmMarketReader or EdfReader) || FirmColumns.AreIn(header))
                {
                    return found;
                }

                // What the user says that such a table holds comes before its headings, as a vendor calls an index or a spread a price.
                bool isNoShare = layout is FirmMarketReader && found.Preamble[Statement.Values] is "series" or Field.MarketIndex or Role.CdsSpread;
                ofOneFirm = isNoShare ? found with { Layout = General } : found;
            }

            rows.Add(row);
            headers.Add(header);
        }

        return StackedHeader.Find(origin, rows) ?? ofOneFirm ?? MatrixReader.Find(origin, rows, headers) ?? RecognizeGeneral(origin, rows, headers);
    }

    /// <summary>One parsed table for each kind in the panels; the first carries the notices and the record of columns.</summary>
    public static IEnumerable<ParsedTable> Collect(string name, IEnumerable<Panel> panels, IEnumerable<string> units, IEnumerable<Notice> notices, IReadOnlyList<TakenColumn> columns) => panels
        .Where(panel => panel.Tracks.Count > 0)
        .GroupBy(panel => panel.Kind)
        .Select((same, index) => new ParsedTable(name, same.Key, string.Join("; ", units), [.. same], index == 0 ? Notice.Collapse(notices) : []) { Columns = index == 0 ? columns : [] });

    public static List<ParsedTable> Read(ILayout layout, Table table)
    {
        IReadOnlyList<Panel> panels;
        try
        {
            panels = layout.Read(table);
        }
        catch (InputException question) when (question.Answers.Count > 0 && table.Budget.Options.WasAcceptedUnasked)
        {
            // The archive or workbook around it was accepted without this table, and stays so.
            throw new NothingToReadException(question.Cause);
        }

        UnusedColumns.Report(table, panels);
        var notices = table.Notices.Append(table.Preamble.AboutNotice).OfType<Notice>();
        return Collect(table.Name, panels, table.UnitsUsed, notices, table.Taken).ToList() is [_, ..] tables
            ? tables
            : throw table.Header.Refuse(null, "no row of the table has a value.");
    }

    /// <summary>What the user states under <c>values=</c> gives a meaning to a column that is called no more than value.</summary>
    private static Header HeaderOf(Origin origin, List<string[]> above, string[] row)
    {
        var header = new Header(origin.Name, above.Count + 1, row, origin.Vocabulary);
        return header.Has("value") && new Preamble(origin, above)[Statement.Values] is { } holds and not "series"
            ? new Header(origin.Name, header.Line, row, origin.Vocabulary.WithValuesAs(holds, ids: header.Holds(Role.Series) || FirmColumns.AreIn(header) ? Role.Series : Role.Name))
            : header;
    }

    private static ILayout? Match(Header header, string[] row) =>
        row.Count(cell => cell.Length > 0) > 1 && Array.Find(Specific, layout => layout.Matches(header)) is { } layout && (layout is AccountsByRowReader || !IsData(row)) ? layout : null;

    private static Recognized RecognizeGeneral(Origin origin, List<string[]> rows, List<Header> headers)
    {
        if (headers.Select(NearMisses.Of).FirstOrDefault(reason => reason is not null) is { } nearMiss)
        {
            throw new NothingToReadException(nearMiss);
        }

        if (headers.FindLast(General.Matches) is { } dated)
        {
            return new Recognized(General, new Preamble(origin, rows[..(int)(dated.Line - 1)]), dated);
        }

        if (headers.Find(header => IsUnsplitHeader(origin.Name, header)) is { } unsplit)
        {
            throw new InputException(origin.Name, unsplit.Line, "1", "the whole header is in one cell, so the table was saved without being split into columns. Supply the file as it was published.");
        }

        var widest = headers.Take(HeaderSearch / 6).MaxBy(header => header.Names.Count(name => name.Any(char.IsLetter)));
        throw new NothingToReadException(
            rows.All(row => row.All(cell => cell.Length == 0)) ? "it is empty."
            : rows.Take(3).Any(row => row.Length > 1 && AccountsSeries.From(Header.KeyOf(row[0])) is not null) ? AccountsSeries.Dictionary
            : $"no header of a known kind of input is in its first {HeaderSearch} lines.{(widest is { Width: > 1 } ? $" Line {widest.Line} has {widest.Listed}." : "")}");
    }

    /// <summary>A row of some other table can hold a telling word, as a row of results holds <c>pd</c>, but it holds numbers or dates too.</summary>
    private static bool IsData(string[] row) =>
        row.Where(cell => cell is [>= '0' and <= '9' or '-', ..]).Select(Encoding.UTF8.GetBytes).Count(cell => NumberText.IsNumber(cell) || DateText.Read(cell).IsDate) is var values
            && values * 8 > row.Length;

    /// <summary>A spreadsheet that expected another separator puts each line in one cell. Passing that over would lose an input.</summary>
    private static bool IsUnsplitHeader(string file, Header row) => row.Names.Where(cell => cell.Length > 0).ToList() is [var only]
        && only.Split('^', ',', ';', '|') is { Length: > 2 } names && !names.Any(name => name.StartsWith(' '))
        && new Header(file, 0, names, row.Vocabulary) is var header && Specific.Any(layout => layout.Matches(header));
}
