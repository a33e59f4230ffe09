using System.Text.RegularExpressions;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>One column of a table whose headings give both the firm and the field.</summary>
/// <param name="Index">Its place.</param>
/// <param name="Dates">The column of its dates.</param>
/// <param name="Firm">The firm's id.</param>
/// <param name="Field">Null where the headings do not say what it holds.</param>
internal sealed record StackedColumn(int Index, int Dates, string Firm, VendorColumn? Field)
{
    public string? Name { get; init; }

    public string? Currency { get; init; }

    /// <summary>Which of the firm's swaps or horizons it is.</summary>
    public Contract Terms { get; init; } = Contract.Unspecified;
}

/// <summary>
/// Finds a header that gives each column a firm and a field. They stand in rows of their own, as Bloomberg, Datastream, Refinitiv
/// and yfinance write them, or share a cell, as in <c>SYA.Close</c> or <c>U:SYA(MV)</c>.
/// </summary>
internal sealed partial class StackedHeader
{
    private const int MostRows = 8;

    private readonly Vocabulary _vocabulary;
    private readonly List<string[]> _rows;
    private readonly int[] _dates;
    private readonly int[] _columns;
    private readonly List<string> _unknown = [];

    private StackedHeader(Vocabulary vocabulary, List<string[]> rows, int[] dates, int width)
    {
        (_vocabulary, _rows, _dates) = (vocabulary, rows, dates);
        _columns = [.. Enumerable.Range(0, width).Except(dates).Where(column => rows.Exists(row => Cell(row, column).Length > 0))];
    }

    /// <summary>Null where the first rows of a file have no such header.</summary>
    public static Recognized? Find(Origin origin, List<string[]> rows)
    {
        var vocabulary = origin.Vocabulary;

        // An amount can pass for a spreadsheet's day number, so that counts as a date only under a heading that says so.
        bool IsUnderDate(int row, int column) => rows[Math.Max(0, row - MostRows)..row].Exists(above => vocabulary.Knows(Cell(above, column), Role.Date));
        int[] DatesIn(int row) => [.. Enumerable.Range(0, rows[row].Length).Where(column => IsDate(rows[row][column]) && (IsWrittenDate(rows[row][column]) || IsUnderDate(row, column) || (column == 0 && rows[row][0].Length == 8)))];
        int first = Enumerable.Range(0, rows.Count).FirstOrDefault(row => rows[row].Length > 1 && DatesIn(row) is [var date, ..] && !rows[row].Take(date).Any(IsLabel));
        int[] above = [.. Enumerable.Range(0, first).Reverse().TakeWhile(row => !rows[row].Any(Statement.IsOne) && !rows[row].Skip(1).Any(IsWrittenDate))];

        // An empty line most often parts the header from the titles, but may also stand within it.
        bool IsFilled(int row) => rows[row].Any(cell => cell.Length > 0);
        int[][] choices = [[.. above.SkipWhile(row => !IsFilled(row)).TakeWhile(IsFilled)], [.. above.Where(IsFilled)]];
        return choices.DistinctBy(lines => lines.Length).Where(lines => lines.Length > 0)
            .Select(lines => Read(origin, rows, [.. lines.Take(MostRows).Reverse()], first, DatesIn(first)))
            .FirstOrDefault(found => found is not null);
    }

    /// <param name="origin">The file, and what is stated of it.</param>
    /// <param name="rows">The file's first rows.</param>
    /// <param name="lines">Those that may be the header.</param>
    /// <param name="first">The first row of data.</param>
    /// <param name="dates">The columns of dates. Bloomberg's BDH gives each security its own.</param>
    private static Recognized? Read(Origin origin, List<string[]> rows, int[] lines, int first, int[] dates)
    {
        var vocabulary = origin.Vocabulary;
        List<string[]> headings = [.. lines.Select(line => rows[line])];
        int width = Math.Max(rows[first].Length, headings.Max(row => row.Length)), end = lines[^1] + 1;
        var stack = new StackedHeader(vocabulary, headings, dates, width);
        if (stack._columns.Length == 0 || stack.Describe(new Preamble(origin, rows[..lines[0]])[Statement.Values] is not null) is not { } columns)
        {
            return null;
        }

        string[] names = new string[width];
        Array.Fill(names, "");
        Array.ForEach(dates, column => names[column] = vocabulary.Knows(Cell(headings[^1], column), Role.Date) ? Cell(headings[^1], column) : "Date");
        Array.ForEach(stack._columns, column => names[column] = Cell(headings[^1], column) is [_, ..] last ? last : $"{column + 1}");
        columns.ForEach(column => names[column.Index] = column.Heading);
        var header = new Header(origin.Name, end, names, vocabulary)
        {
            Entries = columns.Where(column => column.Column.Field is not null).ToDictionary(column => column.Index, column => column.Column.Field!),
            UnknownFields = stack._unknown,
        };
        var above = new Preamble(origin, rows[..lines.First(line => line == lines[^1] || !stack.IsTitle(rows[line]))]);
        return new Recognized(new StackedReader([.. columns.Select(column => column.Column)], dates), above, header) { DialectLine = first + 1 };
    }

