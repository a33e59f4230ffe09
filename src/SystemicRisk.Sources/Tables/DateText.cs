using System.Globalization;
using System.Text.RegularExpressions;

namespace SystemicRisk.Sources.Tables;

/// <summary>What a cell can mean as a date. The two readings differ only for a form such as 03/04/2019.</summary>
/// <param name="MonthFirst">Null where the text is no date with the month first.</param>
/// <param name="DayFirst">Null where the text is no date with the day first.</param>
internal readonly record struct DateReadings(DateOnly? MonthFirst, DateOnly? DayFirst)
{
    public bool IsDate => MonthFirst is not null || DayFirst is not null;

    /// <summary>Set where the cell is a count of days. The readings are then Excel's.</summary>
    public int? DayNumber { get; init; }

    /// <summary>Set where the cell is a time that is marked as universal. The readings are then its day at Greenwich.</summary>
    public DateTime? Instant { get; init; }
}

/// <summary>Dates, months and quarters as people write them. A month or a quarter stands for its last day.</summary>
internal static partial class DateText
{
    private const int EarliestYear = 1850;
    private const int LatestYear = 2100;

    /// <summary>The Financial Accounts begin in 1945, so two-digit years from here on are of the last century.</summary>
    private const int CenturyPivot = 45;

    private static readonly string[] MonthNames = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;

    public static DateReadings Read(ReadOnlySpan<byte> cell) =>
        ReadPlain(cell) is { IsDate: true } plain ? plain : cell.Length is < 4 or > 48 ? default : Read(CellText.Decode(cell));

    /// <summary>Only 2019-09-30 and 20190930, but fast.</summary>
    public static DateReadings ReadPlain(ReadOnlySpan<byte> cell) =>
        cell is [_, _, _, _, (byte)'-', _, _, (byte)'-', _, _] ? Only(Day(Digits(cell[..4]), Digits(cell[5..7]), Digits(cell[8..])))
        : cell.Length == 8 && Digits(cell) is > 0 and var compact ? Only(Day(compact / 10000, compact / 100 % 100, compact % 100))
        : default;

    public static DateReadings Read(string text)
    {
        var time = TimeOfDay().Match(text);
        var day = ReadDay(time.Success ? text[..time.Index] : text);
        return time.Groups["universal"].Success && day.MonthFirst is { } date && date == day.DayFirst
            && TimeOnly.TryParse(time.Groups["clock"].ValueSpan, CultureInfo.InvariantCulture, out var clock)
            ? day with { Instant = date.ToDateTime(clock) }
            : day;
    }

    private static DateReadings ReadDay(string text)
    {
        text = ScientificDate().Replace(text, "$1$2");
        if (NumericDate().Match(text) is { Success: true } numeric)
        {
            var (first, second, third) = (numeric.Groups[1].Value, int.Parse(numeric.Groups[3].Value), numeric.Groups[4].Value);
            if (first.Length == 4 || third.Length is not (2 or 4))
            {
                return Only(Day(int.Parse(first), second, int.Parse(third)));
            }

            // Nobody writes the month first with dots.
            var dayFirst = Day(Year(third), second, int.Parse(first));
            return numeric.Groups[2].Value == "." ? Only(dayFirst) : new(Day(Year(third), int.Parse(first), second), dayFirst);
        }

        if (QuarterName().Match(text) is { Success: true } quarter)
        {
            return Only(MonthEnd(Year(quarter.Groups["year"].Value), 3 * int.Parse(quarter.Groups["quarter"].Value)));
        }

        if (MonthName().Match(text) is { Success: true } named)
        {
            string name = named.Groups["month"].Value;
            int year = Year(named.Groups["year"].Value);
            int month = char.IsAsciiDigit(name[0]) ? int.Parse(name) : Array.FindIndex(MonthNames, full => full.StartsWith(name, StringComparison.OrdinalIgnoreCase)) + 1;
            return Only(named.Groups["day"].Success ? Day(year, month, int.Parse(named.Groups["day"].Value)) : MonthEnd(year, month));
        }

        return NumberAsDate().Match(text) is { Success: true } number ? FromNumber(int.Parse(string.Concat(number.Groups[1].Value.Where(char.IsAsciiDigit)))) : default;
    }

