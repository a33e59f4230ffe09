using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>One of a firm's swaps.</summary>
/// <param name="Firm">The firm's key.</param>
/// <param name="Terms">Which swap it is.</param>
/// <param name="Departures">How its row departs from what a user's template prefers.</param>
/// <param name="Rank">How far it does; lower is better.</param>
internal sealed record Swap(string Firm, Contract Terms, string Departures = "", int Rank = 0);

/// <summary>
/// Collects the histories of all swaps in a table, and makes one for each firm. Seniority, currency and tenor stay fixed, since a change
/// would look like a change of risk. The usual clause and coupon have changed over the years, so they are chosen by date.
/// </summary>
internal sealed class Swaps(Table table)
{
    private const double FiveYears = 5 * Horizon.Year;

    /// <summary>The conventions for firms in North America, newest first.</summary>
    private static readonly string?[] Clauses = ["XR14", "D14", "XR", null, "MR14", "MR"];

    private readonly Dictionary<Swap, string> _keys = [];

    public PanelBuilder Panel { get; } = new(table, InputKind.Edf, Field.Pd);

    /// <summary>The id under which a swap's rows go into <see cref="Panel"/>.</summary>
    public string KeyOf(Swap swap) => _keys.TryGetValue(swap, out string? key) ? key : _keys[swap] = $"{swap.Firm}{Track.Separator}{_keys.Count}";

    public Panel Build()
    {
        var swaps = _keys.ToDictionary(pair => pair.Value, pair => pair.Key);
        var all = Panel.Build();
        var chosen = all.Tracks.Select(track => (Swap: swaps[track.Id], Track: track)).GroupBy(history => history.Swap.Firm).Select(Choose).ToList();
        Describe([.. chosen.Select(firm => firm.Terms)], leftOthers: chosen.Count < all.Tracks.Count);
        if (chosen.Where(firm => firm.IsJoined).Select(firm => firm.Track.Label(Label.Ticker) ?? firm.Track.Id).ToList() is [_, ..] joined)
        {
            string firms = Spelling.Clip(string.Join(", ", joined), 120);
            table.Notices.Add(new(NoticeKind.Assumption, $"No one clause and coupon covers the history of {firms}, so each date has the most usual one that is quoted."));
        }

        return all with { Tracks = [.. chosen.Select(firm => firm.Track.Labelled(Label.RiskNeutral, Label.RiskNeutral)).OrderBy(track => track.Id, StringComparer.Ordinal)] };
    }

    private static (Contract Terms, Track Track, bool IsJoined) Choose(IEnumerable<(Swap Swap, Track Track)> ofFirm)
    {
        var best = ofFirm
            .GroupBy(history => history.Swap with { Terms = history.Swap.Terms with { Clause = null, Coupon = null } })
            .MinBy(same => (same.Key.Rank, same.Key.Terms.IsJunior, same.Key.Terms.Currency is not (null or "USD"), TenorRank(same.Key.Terms.Months), -same.Sum(one => one.Track.Count)))!;
        List<Track> worstFirst = [.. best.OrderBy(history => UsualRank(history.Swap.Terms)).Reverse().Select(history => history.Track.Renamed(best.Key.Firm))];
        var joined = new PanelMerger(InputKind.Edf).Merge([.. worstFirst.Select(track => new SourcedTrack(track, ""))]);
        return (best.Key.Terms, joined, joined.Count > worstFirst[^1].Count);
    }

    /// <summary>One year is the horizon that is wanted, and five the tenor that trades most.</summary>
    private static double TenorRank(double? months) => months switch { Horizon.Year => 0, FiveYears => 1, null => 2, _ => 3 + Math.Abs(months.Value - Horizon.Year) };

    /// <summary>The standard coupon for investment grade is 1%, which a file may write as a fraction, in percent or in basis points.</summary>
    private static (int, string?, bool, string?) UsualRank(Contract terms) => (
        Array.IndexOf(Clauses, terms.Clause) is >= 0 and var place ? place : Clauses.Length,
        terms.Clause,
        NumberText.Roughly(terms.Coupon ?? "") is not (0.01 or 1 or 100),
        terms.Coupon);

    private void Describe(List<Contract> chosen, bool leftOthers)
    {
        var months = chosen.Select(terms => terms.Months).OfType<double>().Distinct().Order();
        string tenors = string.Join(" or ", months.Select(count => count % Horizon.Year == 0 ? $"{count / Horizon.Year}Y" : $"{count}M"));
        string others = leftOthers ? " Each firm's other contracts are left out." : "";
        string junior = chosen.Exists(terms => terms.IsJunior) ? " Some firms have no senior contract, and their probabilities are the higher for it." : "";
        table.Notices.Add(new(
            NoticeKind.Assumption,
            $"{(tenors.Length > 0 ? $"{tenors} " : "")}CDS spreads give risk-neutral one-year probabilities, as 1 - exp(-spread / (1 - recovery)).{others}{junior}"));
    }
}
