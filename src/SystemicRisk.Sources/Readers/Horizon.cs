using System.Globalization;
using System.Text.RegularExpressions;

namespace SystemicRisk.Sources.Readers;

/// <summary>How far ahead a probability or a contract looks, as a heading or a cell says it.</summary>
/// <param name="Count">The number.</param>
/// <param name="MonthsEach">The length of its unit; null where the number stands alone, as in <c>pd_12</c>.</param>
internal readonly partial record struct Horizon(double Count, double? MonthsEach)
{
    public const double Year = 12;

    private static readonly string[] NumberWords = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"];

    /// <summary>The horizon in some words; a number with a unit comes before one without. Null where they give none.</summary>
    public static Horizon? In(string text)
    {
        if (WithUnit().Match(text) is { Success: true } stated)
        {
            string count = stated.Groups["count"].Value.ToLowerInvariant();
            double months = char.ToLowerInvariant(stated.Groups["unit"].Value[0]) switch { 'y' => Year, 'q' => 3, 'm' => 1, _ => Year / 365 };
            return new Horizon(char.IsAsciiDigit(count[0]) ? Parse(count) : Array.IndexOf(NumberWords, count) + 1, months);
        }

        return Alone().Matches(text).LastOrDefault() is { } number ? new Horizon(Parse(number.Value), null) : null;
    }

    /// <summary>The horizon that a text such as <c>5Y</c> or <c>1-month</c> is; null where it has no unit, or says anything more.</summary>
    public static Horizon? Spelt(string text) => WithUnit().Match(text) is { Success: true } whole && whole.Length == text.Length ? In(text) : null;

    /// <summary>
    /// The unit of numbers that stand alone, judged by all of them: no vendor counts 12 years ahead, or 6 without 5.
    /// Null for 1 and 3, which may be either.
    /// </summary>
    public static double? UnitOf(IEnumerable<Horizon> horizons)
    {
        var counts = horizons.Where(horizon => horizon.MonthsEach is null).Select(horizon => horizon.Count).ToHashSet();
        return counts.Contains(365) ? Year / 365
            : counts.Contains(12) || counts.Any(count => count > 30) || (counts.Contains(6) && !counts.Contains(5)) ? 1
            : counts.IsSubsetOf([1, 3]) ? null
            : Year;
    }

    public double Months(double unitIfNone) => Count * (MonthsEach ?? unitIfNone);

    /// <summary>A year may be counted as 360 days.</summary>
    public bool IsOneYear(double unitIfNone) => Math.Abs(Months(unitIfNone) - Year) < 0.2;

    private static double Parse(string number) => double.Parse(number.Replace(',', '.'), CultureInfo.InvariantCulture);

    [GeneratedRegex(
        @"(?<![0-9.,a-z]) (?<count>[0-9]{1,3}([.,][0-9]+)?|one|two|three|four|five|six|seven|eight|nine|ten|twelve) [-\ ]? (?<unit>y|yrs?|years?|q|quarters?|m|mos?|mths?|months?|d|days?) \b
        | \b (?<unit>y|yr|year|m|month) \ ? (?<count>[0-9]{1,2}) \b",
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex WithUnit();

    [GeneratedRegex(@"(?<![0-9.,]|\bv ?|version )[0-9]{1,3}([.,][0-9]+)?(?![0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex Alone();
}
