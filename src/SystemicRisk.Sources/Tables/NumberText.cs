using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace SystemicRisk.Sources.Tables;

/// <summary>
/// Numbers as people write them. Units are converted by shifting the decimal exponent before rounding,
/// so 0.47 percent and 0.0047 give the same bits.
/// </summary>
internal static class NumberText
{
    public const byte Point = (byte)'.';
    public const byte Comma = (byte)',';

    private const int LongestNumber = 64;
    private const int LongestMark = 6;

    private static readonly double[] PowersOfTen = [.. Enumerable.Range(0, 23).Select(power => double.Parse($"1e{power}"))];

    private static readonly HashSet<string> EmptyMarks = new(
        ["", "NA", "N/A", "N.A.", "#N/A", "ND", "NULL", "NONE", "NAN", "CONF", "#NA", "N.A", "<NA>", "NAT", "(NULL)", ".", "-", "--", "\u2013", "\u2014"], StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a cell is one of the ways in which publishers and spreadsheets say "no value".</summary>
    public static bool IsEmptyMark(ReadOnlySpan<byte> cell) =>
        cell.IsEmpty || cell.SequenceEqual("NA"u8)
        || (cell.Length <= LongestMark ? !char.IsAsciiDigit((char)cell[^1]) && EmptyMarks.Contains(CellText.Decode(cell)) : IsVendorsMark(cell));

    public static bool IsNumber(ReadOnlySpan<byte> cell) => TryParse(cell, Point, 0, out _) || TryParse(cell, Comma, 0, out _);

    /// <summary>A cell's value under whichever decimal mark fits, for judging its size; zero where it is no number.</summary>
    public static double Roughly(string cell) =>
        Encoding.UTF8.GetBytes(cell) is var bytes && (TryParse(bytes, Point, 0, out double value) || TryParse(bytes, Comma, 0, out value)) ? value : 0;

    /// <param name="cell">May have a sign, brackets for a negative, a dollar sign, thousands separators and an exponent.</param>
    /// <param name="mark">The decimal mark. The other of point and comma may only group thousands.</param>
    /// <param name="shift">The power of ten to multiply by. A percent sign in the cell replaces it with -2.</param>
    /// <param name="value">Always finite.</param>
    public static bool TryParse(ReadOnlySpan<byte> cell, byte mark, int shift, out double value) =>
        TryParsePlain(cell, mark, shift, out value) || TryParseDecorated(cell, mark, shift, out value);

    /// <summary>Up to 15 digits and a power of ten up to 22 are both exact, so one division rounds correctly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParsePlain(ReadOnlySpan<byte> cell, byte mark, int shift, out double value)
    {
        bool negative = cell.StartsWith((byte)'-');
        long mantissa = 0;
        int digits = 0, markAt = -1;
        value = 0;
        foreach (byte next in negative ? cell[1..] : cell)
        {
            if ((uint)(next - '0') <= 9)
            {
                (mantissa, digits) = ((mantissa * 10) + (next - '0'), digits + 1);
            }
            else if (next == mark && markAt < 0)
            {
                markAt = digits;
            }
            else
            {
                return false;
            }
        }

        int exponent = shift - (markAt < 0 ? 0 : digits - markAt);
        if (digits is 0 or > 15 || Math.Abs(exponent) >= PowersOfTen.Length)
        {
            return false;
        }

        value = Shifted(negative ? -mantissa : mantissa, exponent);
        return true;
    }

    /// <summary>A whole number of up to 15 digits, times a power of ten of up to 22 either way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Shifted(long mantissa, int exponent) => exponent < 0 ? mantissa / PowersOfTen[-exponent] : mantissa * PowersOfTen[exponent];

    /// <summary>Bloomberg, Datastream and Refinitiv say why a value is absent. One that is still being requested is not absent, and is refused.</summary>
    private static bool IsVendorsMark(ReadOnlySpan<byte> cell) =>
        ((cell.StartsWith("#N/A "u8) || cell.StartsWith("#n/a "u8)) && !cell[5..].StartsWith("Req"u8) && !cell[5..].StartsWith("Daily"u8) && !cell[5..].StartsWith("Limit"u8))
        || cell.StartsWith("$$ER"u8) || cell.StartsWith("Unable to collect data"u8);

    private static bool TryParseDecorated(ReadOnlySpan<byte> cell, byte mark, int shift, out double value)
    {
        value = 0;
        if (cell.Length is 0 or > LongestNumber)
        {
            return false;
        }

        Span<char> buffer = stackalloc char[LongestNumber];
        scoped ReadOnlySpan<char> text = Ascii.IsValid(cell)
            ? buffer[..Encoding.ASCII.GetChars(cell, buffer)]
            : CellText.Decode(cell).Replace('\u2212', '-').Replace('\u2019', '\'');
        bool negative = text is ['(', .., ')'] or ['-', ..];
        text = text is ['(', .. var inner, ')'] ? inner : text is ['-' or '+', .. var unsigned] ? unsigned : text;
        text = text is ['$', .. var amount] ? amount.TrimStart() : text;
        if (text is [.. var percent, '%'])
        {
            text = percent.TrimEnd();
            shift = -2;
        }

        if (text.IndexOfAny('e', 'E') is >= 0 and var at)
        {
            if (!short.TryParse(text[(at + 1)..], NumberStyles.AllowLeadingSign, null, out short exponent))
            {
                return false;
            }

            text = text[..at];
            shift += exponent;
        }

        int markAt = text.IndexOf((char)mark);
        var whole = markAt < 0 ? text : text[..markAt];
        var decimals = markAt < 0 ? default : text[(markAt + 1)..];
        if (whole.Length + decimals.Length == 0 || decimals.ContainsAnyExceptInRange('0', '9') || !IsWhole(whole, mark == Point ? ',' : '.'))
        {
            return false;
        }

        Span<char> plain = stackalloc char[LongestNumber + 16];
        int length = 0;
        foreach (char digit in text)
        {
            if (char.IsAsciiDigit(digit))
            {
                plain[length++] = digit;
            }
        }

        plain[length++] = 'e';
        (shift - decimals.Length).TryFormat(plain[length..], out int written);
        value = ((negative ? -1 : 1) * double.Parse(plain[..(length + written)], NumberStyles.Float)) + 0.0;
        return double.IsFinite(value);
    }

    /// <summary>Digits alone, or in groups of three after a first group that does not begin with zero.</summary>
    private static bool IsWhole(ReadOnlySpan<char> text, char otherMark)
    {
        int first = text.IndexOfAnyExceptInRange('0', '9');
        if (first < 0)
        {
            return true;
        }

        char separator = text[first];
        bool grouped = first is >= 1 and <= 3 && text[0] != '0' && (text.Length - first) % 4 == 0 && (separator == otherMark || separator is ' ' or '\'');
        for (int group = first; grouped && group < text.Length; group += 4)
        {
            grouped = text[group] == separator && !text.Slice(group + 1, 3).ContainsAnyExceptInRange('0', '9');
        }

        return grouped;
    }
}