    private static string Cell(string[] row, int column) => column < row.Length ? row[column] : "";

    private static bool IsDate(string cell) => cell.Length > 4 && DateText.Read(cell).IsDate;

    private static bool IsWrittenDate(string cell) => IsDate(cell) && NumberText.Roughly(cell) == 0;

    private static bool IsLabel(string cell) => cell.Any(char.IsLetter) && !IsDate(cell) && NumberText.Roughly(cell) == 0 && !NumberText.IsEmptyMark(System.Text.Encoding.UTF8.GetBytes(cell));

    private static bool IsTerm(string cell) => Horizon.Spelt(cell) is not null || Contract.IsSeniority(cell) || Contract.IsClause(cell);

    private static bool IsSecurity(string cell) => Tickers.CouldBeOne(cell) || Tickers.IsNoShare(cell) || Contract.In(cell) is ([_, ..], { Months: not null });

    private static string Label(string[] row, int column) => Header.KeyOf(Cell(row, column));

    [GeneratedRegex(@"^(?<firm>.+?)\((?<field>[A-Z0-9]{1,9})(#[A-Z])?\)(~(?<currency>.+))?$")]
    private static partial Regex DatastreamCode();

    [GeneratedRegex(@"^\('(?<first>[^']+)', ?'(?<second>[^']+)'\)$")]
    private static partial Regex Tuple();

    private bool IsTitle(string[] row) => Filled(row).Count == 0 && !_vocabulary.Knows(Cell(row, _dates[0]), Role.Date) && !Tickers.IsDecorated(Cell(row, _dates[0]));

    private List<string> Filled(string[] row) => [.. _columns.Select(column => Cell(row, column)).Where(cell => cell.Length > 0)];

    private VendorColumn? FieldNamed(string name) => _vocabulary.FieldNamed(name);

    /// <param name="isStated">Whether the user has said what the cells hold, so that a row of plain tickers is enough.</param>
    private List<(int Index, string Heading, StackedColumn Column)>? Describe(bool isStated)
    {
        string[]? Labelled(params string[] keys) => _rows.Find(row => keys.Contains(Label(row, _dates[0])) && Filled(row).Count > 0);
        bool Mostly(string[] row, Func<string, bool> holds) => Filled(row) is [_, ..] cells && cells.Count(holds) * 2 > cells.Count;
        bool IsFirms(string[] row) => (Cell(row, _dates[0]).Length == 0 || _vocabulary.Knows(row[_dates[0]], Role.Date)) && Mostly(row, IsSecurity);

        var labelled = Labelled("ticker", "tickers", "code", "symbol", "symbols", "ric", "instrument", "security");
        var currencies = Labelled("currency", "ccy", "crncy");
        var fields = _rows.FindLast(row => row != labelled && Filled(row).Any(cell => FieldNamed(cell) is { Holds: not Role.Unused }) && !row.Any(Tickers.IsDecorated));
        var together = _rows.FindLast(row => Mostly(row, cell => Split(cell) is not null));
        var others = _rows.FindAll(row => row != fields && row != currencies && !Mostly(row, cell => FieldNamed(cell) is not null) && !Mostly(row, Currencies.IsDollar));
        var firms = (fields is null ? together : null) ?? labelled ?? others.Find(row => row.Any(Tickers.IsDecorated)) ?? (fields is null && !isStated ? null : others.Find(IsFirms))
            ?? Labelled("name", "companyname");

        // A single row of firms over a column called date is an ordinary wide table. Codes alone may be of macro series.
        bool isOrdinary = fields is null && firms != together && (firms == _rows[^1] && _vocabulary.Knows(Cell(firms, _dates[0]), Role.Date) && _dates.Length == 1);

        // Where the dates are not first, the columns have been moved, and an empty heading may no longer stand beside its own.
        bool isShuffled = _columns[0] < _dates[0] && fields is not null && firms is not null && _columns.Any(column => (Cell(firms, column).Length == 0) != (Cell(fields, column).Length == 0));
        if (firms is null || isOrdinary || isShuffled)
        {
            return null;
        }

        var names = Labelled("name", "companyname");
        var termRows = _rows.FindAll(row => row != firms && row != currencies && Filled(row) is [_, ..] cells && cells.TrueForAll(IsTerm));
        var columns = new List<(int, string, StackedColumn)>();
        foreach (int column in _columns)
        {
            int dates = _dates.LastOrDefault(candidate => candidate < column, _dates[0]);
            string firm = Spread(firms, column, dates, fields is not null), written = fields is null ? "" : Spread(fields, column, dates, Cell(firms, column).Length > 0);
            string heading = $"{firm} {written}".Trim();
            var field = FieldNamed(written);
            string? currency = currencies is null ? null : Spread(currencies, column, dates, Cell(firms, column).Length == 0);
            if (fields is null && Split(firm) is { } parts)
            {
                (firm, field, currency) = (parts.Firm, parts.Field, parts.Currency ?? currency);
            }
            else if (fields is null && firms == names)
            {
                (firm, field) = SplitName(firm, names);
            }

            if (field is null && (fields is not null || firms == together || firm != heading))
            {
                _unknown.AddRange(firm.Length > 0 ? [heading] : []);
            }
            else if (firm.Length > 0 && field?.Holds != Role.Unused)
            {
                columns.Add((column, heading, new StackedColumn(column, dates, firm, field)
                {
                    Name = names is null ? null : NameIn(Cell(names, column), field),
                    Currency = currency,
                    Terms = termRows.Aggregate(Contract.Unspecified, (terms, row) => terms.With(Spread(row, column, dates, mayBeMerged: true))),
                }));
            }
        }

        return columns.Count > 0 ? columns : null;
    }

