using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Rewinding;

namespace SystemicRisk.Sources;

/// <summary>One of a firm's inputs that differs between two periods. Money is USD millions, and a value that is not reported is null.</summary>
/// <param name="Kind">The source.</param>
/// <param name="Item">Its code on the form, or its column.</param>
/// <param name="Before">The earlier value.</param>
/// <param name="After">The later one.</param>
public sealed record ItemChange(InputKind Kind, string Item, double? Before, double? After);

/// <summary>
/// Makes copies of a dataset in which some firms still have an earlier period's values. Any figure can then be computed again to see what
/// those values did to it. A firm goes by its key across measures, an insured bank by <c>bank:CERT</c>, and a dealer in repo by its name.
/// </summary>
public sealed class Rewinder
{
    private readonly Dataset _data;
    private readonly Period _now;
    private readonly List<IRewindable> _sources;

    /// <param name="data">It has both periods.</param>
    /// <param name="kinds">The sources to rewind.</param>
    /// <param name="before">The period whose values are put back.</param>
    /// <param name="now">The period that gets them.</param>
    public Rewinder(Dataset data, IEnumerable<InputKind> kinds, Period before, Period now)
    {
        (_data, _now) = (data, now);
        (InputKind Kind, Func<IRewindable> Open)[] all =
        [
            (InputKind.Y9c, () => new FilingSource(data, before.Quarter, now.Quarter)),
            (InputKind.InsuredDeposits, () => new DepositSource(data, before.Quarter, now.Quarter)),
            (InputKind.InsuredBanks, () => new BankSource(data, before.Quarter, now.Quarter)),
            (InputKind.Nodes, () => new NodeSource(data, before.Quarter, now.Quarter)),
            (InputKind.Holdings, () => new HoldingsSource(data, before.Quarter, now.Quarter)),
            (InputKind.Repo, () => new RepoSource(data, before, now)),
            (InputKind.Edf, () => new HistorySource(data, InputKind.Edf, data.Edf, before, now)),
            (InputKind.Equity, () => new HistorySource(data, InputKind.Equity, data.Equity, before, now)),
            (InputKind.BalanceSheets, () => new HistorySource(data, InputKind.BalanceSheets, data.BalanceSheets, before, now)),
        ];

        // Insured deposits may come from Call Reports alone.
        _sources = [.. all.Where(source => kinds.Contains(source.Kind) && (data.Has(source.Kind) || source.Kind == InputKind.InsuredDeposits)).Select(source => source.Open())];
    }

    /// <summary>A copy whose data on firms covers only some quarters, so that a figure takes less time. Daily and monthly histories begin with the latest run of them.</summary>
    public static Dataset Only(Dataset data, IReadOnlySet<Quarter> quarters)
    {
        SortedDictionary<Quarter, T> Kept<T>(IReadOnlyDictionary<Quarter, T> all) => new(all.Where(quarter => quarters.Contains(quarter.Key)).ToDictionary());

        var first = quarters.Max();
        while (quarters.Contains(first - 1))
        {
            first -= 1;
        }

        List<T> Recent<T>(IEnumerable<T> firms, Func<Track, Firm, T> make)
            where T : FirmHistory => [.. from firm in firms let track = firm.Track.Between(first.FirstDay, DateOnly.MaxValue) where track.Count > 0 select make(track, firm.Firm)];

        var copy = data.Copy();
        (InputKind Kind, Action Cut)[] parts =
        [
            (InputKind.Y9c, () => copy.Y9c = Kept(data.Y9c)),
            (InputKind.Nodes, () => copy.Nodes = Kept(data.Nodes)),
            (InputKind.Holdings, () => copy.Holdings = Kept(data.Holdings)),
            (InputKind.InsuredBanks, () => copy.Banks = data.Banks.With(Kept(data.Banks.Quarters).Values)),
            (InputKind.Edf, () => copy.Edf = Recent(data.Edf, (track, firm) => new EdfHistory(track, firm))),
            (InputKind.Equity, () => copy.Equity = Recent(data.Equity, (track, firm) => new EquityHistory(track, firm))),
            (InputKind.Repo, () => copy.Repo = [.. data.Repo.Where(position => quarters.Contains(Quarter.Of(position.Date)))]),
        ];
        foreach (var part in parts.Where(part => data.MayRead(part.Kind)))
        {
            part.Cut();
        }

        return copy;
    }

    public IEnumerable<ItemChange> ChangesOf(string firm) =>
        from source in _sources
        from item in source.Items(firm)
        where !item.Before.Equals(item.After)
        select new ItemChange(source.Kind, item.Name, double.IsNaN(item.Before) ? null : item.Before, double.IsNaN(item.After) ? null : item.After);

    /// <summary>The table that gave a firm's later value.</summary>
    public string FileOf(string firm, ItemChange change) => _sources.First(source => source.Kind == change.Kind).FileOf(firm, change.Item)
        ?? (_data.TablesOf(change.Kind, _now.Quarter) is [.., var last] ? last : "");

    /// <param name="target">The dataset, or a copy of it from <see cref="Only"/>.</param>
    /// <param name="firms">Those that get their earlier values.</param>
    /// <param name="items">Which of them; all where null.</param>
    public Dataset Rewound(Dataset target, IReadOnlySet<string> firms, IReadOnlyCollection<ItemChange>? items = null)
    {
        var copy = target.Copy();
        foreach (var source in _sources)
        {
            var chosen = items?.Where(item => item.Kind == source.Kind).Select(item => item.Item).ToHashSet();
            if (chosen is not { Count: 0 })
            {
                source.Rewind(copy, firms, item => chosen?.Contains(item) ?? true);
            }
        }

        return copy;
    }
}
