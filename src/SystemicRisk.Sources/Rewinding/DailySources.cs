using SystemicRisk.Sources.Checks;
using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Rewinding;

/// <summary>A source with a history for each firm. An item's two values are the last of each period.</summary>
internal sealed class HistorySource(Dataset data, InputKind kind, IEnumerable<FirmHistory> histories, Period before, Period now) : IRewindable
{
    private readonly ILookup<string, FirmHistory> _byKey = histories.ToLookup(history => NoticeFirm.Of(history.Firm).Key);

    public InputKind Kind => kind;

    /// <summary>A quarter's default probability is the mean of its days.</summary>
    public IEnumerable<(string Name, double Before, double After)> Items(string firm) =>
        from history in _byKey[firm].Take(1)
        where history.LastRowThrough(before.LastDay) >= 0
        from field in history.Track.Fields.Names
        where field != Field.FirstReturn
        select (field, ValueIn(history, field, before), ValueIn(history, field, now));

    public void Rewind(Dataset copy, IReadOnlySet<string> firms, Func<string, bool> isChosen)
    {
        List<T> Rewound<T>(IEnumerable<T> all, Func<Track, Firm, T> make)
            where T : FirmHistory => [.. all.Select(history => firms.Contains(NoticeFirm.Of(history.Firm).Key) ? make(PutBack(history, isChosen), history.Firm) : history)];

        switch (kind)
        {
            case InputKind.Edf:
                copy.Edf = Rewound(copy.Edf, (track, firm) => new(track, firm));
                break;
            case InputKind.Equity:
                copy.Equity = Rewound(copy.Equity, (track, firm) => new(track, firm));
                break;
            default:
                copy.BalanceSheets = Rewound(copy.BalanceSheets, (track, firm) => new(track, firm));
                break;
        }
    }

    public string? FileOf(string firm, string item) => _byKey[firm].First() is var history
        ? data.Merged.Origin(kind, Party.Of(history.Firm), history.Dates[history.LastRowThrough(now.LastDay)], [item]).Name
        : null;

    private static double ValueIn(FirmHistory history, string field, Period period) =>
        field == Field.Pd && period.IsQuarter && history.RowsIn(period) is var (start, end) && end > start
            ? history.Track[field].Skip(start).Take(end - start).Average()
            : history.Track[field][history.LastRowThrough(period.LastDay)];

    /// <summary>
    /// The rows since the earlier period get its value. A share keeps its daily moves and is tilted to end where it stood, since
    /// a price that stood still would have no volatility, and so no risk.
    /// </summary>
    private Track PutBack(FirmHistory history, Func<string, bool> isChosen)
    {
        var whole = _byKey[NoticeFirm.Of(history.Firm).Key].First(other => other.Firm == history.Firm);
        int first = history.LastRowThrough(before.LastDay) + 1, count = history.LastRowThrough(now.LastDay) + 1 - first;
        return whole.LastRowThrough(before.LastDay) < 0 ? history.Track : history.Track.Edited((field, values) =>
        {
            double then = ValueIn(whole, field, before), tilt = then / ValueIn(whole, field, now);
            for (int row = 0; row < count && isChosen(field) && field != Field.FirstReturn; row++)
            {
                values[first + row] = kind != InputKind.Equity ? then : values[first + row] * Math.Pow(double.IsFinite(tilt) ? tilt : 1, (row + 1.0) / count);
            }
        });
    }
}

/// <summary>A dealer's items are its mean collateral in each class over the month, and the share of it that is lent.</summary>
internal sealed class RepoSource(Dataset data, Period before, Period now) : IRewindable
{
    private readonly Lazy<Dictionary<(string Dealer, string Item), double>> _then = new(() => Means(data, before)), _today = new(() => Means(data, now));

    public InputKind Kind => InputKind.Repo;

    public IEnumerable<(string Name, double Before, double After)> Items(string firm) =>
        _today.Value.Where(one => one.Key.Dealer == firm && _then.Value.ContainsKey(one.Key)).Select(one => (one.Key.Item, _then.Value[one.Key], one.Value));

    public void Rewind(Dataset copy, IReadOnlySet<string> firms, Func<string, bool> isChosen)
    {
        double Factor(string dealer, string item) => _then.Value.GetValueOrDefault((dealer, item), double.NaN) / _today.Value[(dealer, item)] is var factor && double.IsFinite(factor) ? factor : 1;
        RepoPosition Rewound(RepoPosition one)
        {
            double collateral = one.Collateral * (isChosen(one.AssetClass) ? Factor(one.Dealer, one.AssetClass) : 1);
            double lent = one.Collateral > 0 ? one.Loan / one.Collateral * (isChosen(LoanShare(one.AssetClass)) ? Factor(one.Dealer, LoanShare(one.AssetClass)) : 1) : 0;
            return one with { Collateral = collateral, Loan = collateral * Math.Min(1, lent) };
        }

        copy.Repo = [.. copy.Repo.Select(one => firms.Contains(one.Dealer) && IsIn(one, now) ? Rewound(one) : one)];
    }

    private static string LoanShare(string assetClass) => $"{assetClass}-loan-to-collateral";

    private static bool IsIn(RepoPosition position, Period period) => position.Date > (period - 1).LastDay && position.Date <= period.LastDay;

    private static Dictionary<(string, string), double> Means(Dataset data, Period period)
    {
        var positions = data.Repo.Where(position => IsIn(position, period)).ToList();
        int days = positions.DistinctBy(position => position.Date).Count();
        Dictionary<(string, string), double> means = [];
        foreach (var same in positions.GroupBy(position => (position.Dealer, position.AssetClass)))
        {
            double collateral = same.Sum(position => position.Collateral);
            (means[same.Key], means[(same.Key.Dealer, LoanShare(same.Key.AssetClass))]) = (collateral / days, same.Sum(position => position.Loan) / collateral);
        }

        return means;
    }
}
