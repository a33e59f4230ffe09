using System.Runtime.CompilerServices;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Tables;

/// <summary>
/// The one way in which readers see a file: a header, then rows of typed cells. Encoding, separator, titles, notes,
/// and the spelling of numbers and dates are dealt with here, and every fault is refused with its line and column.
/// </summary>
internal sealed class Table
{
    private readonly RowSource _rows;
    private readonly Conventions _conventions;
    private readonly CellCache<string> _texts = new();
    private readonly CellCache<DateReadings> _dates = new();
    private readonly Func<RowSource> _reopen;
    private readonly Dictionary<int, IReadOnlyList<string>> _distinct = [];
    private readonly SortedDictionary<int, TakenColumn> _taken = [];
    private readonly bool _isText;
    private (long Line, int Column, DateReadings Readings) _lastDate = (-1, -1, default);
    private DataRows? _data;
    private int _key = -1;
    private SplitDates? _splitDates;

    /// <param name="name">The file, for messages.</param>
    /// <param name="preamble">The lines above the header.</param>
    /// <param name="header">The column names.</param>
    /// <param name="rows">Positioned after the header.</param>
    /// <param name="reopen">Gives the same rows anew.</param>
    /// <param name="budget">The drop's limits.</param>
    public Table(string name, Preamble preamble, Header header, RowSource rows, Func<RowSource> reopen, Budget budget)
    {
        (Name, Preamble, Header, _rows, _reopen, Budget) = (name, preamble, header, rows, reopen, budget);
        _conventions = new Conventions(preamble, rows.Delimiter, reopen, budget.Options.WasAcceptedUnasked);
        _isText = rows is DelimitedRows;
        Dimensions = new Dimensions(this);
    }

    public string Name { get; }

    public Preamble Preamble { get; }

    public Header Header { get; }

    public Budget Budget { get; }

    public Dimensions Dimensions { get; }

    /// <summary>The rows between the header and the data: units, descriptions, dashes or transformation codes.</summary>
    public IReadOnlyList<string[]> Subheadings => _data!.Subheadings;

    public long Line => _rows.Line;

    public HashSet<Notice> Notices { get; } = [];

    /// <summary>The units that columns were taken to be in, for the report.</summary>
    public SortedSet<string> UnitsUsed { get; } = new(StringComparer.Ordinal);

    /// <summary>Which column was taken for what, from left to right.</summary>
    public IReadOnlyList<TakenColumn> Taken => [.. _taken.Values];

    /// <summary>Set by the readers whose results do not depend on the currency.</summary>
    public bool TakesAnyCurrency { get; set; }

    /// <summary>Records what a column is taken for, unless it is -1.</summary>
    /// <returns>The column.</returns>
    public int Take(int column, string holds, string unit = "")
    {
        if (column >= 0)
        {
            _taken[column] = new TakenColumn(ColumnName(column)!, holds, unit);
        }

        return column;
    }

    public bool IsTaken(int column) => _taken.ContainsKey(column);

    /// <summary>Reads the first rows of data once more.</summary>
    public IEnumerable<string[]> FirstRows(int count)
    {
        using var rows = _reopen();
        for (int read = 0; read < count && rows.Read(); read++)
        {
            if (IsData(rows))
            {
                yield return rows.ToStrings();
            }
        }
    }

    /// <summary>The file's own name for the column that was taken for something.</summary>
    public string NameOf(string holds) => _taken.Values.Where(taken => taken.Holds == holds).ToList() is [var only] ? only.Column : holds;

    /// <summary>Reads the table once more for the texts that some columns have together, in order of first appearance. Notes and rows of units do not count.</summary>
    public IEnumerable<string[]> DistinctRows(params int[] columns)
    {
        var seen = new HashSet<string>();
        byte[][]? last = null;
        using var rows = _reopen();
        while (rows.Read() && seen.Count < Budget.Limits.Entities)
        {
            if (IsData(rows) && (last is null || columns.Where((column, index) => !rows[column].SequenceEqual(last[index])).Any()))
            {
                last = Array.ConvertAll(columns, column => rows[column].ToArray());
                string[] texts = Array.ConvertAll(last, cell => CellText.Decode(cell));
                if (seen.Add(string.Join('\n', texts)))
                {
                    yield return texts;
                }
            }
        }
    }

    /// <summary>The texts of one column, without empty marks; none where it is -1.</summary>
    public IReadOnlyList<string> DistinctTexts(int column) => column < 0 ? []
        : _distinct.TryGetValue(column, out var known) ? known
        : _distinct[column] = [.. DistinctRows(column).Select(row => row[0]).Where(text => !NumberText.IsEmptyMark(System.Text.Encoding.UTF8.GetBytes(text)))];

