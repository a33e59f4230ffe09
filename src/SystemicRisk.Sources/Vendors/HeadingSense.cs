using System.Text.RegularExpressions;
using SystemicRisk.Sources.Readers;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Vendors;

/// <summary>What a name seems to stand for, judged by its words alone.</summary>
internal enum Sense
{
    /// <summary>Words in lower case that say nothing either way.</summary>
    Unclear,

    /// <summary>A known series, or a description of one, such as "credit gap".</summary>
    Series,

    /// <summary>Written as a ticker, a code or a proper name is.</summary>
    Name,

    /// <summary>A ticker with a vendor's mark, or a name with a company's ending.</summary>
    Firm,

    /// <summary>Something that a firm has, such as its price or its total assets.</summary>
    Item,

    /// <summary>A horizon or a tenor.</summary>
    Horizon,
}

/// <summary>Judges the headings that no table's layout has explained.</summary>
internal static partial class HeadingSense
{
    /// <summary>The usual short names of series, which could pass for tickers.</summary>
    private static readonly HashSet<string> Abbreviations = Words(
        "spx gspc dji djia ndx dxy wti brent oil gold gdp rgdp gnp cpi hicp pce ppi vix ted ffr dff effr sofr libor euribor ois nfci anfci ciss ebp usrec ip rpi "
        + "fci fsi hpi pmi ism epu dsr ltv npl reer neer m1 m2");

    /// <summary>What economists measure, and what they call their measures. Words that chiefly describe one firm, such as income or equity, are not among them.</summary>
    private static readonly HashSet<string> Economics = Words(
        "activity aggregate bill bond business claim commodity composite condition confidence construction consumer consumption credit crisis currency cycle cyclical "
        + "deficit deflator delinquency demand deposit disposable economic economy employment exchange expectation export factor fed fiscal funding gap gauge growth "
        + "house household housing idx import index indicator industrial inflation interbank interest inventory investment issuance jobless labor labour lending leverage "
        + "liquidity loan macro macroeconomic manufacturing monetary money mortgage output payroll policy population premium production productivity property "
        + "rate ratio recession reserve retail sentiment shock signal slope sovereign spread standard stress supply surprise survey systemic tightening trade treasury "
        + "trend turbulence uncertainty unemp unemployment utilization vacancy volatility vulnerability wage yield yoy");

    /// <summary>The role that a word hints at in a heading that the vocabulary does not know.</summary>
    private static readonly Dictionary<string, string> ItemWords = new (string Role, string Words)[]
    {
        (Role.Price, "price prices close closing px prc"),
        (Role.MarketCap, "cap mcap mktcap marketcap capitalization capitalisation"),
        (Role.TotalAssets, "assets"),
        (Role.TotalLiabilities, "liabilities liab"),
        (Role.Return, "return returns ret"),
        (Role.CdsSpread, "cds"),
    }.SelectMany(role => role.Words.Split(' '), (role, word) => (word, role.Role)).ToDictionary();

    public static bool IsKnownSeries(this Vocabulary vocabulary, string name) => Abbreviations.Contains(Header.KeyOf(name)) || vocabulary.Knows(name, Role.MacroSeries);

    /// <summary>The input that a heading names or hints at, such as a price; null where it is none.</summary>
    public static string? InputIn(this Vocabulary vocabulary, string heading) =>
        vocabulary.RoleOf(heading) is { } role ? (IsInput(role) ? role : null)
        : ProbabilityName.MayBeOne(Header.KeyOf(heading)) && new ProbabilityName(heading).IsEvidence ? Role.Pd
        : WordsOf(heading) is var words && words.Any(IsEconomic) ? null
        : words.Select(word => ItemWords.GetValueOrDefault(word)).LastOrDefault(hinted => hinted is not null);

    public static Sense SenseOf(this Vocabulary vocabulary, string heading)
    {
        string name = Header.WithoutRemarks(heading).Trim();
        string[] words = WordsOf(name);
        bool isProper = ProperName().IsMatch(name) && !name.Contains('_');

        // "Credit Suisse" has a word of economics, but does not end in one as "Financial Stress Index" does.
        bool describesSeries = words.Any(IsEconomic) && (!isProper || IsEconomic(words[^1]) || ItemWords.ContainsKey(words[^1]));
        return name switch
        {
            _ when words.Any(word => vocabulary.IsKnownSeries(word)) && !CompanyEnding().IsMatch(name) && !name.EndsWith(" Equity", StringComparison.Ordinal) => Sense.Series,
            _ when Tickers.IsDecorated(name) || Tickers.IsListedAbroad(name) || CompanyEnding().IsMatch(name) => Sense.Firm,
            _ when vocabulary.IsKnownSeries(name) || Tickers.IsIndex(name) || PublishersName().IsMatch(name) => Sense.Series,
            _ when Horizon.Spelt(name) is not null => Sense.Horizon,
            _ when words.Contains("cds") || vocabulary.InputIn(heading) is not null || vocabulary.Knows(name, Role.Unused) => Sense.Item,
            _ when describesSeries => Sense.Series,
            _ => isProper || Tickers.CouldBeOne(name) ? Sense.Name : Sense.Unclear,
        };
    }

    public static bool IsInput(string role) => role is Role.CdsSpread or Role.Return || (role != Role.Unused && Role.Fields.Contains(role));

    private static bool IsEconomic(string word) => Economics.Contains(word) || Economics.Contains(word.TrimEnd('s')) || Abbreviations.Contains(word);

    private static HashSet<string> Words(string list) => [.. list.Split(' ')];

    private static string[] WordsOf(string name) => [.. Word().Matches(Header.WithoutRemarks(name)).Select(word => word.Value.ToLowerInvariant())];

    [GeneratedRegex(@"\p{Lu}[\p{Lu}0-9]*(?!\p{Ll})|\p{Lu}?\p{Ll}+[0-9]*|[0-9]+")]
    private static partial Regex Word();

    /// <summary>Every word but a small one begins with a capital or a digit.</summary>
    [GeneratedRegex(@"^[\p{Lu}0-9]\S*( ([^\p{Ll}\s]\S*|of|and|de|the))*$")]
    private static partial Regex ProperName();

    [GeneratedRegex(
        @"\w[ _,&.]+(Inc|Corp|Corporation|Co|Company|Bancorp|Bancorporation|Bancshares|Bankshares|Holdings|Group|Mutual|plc|Ltd|LLC|AG|NV)\.?$", RegexOptions.IgnoreCase)]
    private static partial Regex CompanyEnding();

    /// <summary>The Treasury's names for its tenors, the S&amp;P 500, and codes such as FRED's T10YIE, in which letters follow digits.</summary>
    [GeneratedRegex(@"^([0-9.]{1,3} (Mo|Yr)|1\.5 Month|S&P ?500|[A-Z]+[0-9]+[A-Z]{2}[A-Z0-9]*)$")]
    private static partial Regex PublishersName();
}
