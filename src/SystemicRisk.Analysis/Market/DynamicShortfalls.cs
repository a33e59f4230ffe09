using System.Collections.Concurrent;
using SystemicRisk.Analysis.Trading;
using SystemicRisk.Measures.Econometrics;
using SystemicRisk.Measures.Market;

namespace SystemicRisk.Analysis.Market;

/// <summary>MES-BE for each month's largest firms. Models are fitted at the end of the year before, or in the month itself until there is such a window.</summary>
internal sealed class DynamicShortfalls(MarketPanel panel)
{
    private readonly ConcurrentDictionary<(bool IsIndex, int Day), Lazy<Garch>> _marketModels = new();
    private readonly ConcurrentDictionary<(ListedFirm Firm, bool IsIndex, int Day), Lazy<(Garch, DynamicCorrelation)>> _firmModels = new();

    private DynamicShortfallSettings Own => panel.Settings.MesBe;

    public void Add(MarketMonth month)
    {
        bool isIndex = Window(panel.Trading.IndexReturns, month.Day) is not null;
        var market = isIndex ? panel.Trading.IndexReturns : panel.SystemReturns;
        if (Window(market, month.Day) is null)
        {
            return;
        }

        int yearEnd = panel.Trading.Calendar.FirstDayFrom(new DateOnly(month.Calendar.Month.FirstDay.Year, 1, 1)) - 1;
        int marketFitDay = Window(market, yearEnd) is null ? month.Day : yearEnd;
        DynamicShortfall MarketOn(int day, int fitDay)
        {
            var model = _marketModels.GetOrAdd((isIndex, fitDay), _ => new(() => Garch.Fit(Window(market, fitDay)!.Value))).Value;
            return new DynamicShortfall(model, Window(market, day)!.Value.Span, Own.MarketFall);
        }

        (Garch, DynamicCorrelation) ModelOf(ListedFirm firm)
        {
            int day = Window(firm.LogReturns, marketFitDay) is null ? month.Day : marketFitDay;
            return _firmModels.GetOrAdd((firm, isIndex, day), _ => new(() => MarketOn(day, day).Fit(Window(firm.LogReturns, day)!.Value))).Value;
        }

        var today = MarketOn(month.Day, marketFitDay);
        month.AddWithMean(MarketMetrics.MesBe, month.Largest(Own.WindowDays).Select(one => (one.Firm, (double?)today.Of(one.Returns.Span, ModelOf(one.Firm)))));
    }

    /// <summary>Null unless the window is whole and its returns vary.</summary>
    private ReadOnlyMemory<double>? Window(DailySeries? returns, int lastDay) =>
        returns?.Window(lastDay, Own.WindowDays) is { } window && Moments.Varies(window.Span) ? window : (ReadOnlyMemory<double>?)null;
}
