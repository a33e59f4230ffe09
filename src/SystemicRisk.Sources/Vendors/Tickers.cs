using System.Text.RegularExpressions;

namespace SystemicRisk.Sources.Vendors;

/// <summary>Tickers as vendors decorate them: <c>SYA US Equity</c>, <c>SYA.N</c> and <c>U:SYA</c> are all <c>SYA</c>.</summary>
internal static partial class Tickers
{
    private static readonly HashSet<string> UsualFileNames = new(
        ["data", "in", "out", "file", "test", "temp", "tmp", "copy", "new", "old", "one", "two", "all", "bank", "firm", "book", "px", "ohlc", "ohlcv", "eod", "raw", "csv",
            "price", "close", "stock", "share", "daily", "table", "sheet", "input", "quote", "chart", "crsp", "wrds", "yahoo", "edf", "pd", "cds", "drop", "index"],
        StringComparer.OrdinalIgnoreCase);

    /// <summary>The bare ticker of a decorated one that is listed in the United States; null for any other text.</summary>
    public static string? Bare(string id) =>
        UsListing().Match(id) is { Success: true } match ? match.Groups["ticker"].Value.Replace('/', '.').ToUpperInvariant() : null;

    /// <summary>Whether a heading can only be a share, in any country.</summary>
    public static bool IsDecorated(string heading) => UsListing().IsMatch(heading) || (heading.EndsWith(" Equity", StringComparison.OrdinalIgnoreCase) && OtherListing().IsMatch(heading));

    public static bool IsListedAbroad(string id) => OtherListing().IsMatch(id) && !UsListing().IsMatch(id);

    /// <summary>Whether Bloomberg's sector, Yahoo's caret or Refinitiv's dot marks it as an index, a rate or a contract.</summary>
    public static bool IsNoShare(string id) => id is ['^' or '.', ..] || OtherSector().IsMatch(id);

    public static bool CouldBeOne(string text) => Plain().IsMatch(text) || IsDecorated(text);

    /// <summary>The ticker in a name such as <c>SYA.csv</c>, <c>SYA_daily (1).csv</c> or <c>sya.us.txt</c>; null where the name is none.</summary>
    public static string? InFileName(string path)
    {
        string name = Endings().Replace(path[(path.LastIndexOfAny(['/', '\\']) + 1)..], "");
        string ticker = FileName().Match(name).Groups["ticker"].Value;
        bool isWord = UsualFileNames.Contains(ticker) || (ticker.Length > 4 && ticker.Any(char.IsLower));
        return ticker.Length == 0 || isWord ? null : ticker.ToUpperInvariant();
    }

    [GeneratedRegex(@"^((?<ticker>[A-Z]{1,5}([./][A-Z])?)\ (US|UN|UW|UQ|UA|UR)(\ Equity)? | (?<ticker>[A-Z]{1,5})\.(N|O|OQ|K|US) | (U:|@)(?<ticker>[A-Z]{1,5}(\.[A-Z])?))$", RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex UsListing();

    [GeneratedRegex(@"^([A-Z0-9./]{1,8}\ [A-Z]{2}\ Equity | [A-Z0-9]{1,6}\.(L|T|TO|PA|DE|MI|MC|AS|SW|S|HK|AX|SS|SZ|KS|SI))$", RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex OtherListing();

    [GeneratedRegex(" (Index|Curncy|Comdty|Corp|Govt)$|=[XF]$")]
    private static partial Regex OtherSector();

    [GeneratedRegex("^[A-Z]{1,5}([.-][A-Z]{1,2})?$", RegexOptions.IgnoreCase)]
    private static partial Regex Plain();

    [GeneratedRegex(@"(\.(csv|tsv|txt|xlsx?|parquet|json|gz|zip))+$", RegexOptions.IgnoreCase)]
    private static partial Regex Endings();

    [GeneratedRegex(@"^((prices?|stock|daily|historical_?(data|quotes|prices))[-_ ])?(?<ticker>\^?[A-Z]{1,5}([.-][A-C])?)([-_ .]+(us|d|equity|daily|stock|prices?|history|historical|data|quotes|yahoo|synthetic|\(?[0-9]+\)?))*$", RegexOptions.IgnoreCase)]
    private static partial Regex FileName();
}
