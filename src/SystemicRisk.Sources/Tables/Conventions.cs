namespace SystemicRisk.Sources.Tables;

/// <summary>
/// Settles how a table writes its numbers and dates, from the table itself. The first cell that can be read only one
/// way decides; where an ambiguous cell comes first, a second reader looks ahead. If nothing decides, nothing is guessed.
/// </summary>
/// <param name="preamble">What the user stated.</param>
/// <param name="delimiter">The table's separator.</param>
/// <param name="reopen">Gives the rows after the header, anew.</param>
/// <param name="wasAcceptedUnasked">See <see cref="ReadOptions.WasAcceptedUnasked"/>.</param>
internal sealed class Conventions(Preamble preamble, byte delimiter, Func<RowSource> reopen, bool wasAcceptedUnasked)
{
    private readonly NodaTime.DateTimeZone? _zone = preamble[Statement.TimeZone] is { } zone ? TimeZones.Find(zone) : null;
    private readonly bool _countsDays = DayNumbers.Epochs.ContainsKey(preamble[Statement.Dates] ?? "");
    private byte _mark = preamble[Statement.DecimalMark] switch { "point" => NumberText.Point, "comma" => NumberText.Comma, _ => 0 };
    private bool? _dayFirst = preamble[Statement.Dates] switch { "dmy" => true, "mdy" => false, _ => null };
    private DateOnly? _epoch = DayNumbers.Epochs.TryGetValue(preamble[Statement.Dates] ?? "", out var epoch) ? epoch : null;

    /// <summary>Set for publishers that report whole numbers, where three digits after a separator can only be thousands.</summary>
    public bool AmountsAreWhole { get; set; }

    /// <summary>The decimal mark; until that is settled, a digit, which is never taken for one.</summary>
    public byte Mark => _mark == 0 ? (byte)'0' : _mark;

    /// <returns>Null, or the cause for refusing the cell.</returns>
    public Objection? ReadNumber(ReadOnlySpan<byte> cell, int shift, out double value)
    {
        if (_mark != 0 || !cell.ContainsAny(NumberText.Point, NumberText.Comma))
        {
            return NumberText.TryParse(cell, _mark == 0 ? NumberText.Point : _mark, shift, out value) ? (Objection?)null
                : NumberText.IsNumber(cell) ? $"does not have the decimal {(_mark == NumberText.Point ? "point" : "comma")} of the file's other numbers."
                : "is not a number.";
        }

        value = 0;
        if (!NumberText.IsNumber(cell))
        {
            return "is not a number.";
        }

        _mark = MarkShownBy(cell) ?? MarkAhead() ?? UsualMark(cell);
        return _mark != 0 ? ReadNumber(cell, shift, out value)
            : preamble.Ask("can have a decimal mark or a thousands separator, and no number in the file settles which.", Statement.All(Statement.DecimalMark));
    }

    /// <summary>A count of four digits could be a year, and so is a date only once the user has said that days are counted.</summary>
    public DateReadings Readings(ReadOnlySpan<byte> cell) =>
        _countsDays && cell.Length == 4 && int.TryParse(cell, out int count) ? DayNumbers.Read(count) : DateText.Read(cell);

    /// <returns>Null, or the cause for refusing the cell.</returns>
    public Objection? ReadDate(DateReadings readings, int column, out DateOnly date)
    {
        if (readings.DayNumber is { } count)
        {
            _epoch ??= wasAcceptedUnasked || count >= DayNumbers.SurelyExcel || IsExcelAhead(column) ? DayNumbers.Epochs[DayNumbers.Excel] : null;
            date = _epoch?.AddDays(count) ?? default;
            return _epoch is null ? preamble.Ask($"is {DayNumbers.Readings(count)}.", [.. DayNumbers.Epochs.Keys.Select(name => $"{Statement.Dates}={name}")]) : null;
        }

        if (readings.Instant is { } instant)
        {
            date = _zone is null ? DateOnly.FromDateTime(instant) : TimeZones.DayOf(instant, _zone);
            return _zone is null && !wasAcceptedUnasked && TimeZones.MayBeMondayElsewhere(instant)
                ? preamble.Ask("is a Sunday in universal time, and may be the start of a Monday in the zone that was meant.", $"{Statement.TimeZone}=", $"{Statement.TimeZone}=UTC")
                : null;
        }

        if (readings.MonthFirst != readings.DayFirst)
        {
            _dayFirst ??= OrderShownBy(readings) ?? OrderAhead(column);
        }

        var chosen = _dayFirst == true ? readings.DayFirst : readings.MonthFirst;
        date = chosen.GetValueOrDefault();
        return !readings.IsDate ? "is not a date. Write it as 2019-09-30."
            : chosen is null ? $"does not have the {(_dayFirst == true ? "day" : "month")} first, as the file's other dates do."
            : _dayFirst is null && readings.MonthFirst != readings.DayFirst
                ? preamble.Ask("can have the day or the month first, and no date in the file settles which.", $"{Statement.Dates}=dmy", $"{Statement.Dates}=mdy")
            : null;
    }

    private static byte? MarkShownBy(ReadOnlySpan<byte> cell) =>
        (NumberText.TryParse(cell, NumberText.Point, 0, out _), NumberText.TryParse(cell, NumberText.Comma, 0, out _)) switch
        {
            (true, false) => NumberText.Point,
            (false, true) => NumberText.Comma,
            _ => null,
        };

    private static bool? OrderShownBy(DateReadings readings) => readings switch
    {
        (null, not null) => true,
        (not null, null) => false,
        _ => null,
    };

    /// <summary>Where a comma is the decimal mark, spreadsheets do not separate cells with it.</summary>
    private byte UsualMark(ReadOnlySpan<byte> cell) =>
        delimiter is (byte)',' or (byte)'^' ? NumberText.Point
        : !AmountsAreWhole ? (byte)0
        : cell.Contains(NumberText.Point) ? NumberText.Comma : NumberText.Point;

    private bool IsExcelAhead(int column)
    {
        using var rows = reopen();
        while (rows.Read())
        {
            if (DateText.Read(rows[column]).DayNumber >= DayNumbers.SurelyExcel)
            {
                return true;
            }
        }

        return false;
    }

    private byte? MarkAhead()
    {
        using var rows = reopen();
        while (rows.Read())
        {
            for (int column = 0; column < rows.Count; column++)
            {
                if (!rows.IsStoredNumber(column) && rows[column].ContainsAny(NumberText.Point, NumberText.Comma) && MarkShownBy(rows[column]) is { } mark)
                {
                    return mark;
                }
            }
        }

        return null;
    }

    /// <summary>Dates that are all the first of a month over several years, as FRED writes them, are not the first days of each January.</summary>
    private bool? OrderAhead(int column)
    {
        var seen = new HashSet<DateOnly>();
        using var rows = reopen();
        while (rows.Read())
        {
            var readings = DateText.Read(rows[column]);
            if (OrderShownBy(readings) is { } order)
            {
                return order;
            }

            if (readings.MonthFirst != readings.DayFirst || readings.MonthFirst is { Month: 1, Day: 1 })
            {
                seen.Add(readings.MonthFirst!.Value);
            }
        }

        return seen.DistinctBy(date => date.Year).Count() < 2 ? null
            : seen.All(date => date.Day == 1) ? false
            : seen.All(date => date.Month == 1) ? true
            : null;
    }
}
