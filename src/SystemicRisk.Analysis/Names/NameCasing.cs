using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>Turns a register's capitals into a name as people write it: "CHARLES SCHWAB CORPORATION, THE" into "The Charles Schwab Corporation".</summary>
internal sealed partial class NameCasing(Templates templates)
{
    private const string File = "mappings/name-words.csv";

    /// <summary>A word this short is initials, unless it is listed.</summary>
    private const int LongestInitials = 3;

    private readonly Dictionary<string, string> _words =
        templates.Rows(File).SelectMany(row => row.List("words")).Reverse().DistinctBy(word => word.ToUpperInvariant()).ToDictionary(word => word.ToUpperInvariant());

    /// <summary>A bank is named again in every quarter and variant.</summary>
    private readonly ConcurrentDictionary<string, string> _known = [];

    /// <summary>Registers put "THE" last, for sorting.</summary>
    public static string ArticleFirst(string name) => TrailingArticle().Replace(name, "THE $1");

    /// <summary>A name with any small letter in it is someone's own spelling, and stays as it is.</summary>
    public string Apply(string name) => _known.TryGetValue(name, out string? cased) ? cased : _known[name] = CaseWords(name);

    public static bool IsInCapitals(string name) => InCapitals().IsMatch(Split(name).Legal);

    private static (string Legal, string Mark) Split(string name)
    {
        string mark = $" {Dataset.SyntheticMark}";
        return name.EndsWith(mark, StringComparison.OrdinalIgnoreCase) ? (name[..^mark.Length], mark) : (name, "");
    }

    private static string Capitalized(string word) => word[..1] + word[1..].ToLowerInvariant();

    [GeneratedRegex(@"\A(.+?)(?:, THE| \(THE\)|/THE)\z")]
    private static partial Regex TrailingArticle();

    [GeneratedRegex(@"\A[\p{Lu}\d][\p{Lu}\d &.,'’()/*-]*\z")]
    private static partial Regex InCapitals();

    [GeneratedRegex(@"[\p{L}\d]+(?:['’]S\b)?")]
    private static partial Regex Word();

    [GeneratedRegex(@"\A\d+(ST|ND|RD|TH)\z")]
    private static partial Regex Ordinal();

    [GeneratedRegex(@"\A[B-DF-HJ-NP-TV-XZ\d]+\z")]
    private static partial Regex WithoutVowels();

    private string CaseWords(string name)
    {
        var (legal, mark) = Split(name);
        return IsInCapitals(name) ? Word().Replace(ArticleFirst(legal), word => Case(word.Value, isFirst: word.Index == 0)) + mark : name;
    }

    private string Case(string word, bool isFirst)
    {
        if (word is [_, .., '\'' or '’', 'S'])
        {
            return $"{Case(word[..^2], isFirst)}{word[^2]}s";
        }

        if (_words.TryGetValue(word, out string? listed))
        {
            return isFirst && listed.All(char.IsLower) ? Capitalized(word) : listed;
        }

        return word switch
        {
            _ when Ordinal().IsMatch(word) => word.ToLowerInvariant(),
            _ when word.Length <= LongestInitials || WithoutVowels().IsMatch(word) => word,
            ['M', 'C', .. var rest] => "Mc" + Capitalized(rest),
            _ => Capitalized(word),
        };
    }
}
