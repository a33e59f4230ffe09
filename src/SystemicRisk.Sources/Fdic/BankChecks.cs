using SystemicRisk.Sources.Checks;
using SystemicRisk.Sources.Data;
using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Fdic;

/// <summary>
/// Puts the insured banks' quarters together, and holds each against the latest complete one within the year before. A failure
/// explains an exit. So does a merger, which shows as another bank's growth.
/// </summary>
internal sealed class BankChecks
{
    private const double LargeShare = 0.005;

    /// <summary>Mergers and failures take some 2% of the banks in a quarter at most.</summary>
    private const double MostLostBanks = 0.05;

    /// <summary>A large bank's assets move by this factor only through a merger or a mistake.</summary>
    private const double Jump = 2;

    private const int FewestToCount = 200, MostNamed = 3, MostListed = 20;

    private readonly CheckOptions _options;
    private readonly Dictionary<int, DateOnly> _failures;
    private readonly ILookup<string, string?> _acquirers;

    /// <exception cref="InputException">A file of financials or of yields is in the wrong unit.</exception>
    public BankChecks(DatasetMerge merge, CheckOptions options)
    {
        // A bank that fails soon after a quarter's end never files for it, so the list is not cut at the last day.
        var lists = merge.Tables.Where(table => table.Kind == InputKind.Failures).SelectMany(table => table.Panels).SelectMany(panel => panel.Tracks);
        (_options, _failures, _acquirers) = (options, InsuredBanks.FailuresIn(lists), lists.ToLookup(bank => bank.Id, bank => bank.Label(Label.Acquirer)));
        Quarters = [.. merge.Sources(InputKind.InsuredBanks).GroupBy(source => source.Track.Dates[0]).OrderBy(same => same.Key).Select(same => new BankQuarter([.. same], Notices))];
        if (Quarters.Count > 0)
        {
            TreasuryYields.CheckUnit(merge);
        }

        var all = Cores.Map(Quarters.FindAll(banks => banks.HasBooks), banks => new BankTotals(banks));
        Array.ForEach(all, totals => BankUnits.Check(totals, options));
        BankTotals? before = null;
        foreach (var now in all)
        {
            before = now.Banks.Quarter - before?.Banks.Quarter <= Completeness.Reach ? before : null;
            List<int> gone = before is null ? [] : Gone(before.Banks, now.Banks);
            if (before is not null && FindGap(before, now, gone) is { } gap)
            {
                Gaps.Add(gap);
                Quarters.Remove(now.Banks);
                continue;
            }

            if (before is not null && now.Banks.Count < 2 * before.Banks.Count)
            {
                BankUnits.Compare(before, now, merge.OrderOf);
            }

            // Only the quarter that is reported can hold a report back.
            if (now == all[^1])
            {
                Doubt(before, now, gone);
            }

            before = now;
        }
    }

    /// <summary>In order, without the gaps.</summary>
    public List<BankQuarter> Quarters { get; }

    /// <summary>When each failed bank was closed and who bought it, by certificate, also after the last quarter.</summary>
    public IEnumerable<(int Cert, DateOnly Day, string? Acquirer)> Closings => _failures.Select(bank => (bank.Key, bank.Value, _acquirers[$"{bank.Key}"].LastOrDefault()));

    public List<IncompleteQuarter> Gaps { get; } = [];

    public List<Notice> Notices { get; } = [];

    private static Party PartyOf(BankQuarter banks, int row) => Party.Of($"bank:{banks.Cert(row)}", banks.Name(row));

    /// <summary>The rows of the earlier quarter whose banks have neither assets now nor failed, the largest first.</summary>
    private List<int> Gone(BankQuarter before, BankQuarter now)
    {
        var (had, has, failedBy) = (before[BankSheet.Assets], now[BankSheet.Assets], now.Quarter.LastDay.AddDays(Exits.FilingDays));
        List<int> gone = [];
        for (int row = 0, match = 0; row < before.Count; row++)
        {
            int cert = before.Cert(row);
            while (match < now.Count - 1 && now.Cert(match) < cert)
            {
                match++;
            }

            if (had[row] > 0 && !(now.Cert(match) == cert && has[match] > 0) && !(_failures.TryGetValue(cert, out var closed) && closed <= failedBy))
            {
                gone.Add(row);
            }
        }

        return [.. gone.OrderByDescending(row => had[row])];
    }