    /// <summary>The first of a column's cells that has a digit, without reading further.</summary>
    public string? FirstText(int column) => !IsEmpty(column) ? Text(column) : DistinctRows(column).Select(row => row[0]).FirstOrDefault(text => text.Any(char.IsAsciiDigit));

    /// <summary>Moves up to the first row of data, which is one that has a date in this column.</summary>
    public void StartAtDates(int column, bool wholeAmounts = false)
    {
        _conventions.AmountsAreWhole = wholeAmounts;
        (_key, _splitDates) = (Take(column, Role.Date), SplitDates.In(Header, column));
        _data = new DataRows(this, _rows, column, "is not a date. Write it as 2019-09-30.", () => Readings(column).IsDate);
    }

    /// <summary>For a table in which each firm has dates of its own, and the shorter histories end early.</summary>
    public void StartAtAnyDate(int[] columns) =>
        _data = new DataRows(this, _rows, columns[0], "is not a date. Write it as 2019-09-30.", () => Array.Exists(columns, IsDate));

    /// <summary>Moves up to the first row of data, which is one that has a number in this column.</summary>
    public void StartAtNumbers(int column)
    {
        _conventions.AmountsAreWhole = true;
        _data = new DataRows(this, _rows, column, "is not a number.", () => NumberText.IsNumber(_rows[column]));
    }

    /// <summary>For a table without a column of dates: a row is data unless it is a line of prose. Rows typed by hand may stop early.</summary>
    public void StartAtText(bool wholeAmounts = false, bool mayStopEarly = false)
    {
        _conventions.AmountsAreWhole = wholeAmounts;
        _data = new DataRows(this, _rows, 0, "is not a row of this table.", () => DataRows.IsEntry(_rows, Header), mayStopEarly);
    }

    public bool Next() => _data!.Next();

    public bool IsEmpty(int column) => NumberText.IsEmptyMark(_rows[column]);

    public bool IsNumber(int column) => NumberText.IsNumber(_rows[column]);

    public bool IsDate(int column) => Readings(column).IsDate;

    /// <summary>A copy of some of the row's cells, for <see cref="Repeats"/>.</summary>
    public byte[][] Copy(int[] columns) => [.. columns.Select(column => _rows[column].ToArray())];

    public bool Repeats(int[] columns, byte[][]? copy)
    {
        int same = 0;
        while (copy is not null && same < columns.Length && _rows[columns[same]].SequenceEqual(copy[same]))
        {
            same++;
        }

        return same == columns.Length;
    }

    /// <summary>Null where the cell is blank or the column absent. The same text is always the same object.</summary>
    public string? Text(int column)
    {
        var cell = _rows[column];
        if (cell.IsEmpty)
        {
            return null;
        }

        if (!_texts.TryGet(cell, out string? text))
        {
            // The Federal Reserve's own files have stray bytes in names, and no user can mend those.
            text = _rows.Delimiter != '^' && CellText.IsOtherCodePage(cell)
                ? throw Refuse(column, "the text is neither UTF-8 nor Windows-1252. Save the file as UTF-8.")
                : _texts.Add(cell, CellText.Decode(cell));
        }

        return text.Length == 0 ? null : text;
    }

    /// <summary>As <see cref="Text"/>, but null for marks such as <c>NA</c> too.</summary>
    public string? OptionalText(int column) => IsEmpty(column) ? null : Text(column);

    public string RequiredText(int column) => Text(column) ?? throw Refuse(column, "the value is missing.");

    /// <summary>NaN where the cell is empty or the column absent.</summary>
    public double Number(NumberColumn column) =>
        column.ByRow is null && _isText && NumberText.TryParsePlain(_rows[column.Index], _conventions.Mark, column.Shift, out double value) ? value : AnyNumber(column);

    /// <summary>As <see cref="Number"/> for each column, and quickest where most are whole numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Numbers(ReadOnlySpan<NumberColumn> columns, Span<double> values)
    {
        var rows = _rows;
        for (int field = 0; field < columns.Length; field++)
        {
            ref readonly var column = ref columns[field];
            values[field] = column.ByRow is null && rows.TryDigits(column.Index, out long whole) ? NumberText.Shifted(whole, column.Shift)
                : rows[column.Index].IsEmpty ? double.NaN
                : Number(column);
        }
    }

    /// <summary>The number before any percent sign.</summary>
    public double NumberAsShown(int column) => Number(new NumberColumn(column, IsRate: true)) * (_rows[column].EndsWith((byte)'%') ? 100 : 1);

    /// <summary>NaN where the cell is empty; refused where it is below zero.</summary>
    public double NonNegative(NumberColumn column) => Number(column) is var value && value < 0 ? throw RefuseValue(column.Index, "is negative.") : value;

