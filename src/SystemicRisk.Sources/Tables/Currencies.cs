using System.Text.RegularExpressions;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Tables;

/// <summary>Keeps amounts in other currencies from passing for dollars. No rate of exchange is ever applied.</summary>
internal sealed partial class Currencies
{
    public const string OtherCodes = "eur|gbp|gbx|jpy|chf|cad|aud|nzd|cny|rmb|hkd|sgd|sek|nok|dkk|krw|inr|brl|mxn|zar|twd|idr|myr|thb|php|pln";

    private readonly Table _table;
    private readonly int _column;
    private readonly int _unit;
    private readonly Dictionary<string, string?> _readings = [];
    private readonly SortedDictionary<string, (long Rows, long FirstLine)> _others = new(StringComparer.Ordinal);

    /// <param name="table">Its column of currencies is read, else the currency in its column of units.</param>
    public Currencies(Table table)
    {
        (_table, _column, _unit) = (table, ColumnIn(table), Units.ColumnIn(table));
        table.Take(_column, Role.Currency);
    }

    public bool AreGiven => _column >= 0;

    public bool FoundOthers => _others.Count > 0;

    /// <summary>A currency other than the dollar that a heading or a unit names; null where it names none.</summary>
    public static string? OtherIn(string text) => Other().Match(text) is { Success: true } match ? match.Value : null;

    /// <summary>As <see cref="OtherIn"/> for a title, which must speak of amounts: "EUR millions", "in yen" or "Currency: GBP".</summary>
    public static string? OtherInTitle(string title) => OfAmounts().IsMatch(title) && !Dollar().IsMatch(title) ? OtherIn(title) : null;

    public static bool IsDollar(string text) => DollarAlone().IsMatch(text);

    /// <summary>Whether a text is a currency's code, sign or name, and no more.</summary>
    public static bool IsOne(string text) => IsDollar(text) ? !text.Contains(' ') || text.Contains("dollar", StringComparison.OrdinalIgnoreCase) : OtherAlone().IsMatch(text);

    /// <summary>For a system that is described whole in one file. Its ratios hold in any one currency, and in no mix.</summary>
    public static void RequireOne(Table table)
    {
        int column = ColumnIn(table);
        table.TakesAnyCurrency = true;
        var named = table.DistinctTexts(column).Select(text => IsDollar(text) ? "USD" : text.ToUpperInvariant()).Distinct().ToList();
        if (named.Count > 1)
        {
            throw table.Header.Refuse(table.Header.Names[column], $"the rows are in several currencies: {Spelling.Clip(string.Join(", ", named))}. Convert them to one.");
        }

        if (named is [not "USD" and var only])
        {
            WarnOfLabel(table, only);
        }
    }

    public static void WarnOfLabel(Table table, string currency) =>
        table.Warn($"Its amounts are in {Spelling.Clip(currency)}, and are not converted. Read USD as {Spelling.Clip(currency)} wherever they show.");

    /// <summary>Whether the current row is in another currency, which is then counted.</summary>
    public bool RowIsInAnother()
    {
        if (_table.OptionalText(_column >= 0 ? _column : _unit) is not { } text)
        {
            return false;
        }

        if (!_readings.TryGetValue(text, out string? other))
        {
            _readings[text] = other = _column < 0 ? OtherIn(text) : IsDollar(text) ? null : text;
        }

        if (other is not null)
        {
            var (rows, firstLine) = _others.GetValueOrDefault(other, (0, _table.Line));
            _others[other] = (rows + 1, firstLine);
        }

        return other is not null;
    }

    /// <summary>Raises a notice of the rows that were counted, if any.</summary>
    /// <param name="what">What is left out, such as "Rows".</param>
    public void Report(string what)
    {
        if (FoundOthers)
        {
            var counts = _others.Select(other => $"{other.Value.Rows:N0} in {Spelling.Clip(other.Key, 20)}, from line {other.Value.FirstLine}");
            _table.Warn($"{what} in other currencies than the dollar are left out: {Spelling.Clip(string.Join("; ", counts), 200)}. Convert them to USD.");
        }
    }

    /// <summary>For a table of which no row is left.</summary>
    public InputException Refusal() => new(
        _table.Name,
        _others.Values.Min(other => other.FirstLine),
        _table.Header.Names[_column >= 0 ? _column : _unit],
        $"no row is in dollars; they are in {Spelling.Clip(string.Join(", ", _others.Keys))}. Convert them to USD.");

    private static int ColumnIn(Table table) => table.Dimensions.Column(Role.Currency, IsOne);

    /// <summary>A cell can hold the codes too that are words in a heading.</summary>
    [GeneratedRegex(
        @"^(" + OtherCodes + @"|try|ils|czk|huf|rub|ron|isk|sar|aed|qar|kwd|clp|cop|pen|ars|vnd|ngn|egp|pkr|cnh|[€£¥]|(C|A|HK|S|NZ|R)\$"
            + @"|([a-z.]+ ){0,2}(euros?|yen|yuan|renminbi|sterling|pounds?|francs?|dollars?|kron[aoe]r?|rupees?|won|pesos?))$",
        RegexOptions.IgnoreCase)]
    private static partial Regex OtherAlone();

    [GeneratedRegex(@"\b(" + OtherCodes + @"|euros?|yen|yuan|sterling|pounds|francs)\b|[€£¥]|\b(C|A|HK|S)\$", RegexOptions.IgnoreCase)]
    private static partial Regex Other();

    [GeneratedRegex(@"\b(thousands?|millions?|billions?|mn|bn|m|in|currency)\b", RegexOptions.IgnoreCase)]
    private static partial Regex OfAmounts();

    [GeneratedRegex(@"\bUSD\b|\bU\.?S\.? ?(dollars?|\$)", RegexOptions.IgnoreCase)]
    private static partial Regex Dollar();

    [GeneratedRegex(@"^(USD\b.*|U\$|US ?\$|\$|840|((U\.?S\.?|United States) )?dollars?)$", RegexOptions.IgnoreCase)]
    private static partial Regex DollarAlone();
}