    private IncompleteQuarter? FindGap(BankTotals before, BankTotals now, List<int> gone)
    {
        double share = gone.Sum(row => before.Banks.Value(BankSheet.Assets, row)) / before.Assets;
        if (Math.Min(share, 1) <= _options.MissingShare || _options.CompleteQuarters.Contains(now.Banks.Quarter))
        {
            return null;
        }

        var missing = gone.ConvertAll(row => PartyOf(before.Banks, row));
        return IncompleteQuarter.Of(InputKind.InsuredBanks, now.Banks.Quarter, missing, $"{before.Banks.Count:N0} banks of {before.Banks.Quarter}", share, "assets");
    }

    private void Doubt(BankTotals? before, BankTotals now, List<int> gone)
    {
        var banks = now.Banks;
        var assets = banks[BankSheet.Assets];
        foreach (string field in banks.MoneyFields)
        {
            var values = banks[field];
            var impossible = Enumerable.Range(0, banks.Count).Where(row => Math.Abs(values[row]) > Math.Max(Jump * assets[row], LargeShare / 10 * now.Assets));
            Raise(NoticeTopic.BrokenBooks, banks, field, impossible.Select(row => PartyOf(banks, row)), whom => $"{field} is over twice the total assets of {whom}. Check the figure.");
        }

        if (before is null)
        {
            return;
        }

        if (now.Sums.All(sum => before.Sums.GetValueOrDefault(sum.Key) == sum.Value))
        {
            Raise(NoticeTopic.RepeatedData, banks, BankSheet.Assets, $"the banks' figures are exactly those of {before.Banks.Quarter}. Supply the quarter's own.");
        }

        if (banks.Quarter - before.Banks.Quarter == 1 && !_options.CompleteQuarters.Contains(banks.Quarter))
        {
            DoubtMoves(before, now, gone);
        }
    }

    private void DoubtMoves(BankTotals before, BankTotals now, List<int> gone)
    {
        var (earlier, banks) = (before.Banks, now.Banks);
        var (had, has) = (earlier[BankSheet.Assets], banks[BankSheet.Assets]);
        double Before(int row) => earlier.RowOf(banks.Cert(row)) is >= 0 and var match && had[match] > 0 ? had[match] : 0;

        if (earlier.Count >= FewestToCount && gone.Count > MostLostBanks * earlier.Count)
        {
            Raise(NoticeTopic.LostData, banks, BankSheet.Assets, $"it lacks {gone.Count:N0} of the {earlier.Count:N0} banks of {earlier.Quarter}. It may be cut short.");
        }

        // Assets that leave one bank and arrive at another have moved, and are not lost.
        double[] growth = [.. Enumerable.Range(0, banks.Count).Select(row => has[row] > 0 ? has[row] - Before(row) : 0)];
        double large = LargeShare * before.Assets, mostGained = growth.Max();
        double released = Enumerable.Range(0, earlier.Count).Where(row => had[row] > 0 && banks.RowOf(earlier.Cert(row)) < 0).Sum(row => had[row]) - growth.Where(change => change < 0).Sum();
        Raise(
            NoticeTopic.UnexplainedExit,
            banks,
            BankSheet.Assets,
            gone.Where(row => had[row] >= large && had[row] > Jump * mostGained).Select(row => PartyOf(earlier, row)),
            whom => $"it lacks {whom}. No failure explains that, and no other bank has grown by as much. Supply the whole file or the list of failures, "
                + "or after a merger add the quarter to checks.complete_quarters.");
        Raise(
            NoticeTopic.UnwitnessedMove,
            banks,
            BankSheet.Assets,
            from row in Enumerable.Range(0, banks.Count)
            where Math.Abs(growth[row]) >= large && Before(row) > 0 && Figures.Factor(has[row] / Before(row)) > Jump
            where Math.Abs(growth[row]) > Jump * (growth[row] > 0 ? released : mostGained)
            select PartyOf(banks, row),
            whom => $"the assets of {whom} more than double or halve, and no merger shows it. Check the figure.");
    }

    private void Raise(NoticeTopic topic, BankQuarter banks, string field, IEnumerable<Party> firms, Func<string, string> text)
    {
        if (firms.ToList() is [_, ..] named)
        {
            Raise(topic, banks, field, text(Figures.Some(named, MostNamed)), [.. named.Take(MostListed).Select(bank => bank.InNotice)]);
        }
    }

    private void Raise(NoticeTopic topic, BankQuarter banks, string field, string text, IReadOnlyList<NoticeFirm>? firms = null) =>
        Notices.Add(new(NoticeKind.DataQuality, $"{banks.FileOf(field)}: {text}", [banks.Quarter]) { Topic = topic, Tables = [banks.FileOf(field)], Firms = firms ?? [] });
}
