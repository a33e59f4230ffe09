using System.Text.RegularExpressions;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>A heading taken apart into words, for what they say of a default probability. Letters inside another word, as "edf" in "fedfunds", say nothing.</summary>
internal sealed partial class ProbabilityName
{
    /// <summary>Words that may stand in the name of a default probability, and are no evidence of one.</summary>
    private const string Neutral = "annuali[sz]ed|annual|cumulative|expected|implied|value|pct|percent|fraction|decimal|bps?|of|in|the|"
        + "one|two|three|five|ten|twelve|years?|yrs?|y|months?|mo|m|risk|neutral|rn|real|world|physical|moodys|kmv|mkmv|cds|ahead";

    /// <summary>Words that make a heading a statistic or an attribute of a probability, or another thing with the same initials.</summary>
    private static readonly HashSet<string> Against =
    [
        "change", "chg", "delta", "diff", "growth", "rank", "percentile", "pctl", "quantile", "median", "ratio", "forward", "fwd", "stress", "stressed", "lag", "lagged",
        "prev", "previous", "prior", "log", "ln", "logit", "peer", "industry", "group", "sector", "trigger", "threshold", "date", "version", "flag", "rating", "grade",
        "spread", "vol", "volatility", "std", "id", "source", "type", "measure", "horizon", "unit", "loans", "past", "due", "days", "dpd", "lgd", "loss", "point", "distance",
        "survival", "slope",
    ];

    private readonly string[] _words;

    public ProbabilityName(string heading)
    {
        var pieces = Piece().Matches(heading.Replace("%", " pct ", StringComparison.Ordinal)).Select(match => match.Value.ToLowerInvariant());
        _words = [.. pieces.SelectMany(piece => RunTogether().Match(piece) is { Success: true } run ? run.Groups["word"].Captures.Select(word => word.Value) : [piece])];
        IsContradicted = Piece().Matches(Header.WithoutRemarks(heading)).Any(word => Against.Contains(word.Value.ToLowerInvariant()));
    }

    public string Text => string.Join(' ', _words);

    public bool IsEdf => Has("edf") || Has("cedf") || Text.Contains("expected default frequency", StringComparison.Ordinal);

    public bool IsPd => Has("pd");

    /// <summary>Whether the heading names a default probability.</summary>
    public bool IsEvidence => !IsContradicted && (IsEdf || IsPd || (HasDefault && HasChance) || ((HasDefault || HasChance) && OtherwiseNeutral && (HasChance || Has("pct"))));

    /// <summary>A heading such as <c>1y %</c>, which only its table can give a meaning.</summary>
    public bool IsBarePercent => Has("pct") && OtherwiseNeutral;

    /// <summary>Moody's turns CDS spreads into real-world EDFs, so only a probability that is not an EDF is risk-neutral for coming from them.</summary>
    public bool IsRiskNeutral => Has("neutral") || Has("rn") || (!IsEdf && (Has("cds") || (Has("implied") && (Has("market") || Has("bond") || Has("option")))));

    public bool IsLifetime => Has("lifetime");

    private bool IsContradicted { get; }

    private bool HasDefault => Has("default") || Has("def");

    private bool HasChance => _words.Any(word => word is "prob" or "probability" or "probabilities" or "likelihood");

    private bool OtherwiseNeutral => _words.All(word => char.IsAsciiDigit(word[0]) || RunTogether().IsMatch(word));

    /// <summary>Spares taking apart the thousands of headings of a filing.</summary>
    public static bool MayBeOne(string key) => Hint().IsMatch(key);

    private bool Has(string word) => Array.IndexOf(_words, word) >= 0;

    [GeneratedRegex("[A-Z]{2,}s?(?![a-z])|[A-Z]?[a-z]+|[A-Z]|[0-9]+")]
    private static partial Regex Piece();

    [GeneratedRegex("^(?<word>c?edf|pd|default|def|probabilit(y|ies)|prob|likelihood|frequency|" + Neutral + ")+s?$", RegexOptions.None, matchTimeoutMilliseconds: 1000)]
    private static partial Regex RunTogether();

    [GeneratedRegex("^(?=.{2,80}$).*(edf|pd|prob|def)")]
    private static partial Regex Hint();
}
