using SystemicRisk.Analysis.Trading;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Market;

/// <summary>One month's firms, and the rows and notices found for it. Months are worked out in parallel and written in turn.</summary>
internal sealed class MarketMonth(MarketPanel panel, TradingMonth month)
{
    private readonly List<(ListedFirm? Firm, Metric Metric, double Value)> _rows = [];
    private readonly List<Notice> _notices = [];

    public MarketPanel Panel => panel;

    public MarketSettings Settings => panel.Settings;

    public TradingMonth Calendar => month;

    /// <summary>Every window ends on this day, the month's last.</summary>
    public int Day => month.LastDay;

    /// <summary>The firms that trade on <see cref="Day"/>, largest first.</summary>
    public IReadOnlyList<ListedFirm> Firms { get; } = panel.BySize(month.LastDay);

    /// <summary>The system metrics that have a value.</summary>
    public IEnumerable<Metric> Metrics => _rows.Where(row => row.Firm is null).Select(row => row.Metric);

    /// <summary>The system's value; null where it has none.</summary>
    public double? Value(Metric metric) => _rows.Where(row => row.Firm is null && ReferenceEquals(row.Metric, metric)).Select(row => (double?)row.Value).FirstOrDefault();

    /// <summary>The system's sample for a window of returns.</summary>
    public List<FirmReturns> Largest(int days) => panel.Largest(Firms, Day, days);

    /// <summary>The firms to estimate one by one, largest first: all at a quarter's end, where they get rows, else the system's sample.</summary>
    public List<FirmReturns> Estimated(int days) => month.EndsQuarter ? [.. MarketPanel.WithReturns(Firms, Day, days)] : Largest(days);

    public void Add(Metric metric, double? value)
    {
        if (value is { } known)
        {
            _rows.Add((null, metric, known));
        }
    }

    /// <summary>A firm's row, which is kept only at a quarter's end.</summary>
    public void Add(ListedFirm firm, Metric metric, double? value)
    {
        if (value is { } known && month.EndsQuarter)
        {
            _rows.Add((firm, metric, known));
        }
    }

    /// <summary>Firms' values, given largest first, with the mean of the largest as the system's.</summary>
    public void AddWithMean(Metric metric, IEnumerable<(ListedFirm Firm, double? Value)> values)
    {
        var all = values.ToList();
        all.ForEach(one => Add(one.Firm, metric, one.Value));
        Add(metric, all.Take(Settings.Firms).Average(one => one.Value));
    }

    public void Note(NoticeKind kind, string text) => _notices.Add(new Notice(kind, text, [month.Month]));

    /// <summary>A notice that ends with the firms' names, where there are any.</summary>
    public void Note(NoticeKind kind, NoticeTopic topic, string text, IEnumerable<ListedFirm> firms)
    {
        var byName = firms.Select(firm => firm.Firm).OrderBy(firm => firm.Name, StringComparer.Ordinal);
        _notices.AddRange(FirmNotices.On(kind, topic, byName, names => $"{text}: {names}.", month.Month));
    }

    public void WriteTo(ResultWriter writer)
    {
        writer.Add(_notices);
        foreach (var (firm, metric, value) in _rows)
        {
            writer.Add(month.Month, firm?.Id ?? Entities.System, metric, value);
        }

        foreach (var firm in _rows.Select(row => row.Firm).OfType<ListedFirm>().Distinct())
        {
            writer.Firm(firm.Id, firm.Firm);
        }
    }
}