    public double Required(NumberColumn column, bool mayBeNegative = false) =>
        (mayBeNegative ? Number(column) : NonNegative(column)) is var value && double.IsNaN(value) ? throw Refuse(column.Index, "the value is missing.") : value;

    /// <summary>An id that is a whole number, such as an RSSD, however a spreadsheet has formatted it; null where it is empty or zero.</summary>
    public string? WholeId(int column)
    {
        var cell = _rows[column];
        if (NumberText.IsEmptyMark(cell))
        {
            return null;
        }

        if (cell[0] != '0' && !cell.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
        {
            return Text(column);
        }

        foreach (byte mark in ".,"u8)
        {
            if (NumberText.TryParse(cell, mark, 0, out double id) && id is >= 0 and < 1e15 && double.IsInteger(id))
            {
                return id == 0 ? null : $"{id:0}";
            }
        }

        throw RefuseValue(column, "is not a whole number.");
    }

    public DateOnly Date(int column) => _conventions.ReadDate(Readings(column), column, out var date) is { } cause ? throw RefuseValue(column, cause) : date;

    /// <summary>The start or end of a period that may be open: null where it is empty, in the year 9999, or WRDS's letter for "still active".</summary>
    public DateOnly? OpenDate(int column) =>
        OptionalText(column) is not { } text || text is "0" or "E" or ".E" or "B" or ".B" || (!IsDate(column) && text.Contains("999", StringComparison.Ordinal)) ? null : Date(column);

    /// <summary>The date of a quarterly report.</summary>
    public DateOnly QuarterEnd(int column) =>
        Date(column) is var date && date == Quarter.Of(date).LastDay ? date : throw RefuseValue(column, "is not the last day of a quarter.");

    /// <summary>What a column's heading says in brackets or at its end, and what stands below it.</summary>
    public string RemarksOn(int column) => string.Join(' ', [Header.RemarkOf(column), Header.UnitInName(column), .. Subheadings.Select(row => row.ElementAtOrDefault(column))]).Trim();

    public void Warn(string text, Quarter? quarter = null) => Notices.Add(new Notice(NoticeKind.DataQuality, text, quarter is { } only ? [only] : []));

    public InputException Refuse(int column, Objection cause) => cause.At(Name, Line, ColumnName(column));

    /// <summary>A refusal that begins by quoting the cell.</summary>
    public InputException RefuseValue(int column, Objection predicate) =>
        Refuse(column, _rows[column].IsEmpty ? "the value is missing." : predicate with { Cause = $"'{Spelling.Clip(CellText.Decode(_rows[column]))}' {predicate.Cause}" });

    private double AnyNumber(NumberColumn column)
    {
        var cell = _rows[column.Index];
        if (column.ByRow is { } units && !NumberText.IsEmptyMark(cell))
        {
            int? shift = units.Shifts.GetValueOrDefault(Text(units.Column) ?? "");
            column = column with { Shift = shift ?? throw RefuseValue(units.Column, "is not a unit like those of the other rows.") };
        }

        if (NumberText.TryParsePlain(cell, _conventions.Mark, column.Shift, out double value) && !_rows.IsStoredNumber(column.Index))
        {
            return value;
        }

        if (NumberText.IsEmptyMark(cell))
        {
            return double.NaN;
        }

        if (cell[^1] == '%' && !column.IsRate)
        {
            throw RefuseValue(column.Index, "is a percentage, and this column holds amounts.");
        }

        return _rows.IsStoredNumber(column.Index) && NumberText.TryParse(cell, NumberText.Point, column.Shift, out value) ? value
            : _conventions.ReadNumber(cell, column.Shift, out value) is { } cause ? throw RefuseValue(column.Index, cause)
            : value;
    }

    private bool IsData(RowSource rows) => _key < 0 ? rows.Count > 1 : ReadingsIn(rows, _key).IsDate;

    private string? ColumnName(int column) =>
        column < 0 ? null : column < Header.Width && Header.Names[column].Length > 0 ? Spelling.Clip(Header.Names[column]) : $"{column + 1}";

    /// <summary>A row's date is read to tell that it is data, and then for its value.</summary>
    private DateReadings Readings(int column)
    {
        if (!_isText || _lastDate.Line != _rows.Line || _lastDate.Column != column)
        {
            _lastDate = (_rows.Line, column, ReadingsIn(_rows, column));
        }

        return _lastDate.Readings;
    }

    private DateReadings ReadingsIn(RowSource rows, int column)
    {
        var cell = rows[column];
        return DateText.ReadPlain(cell) is { IsDate: true } plain ? plain
            : column == _key && _splitDates?.Read(rows) is { IsDate: true } joined ? joined
            : _dates.TryGet(cell, out var known) ? known : _dates.Add(cell, _conventions.Readings(cell));
    }
}