    /// <summary>20190930, 201909, or a count of days.</summary>
    private static DateReadings FromNumber(int number) => number switch
    {
        >= 10_000_000 => Only(Day(number / 10000, number / 100 % 100, number % 100)),
        >= 100_000 => Only(MonthEnd(number / 100, number % 100)),
        >= 10_000 and < 73_000 => DayNumbers.Read(number),
        _ => default,
    };

    private static DateReadings Only(DateOnly? date) => new(date, date);

    private static int Year(string digits) => int.Parse(digits) + (digits.Length > 2 ? 0 : int.Parse(digits) >= CenturyPivot ? 1900 : 2000);

    private static DateOnly? MonthEnd(int year, int month) => Day(year, month, 1) is { } first ? Month.Of(first).LastDay : null;

    private static DateOnly? Day(int year, int month, int day) =>
        year is >= EarliestYear and <= LatestYear && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new DateOnly(year, month, day) : null;

    /// <summary>-1 unless every byte is a digit.</summary>
    private static int Digits(ReadOnlySpan<byte> text)
    {
        int value = 0;
        foreach (byte digit in text)
        {
            if ((uint)(digit - '0') > 9)
            {
                return -1;
            }

            value = (value * 10) + (digit - '0');
        }

        return value;
    }

    [GeneratedRegex(@"[T ](?<clock>[0-9]{1,2}:[0-9]{2}(:[0-9]{2})?)([.,][0-9]+)? ?([AP]M)? ?((?<universal>Z|UTC|\+00(:?00)?)|[+-][0-9]{2}(:?[0-9]{2})?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeOfDay();

    [GeneratedRegex(@"^([0-9]{4}|[0-9]{1,2})([-/.])([0-9]{1,2})\2([0-9]{1,4})$")]
    private static partial Regex NumericDate();

    [GeneratedRegex(@"^((?<year>[0-9]{4})[-:/ .]?Q(?<quarter>[1-4])|(Q(?<quarter>[1-4])|(?<quarter>[1-4])Q)[-:/ .']{0,2}(?<year>[0-9]{4}|[0-9]{2}))$", RegexOptions.IgnoreCase)]
    private static partial Regex QuarterName();

    [GeneratedRegex(
        @"^( (?<day>[0-9]{1,2}) [-/.\ ]{0,2} (?<month>[a-z]{3,9}) [-/.,\ ]{0,2} (?<year>[0-9]{4}|[0-9]{2})
           | (?<month>[a-z]{3,9}) \.?[-\ ] ((?<day>[0-9]{1,2}) (st|nd|rd|th)? ,?\ )? (?<year>[0-9]{4}|[0-9]{2})
           | (?<year>[0-9]{4}) [-\ ] (?<month>[a-z]{3,9}) ([-\ ] (?<day>[0-9]{1,2}))?
           | (?<year>[0-9]{4}) ([-/]|-?m) (?<month>[0-9]{1,2})
           | (?<month>[0-9]{1,2}) [-/] (?<year>[0-9]{4}) )$",
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex MonthName();

    /// <summary>A date such as 20190930 in a spreadsheet's scientific format, where that has kept every digit.</summary>
    [GeneratedRegex(@"^([12])[.,]([0-9]{7})0*E\+?0?7$", RegexOptions.IgnoreCase)]
    private static partial Regex ScientificDate();

    [GeneratedRegex(@"^([0-9]{5,8}|[0-9]{2}[,. ][0-9]{3}[,. ][0-9]{3})([.,]0+)?$")]
    private static partial Regex NumberAsDate();
}
