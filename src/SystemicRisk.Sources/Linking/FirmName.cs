using System.Text.RegularExpressions;

namespace SystemicRisk.Sources.Linking;

/// <summary>Firms' names as they can be compared across publishers, who shorten words and add legal forms as they please.</summary>
internal static partial class FirmName
{
    private static readonly HashSet<string> LegalForms = ["THE", "INC", "INCORPORATED", "CORP", "CORPORATION", "CO", "COMPANY", "LLC", "LTD", "LIMITED", "PLC", "LP", "NA", "NEW", "DEL", "AND", "OF"];

    /// <summary>The Federal Reserve's short names, and Compustat's.</summary>
    private static readonly Dictionary<string, string> Abbreviations = new()
    {
        ["BC"] = "BANCORP",
        ["BANCORPORATION"] = "BANCORP",
        ["BSHRS"] = "BANCSHARES",
        ["BK"] = "BANK",
        ["FNCL"] = "FINANCIAL",
        ["FINL"] = "FINANCIAL",
        ["SVC"] = "SERVICES",
        ["SVCS"] = "SERVICES",
        ["GRP"] = "GROUP",
        ["HOLD"] = "HOLDINGS",
        ["HLDGS"] = "HOLDINGS",
        ["HOLDING"] = "HOLDINGS",
        ["NAT"] = "NATIONAL",
        ["NATL"] = "NATIONAL",
        ["INTL"] = "INTERNATIONAL",
        ["TR"] = "TRUST",
        ["AMER"] = "AMERICA",
        ["1ST"] = "FIRST",
    };

    private static readonly HashSet<string> Common = ["BANCORP", "BANCSHARES", "BANK", "BANKS", "BANKING", "FINANCIAL", "SERVICES", "GROUP", "HOLDINGS", "TRUST", "SYNTHETIC"];

    /// <summary>Equal for two spellings of one name. Bancorp and Bancshares stay different, as they often are different firms.</summary>
    public static string Key(string name) => string.Concat(Words(name));

    /// <summary>Whether two names have no telling word in common.</summary>
    public static bool AreUnlike(string first, string second) =>
        Key(first) != Key(second) && !Words(first).Except(Common).Intersect(Words(second)).Any();

    private static IEnumerable<string> Words(string name) =>
        Word().Matches(name.ToUpperInvariant().Replace(".", "", StringComparison.Ordinal))
            .Select(match => Abbreviations.GetValueOrDefault(match.Value, match.Value))
            .Where(word => !LegalForms.Contains(word));

    [GeneratedRegex(@"[\p{L}\p{Nd}]+")]
    private static partial Regex Word();
}
