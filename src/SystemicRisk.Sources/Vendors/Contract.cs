using System.Text.RegularExpressions;
using SystemicRisk.Sources.Readers;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Vendors;

/// <summary>Which of a firm's swaps a spread is for, or which horizon a probability. A term that the file does not give is null.</summary>
internal sealed partial record Contract
{
    public static Contract Unspecified { get; } = new();

    public double? Months { get; init; }

    public string? Seniority { get; init; }

    public string? Currency { get; init; }

    /// <summary>What counts as a restructuring, such as XR14.</summary>
    public string? Clause { get; init; }

    /// <summary>As the file writes it.</summary>
    public string? Coupon { get; init; }

    /// <summary>A contract is senior unless it says otherwise.</summary>
    public bool IsJunior => Seniority is not null && !SeniorityName().Match(Seniority).Groups["senior"].Success;

    public static bool IsSeniority(string text) => SeniorityName().IsMatch(text);

    public static bool IsClause(string text) => ClauseName().IsMatch(text);

    /// <summary>Takes apart a heading such as <c>SYA CDS USD SR 5Y D14 Corp</c>, <c>SYA_1Y</c> or <c>1-year</c>. The firm is empty where it has terms alone.</summary>
    public static (string Firm, Contract Contract) In(string heading)
    {
        string text = RefinitivCode().Replace(Header.WithoutRemarks(heading).Trim(), Spell);
        var words = Word().Matches(text).ToList();
        bool IsTerm(Match word) => Unspecified.With(word.Value) != Unspecified || Label().IsMatch(word.Value);

        // The terms end the heading. After the word CDS anything may stand, such as a source of prices.
        int end = words.FindIndex(word => word.Index > 0 && word.Value.Equals("CDS", StringComparison.OrdinalIgnoreCase)) is >= 0 and var swap ? swap : words.Count;
        int first = words[..end].FindLastIndex(word => !IsTerm(word) && !Filler().IsMatch(word.Value)) + 1;
        var terms = words[first..].SkipWhile(word => !IsTerm(word)).ToList();
        var leading = words[..first].TakeWhile(word => Label().IsMatch(word.Value) || (Horizon.Spelt(word.Value) is not null && word.Value != "3M")).ToList();

        var contract = leading.Concat(terms).Aggregate(Unspecified, (known, word) => known.With(word.Value));
        if (contract.Months is null && !leading.Concat(terms).Any(word => Label().IsMatch(word.Value)))
        {
            // SR, MR and CAD are tickers too.
            return (heading, Unspecified);
        }

        int start = leading is [.., var last] ? last.Index + last.Length : 0;
        return (text[start..(terms is [var term, ..] ? term.Index : text.Length)].Trim(' ', '_', '-', ':'), contract);
    }

    /// <summary>The contract with a term that is told by its text; unchanged where the text is none.</summary>
    public Contract With(string term) => term switch
    {
        _ when Horizon.Spelt(term) is { } horizon => this with { Months = Math.Round(horizon.Months(Horizon.Year)) },
        _ when IsSeniority(term) => this with { Seniority = term.ToUpperInvariant() },
        _ when IsClause(term) => this with { Clause = term.ToUpperInvariant() },
        _ when Currencies.IsOne(term) || term is "E" or "Y" => this with { Currency = Currencies.IsDollar(term) ? "USD" : term.ToUpperInvariant() },
        _ => this,
    };

    /// <summary>Refinitiv runs the terms together, as in <c>SYA5YUSAX=R</c>, where A is senior debt and X the clause.</summary>
    private static string Spell(Match code) =>
        $"{code.Groups["firm"]} {code.Groups["tenor"]} {(code.Groups["country"].Value == "US" ? "USD" : "EUR")} {(code.Groups["debt"].Value == "A" ? "SR" : "SUB")} {code.Groups["clause"]}R";

    [GeneratedRegex("^(?<firm>[A-Z]{1,6})(?<tenor>[0-9]{1,2}[YM])(?<country>US|EU)(?<debt>[A-Z])(?<clause>[A-Z])=[A-Z]{1,2}$")]
    private static partial Regex RefinitivCode();

    /// <summary>A number and its unit are one word, with or without a space.</summary>
    [GeneratedRegex(@"(?<![^\s_])[0-9]{1,3}[- ](y|yrs?|years?|m|mo|months?)(?![^\s_])|[^\s_]+", RegexOptions.IgnoreCase)]
    private static partial Regex Word();

    [GeneratedRegex("^((?<senior>sr|snr|sen|senior( unsecured)?|snrfor)|sub|subordinated?|sublt2|snrlac|sla|secdom|jrsubut2|preft1|junior)$", RegexOptions.IgnoreCase)]
    private static partial Regex SeniorityName();

    [GeneratedRegex("^((XR|MR|MM|CR)(14)?|D14)$", RegexOptions.IgnoreCase)]
    private static partial Regex ClauseName();

    [GeneratedRegex("^(cds|pd|edf)$", RegexOptions.IgnoreCase)]
    private static partial Regex Label();

    [GeneratedRegex(@"^(-|spread|prem\.?|premium|mid|bps?|pct|corp|curncy)$", RegexOptions.IgnoreCase)]
    private static partial Regex Filler();
}
