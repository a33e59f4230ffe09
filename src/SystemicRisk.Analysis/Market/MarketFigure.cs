using SystemicRisk.Analysis.Samples;
using SystemicRisk.Analysis.Trading;
using SystemicRisk.Measures.Market;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Market;

/// <summary>A headline market measure on part of its sample. The system's own return is then made without the firms that are left out.</summary>
internal abstract class MarketFigure : ISampledFigure
{
    private readonly Dictionary<Period, MarketMonth> _months;

    /// <summary>The firms that trade in only one of the two months compared, in the sample or not. Each would move the system's return in that one.</summary>
    private readonly HashSet<ListedFirm> _comeOrGone = [];

    protected MarketFigure(HeadlineMetrics metrics, IEnumerable<MarketMonth> months)
    {
        Metrics = metrics;
        _months = months.Where(month => month.Value(metrics.Figure) is not null).ToDictionary(month => (Period)month.Calendar.Month);
        Periods = [.. _months.Keys.Order()];
        foreach (var before in ComparisonPeriod.Candidates(Periods).Take(1))
        {
            _comeOrGone.UnionWith(_months[before].Firms);
            _comeOrGone.SymmetricExceptWith(_months[Periods[^1]].Firms);
        }
    }

    public HeadlineMetrics Metrics { get; }

    public IReadOnlyList<Period> Periods { get; }

    public string BooksNoun => "liabilities";

    /// <summary>SRISK leads where there are balance sheets, and so its sample is the one whose breaks are noted.</summary>
    public static void Write(IReadOnlyList<MarketMonth> months, ResultWriter writer)
    {
        MarketFigure[] figures = [new SriskFigure(months), new DeltaCovarFigure(months)];
        foreach (var figure in figures)
        {
            new SampleEffects(figure, writer).Write();
        }

        if (Array.Find(figures, figure => figure.Periods.Count > 0) is { } leading)
        {
            SampleBreaks.Note(leading, leading.Periods, writer);
        }
    }

    public IReadOnlyList<SampleFirm> SampleIn(Period period) => [.. Sample(_months[period])];

    public double? ValueIn(Period period) => _months[period].Value(Metrics.Figure);

    public double? ValueOn(Period period, IReadOnlySet<string> ids)
    {
        var month = _months[period];
        var inQuestion = Sample(month).Select(firm => firm.Id).Concat(_comeOrGone.Select(firm => firm.Id)).ToHashSet();
        var kept = month.Panel.Trading.Firms.Where(firm => ids.Contains(firm.Id) || !inQuestion.Contains(firm.Id));
        int days = month.Settings.WindowDays;
        return MarketPanel.ReturnsOf(kept, month.Day, days).Window(month.Day, days) is { } system
            ? Total([.. Parts(month, system).Where(firm => ids.Contains(firm.Id)).Select(firm => firm.Part)])
            : null;
    }

    public IEnumerable<(string Id, double Part)> PartsIn(Period period)
    {
        var month = _months[period];
        return Parts(month, month.Panel.SystemReturns.Window(month.Day, month.Settings.WindowDays)!.Value);
    }

    protected abstract IEnumerable<SampleFirm> Sample(MarketMonth month);

    /// <summary>The value of each firm of the sample, given the system's log returns.</summary>
    protected abstract IEnumerable<(string Id, double Part)> Parts(MarketMonth month, ReadOnlyMemory<double> system);

    protected abstract double? Total(List<double> parts);

    private sealed class SriskFigure(IEnumerable<MarketMonth> months) : MarketFigure(MarketMetrics.SriskHeadline, months)
    {
        protected override IEnumerable<SampleFirm> Sample(MarketMonth month) =>
            from one in MarketPanel.WithReturns(month.Firms, month.Day, month.Settings.WindowDays)
            let books = one.Firm.BooksOn(month.Day)
            where books is not null
            select one.Firm.InSample(books.Value);

        protected override IEnumerable<(string Id, double Part)> Parts(MarketMonth month, ReadOnlyMemory<double> system) =>
            TailMeasures.Exposures(month, TailMeasures.IndexReturns(month) ?? system).Where(one => one.Books is not null).Select(one => (one.Firm.Id, one.Shortfall));

        protected override double? Total(List<double> parts) => parts.Sum();
    }

    private sealed class DeltaCovarFigure(IEnumerable<MarketMonth> months) : MarketFigure(MarketMetrics.DeltaCovarHeadline, months)
    {
        protected override IEnumerable<SampleFirm> Sample(MarketMonth month) => month.Largest(month.Settings.WindowDays)
            .Select(one => new SampleFirm(one.Firm.Id, NoticeFirm.Of(one.Firm.Firm), one.Firm.MarketValue[month.Day]) { Books = double.NaN });

        protected override IEnumerable<(string Id, double Part)> Parts(MarketMonth month, ReadOnlyMemory<double> system)
        {
            double[] systemReturns = MarketPanel.SimpleReturns(system.Span);
            return from one in month.Largest(month.Settings.WindowDays)
                   let delta = CoVaR.Estimate(MarketPanel.SimpleReturns(one.Returns.Span), systemReturns, month.Settings.Tail)?.Delta
                   where delta is not null
                   select (one.Firm.Id, delta.Value);
        }

        protected override double? Total(List<double> parts) => parts.Count == 0 ? null : parts.Average();
    }
}
