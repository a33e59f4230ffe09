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
        UsListing().Match(id) is { Success: true } match
            ? $"{match.Groups["ticker"].Value.Replace('/', '.')}{(match.Groups["class"].Success ? "." : "")}{match.Groups["class"]}".ToUpperInvariant()
            : null;

    /// <summary>Whether Refinitiv has marked it as no longer listed, with a month and a year as in <c>SYA.N^C23</c>.</summary>
    public static bool IsDelisted(string id) => UsListing().Match(id).Groups["delisted"].Success;

    /// <summary>Whether it is that of a preferred share, as <c>SYA-PA</c>, <c>SYA.PRA</c> and <c>SYA_pa.N</c> are.</summary>
    public static bool IsPreferred(string id) => Preferred().IsMatch(id);

    /// <summary>Whether a heading can only be a share, in any country.</summary>
    public static bool IsDecorated(string heading) => UsListing().IsMatch(heading) || (heading.EndsWith(" Equity", StringComparison.OrdinalIgnoreCase) && OtherListing().IsMatch(heading));

    public static bool IsListedAbroad(string id) => OtherListing().IsMatch(id) && !UsListing().IsMatch(id);

    /// <summary>Whether Bloomberg's sector, Yahoo's caret or Refinitiv's dot marks it as an index, a rate or a commodity.</summary>
    public static bool IsIndex(string id) => id is ['^' or '.', ..] || OtherSector().IsMatch(id);

    /// <summary>Bloomberg's sector for bonds and swaps is Corp, which ends many a firm's name too. So this is for vendors' codes alone.</summary>
    public static bool IsNoShare(string code) => IsIndex(code) || code.EndsWith(" Corp", StringComparison.Ordinal);

    public static bool CouldBeOne(string text) => Plain().IsMatch(text) || IsDecorated(text);

    /// <summary>The ticker in a name such as <c>SYA.csv</c>, <c>SYA_daily (1).csv</c> or <c>sya.us.txt</c>; null where the name is none.</summary>
    public static string? InFileName(string path)
    {
        string name = Endings().Replace(path[(path.LastIndexOfAny(['/', '\\']) + 1)..], "");
        string ticker = FileName().Match(name).Groups["ticker"].Value;
        bool isWord = UsualFileNames.Contains(ticker) || (ticker.Length > 4 && ticker.Any(char.IsLower));
        return ticker.Length == 0 || isWord ? null : ticker.ToUpperInvariant();
    }

    /// <summary>A line each for Bloomberg, Refinitiv, Datastream, the sites that name the exchange, and FactSet.</summary>
    [GeneratedRegex(
        """
        ^( (?<ticker>[A-Z]{1,5}([./][A-Z])?) \ (US|UN|UW|UQ|UA|UR) (\ Equity)?
         | ((?-i:(?<ticker>[A-Z]{1,4})(?<class>[a-c])) | (?<ticker>[A-Z]{1,5})) \.(N|O|OQ|K|PK|US) (?<delisted>\^[A-L][0-9]{2})?
         | (U:|@) (?<ticker>[A-Z]{1,5}(\.[A-Z])?)
         | (NYSE|NASDAQ(G[SM]|CM)?|AMEX|XNYS|XNAS): \ ? (?<ticker>[A-Z]{1,5}(\.[A-Z])?)
         | (?<ticker>[A-Z]{1,5}(\.[A-Z])?) -US )$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex UsListing();

    [GeneratedRegex(@"^[A-Z]{1,5}(-P[A-Z]?|[. -]PR[. ]?[A-Z]?|_p[a-z]?(\.[A-Z]{1,2})?|\^[A-Z]| .* Pfd)$")]
    private static partial Regex Preferred();

    [GeneratedRegex(@"^([A-Z0-9./]{1,8}\ [A-Z]{2}\ Equity | [A-Z0-9]{1,6}\.(L|T|TO|PA|DE|MI|MC|AS|SW|S|HK|AX|SS|SZ|KS|SI))$", RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex OtherListing();

    [GeneratedRegex(" (Index|Curncy|Comdty|Govt)$|=[XF]$")]
    private static partial Regex OtherSector();

    [GeneratedRegex("^[A-Z]{1,5}([.-][A-Z]{1,2})?$", RegexOptions.IgnoreCase)]
    private static partial Regex Plain();

    [GeneratedRegex(@"(\.(csv|tsv|txt|xlsx?|parquet|json|gz|zip))+$", RegexOptions.IgnoreCase)]
    private static partial Regex Endings();

    [GeneratedRegex(@"^((prices?|stock|daily|historical_?(data|quotes|prices))[-_ ])?(?<ticker>\^?[A-Z]{1,5}([.-][A-C])?)([-_ .]+(us|d|equity|daily|stock|prices?|history|historical|data|quotes|yahoo|synthetic|\(?[0-9]+\)?))*$", RegexOptions.IgnoreCase)]
    private static partial Regex FileName();
}