    /// <summary>Datastream puts the datatype after the name, as in "ALDERMERE - MARKET VALUE".</summary>
    private static string? NameIn(string cell, VendorColumn? field) =>
        cell is "" or ['#', ..] ? null : field is not null && cell.LastIndexOf(" - ", StringComparison.Ordinal) is > 0 and var dash ? cell[..dash] : cell;

    /// <summary>Takes apart such a name where no row of codes says more. An ending that is not known is a datatype if the name also stands without it.</summary>
    private (string Firm, VendorColumn? Field) SplitName(string cell, string[] names) =>
        cell.LastIndexOf(" - ", StringComparison.Ordinal) is > 0 and var dash && FieldNamed($"datatype {cell[dash..]}") is var field && (field is not null || names.Contains(cell[..dash]))
            ? (cell[..dash], field)
            : (cell, null);

    /// <summary>A merged cell has its text in its first column only, which is that of the dates where each firm has its own.</summary>
    private string Spread(string[] row, int column, int dates, bool mayBeMerged)
    {
        int leftmost = !mayBeMerged && _dates.Length == 1 ? column : _dates.Length > 1 || Tickers.IsDecorated(Cell(row, dates)) ? dates : dates + 1;
        for (int at = column; at >= Math.Min(leftmost, column); at--)
        {
            if (Cell(row, at).Length > 0)
            {
                return row[at];
            }
        }

        return "";
    }

    /// <summary>Takes apart a heading that has both firm and field; null for any other.</summary>
    private (string Firm, VendorColumn? Field, string? Currency)? Split(string heading)
    {
        if (DatastreamCode().Match(heading) is { Success: true } code && (FieldNamed($"datatype {code.Groups["field"]}") is var datatype) && (datatype is not null || Tickers.IsDecorated(code.Groups["firm"].Value)))
        {
            return (code.Groups["firm"].Value, datatype, code.Groups["currency"].Success ? code.Groups["currency"].Value : null);
        }

        var tuple = Tuple().Match(heading);
        var pairs = tuple.Success ? [(tuple.Groups["first"].Value, tuple.Groups["second"].Value)]
            : FieldNamed(heading) is not null || heading.Length > 80 ? []
            : Enumerable.Range(1, Math.Max(0, heading.Length - 2)).Where(at => heading[at] is '.' or '_' or ' ' or ':').Select(at => (heading[..at], heading[(at + 1)..])).ToList();

        // A bare ticker must be in capitals, so that "oil price" is not the price of a firm.
        bool IsFirm(string text) => Tickers.IsDecorated(text) || (Tickers.CouldBeOne(text) && !text.Any(char.IsLower) && !_vocabulary.IsKnownSeries(text) && FieldNamed(text) is null);
        return pairs.Concat(pairs.Select(pair => (pair.Item2, pair.Item1)))
            .Where(pair => IsFirm(pair.Item1) && FieldNamed(pair.Item2) is not null)
            .Select(pair => ((string, VendorColumn?, string?)?)(pair.Item1, FieldNamed(pair.Item2), null))
            .FirstOrDefault();
    }
}
