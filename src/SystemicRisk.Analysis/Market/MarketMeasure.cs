using SystemicRisk.Analysis.Trading;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Market;

/// <summary>The measures from daily equity data that Duarte and Eisenbach (section 5) and Hughes and Malone (Table 6) compare theirs with.</summary>
internal sealed class MarketMeasure : IMeasure
{
    public string Name => "market";

    public string Title => "Market measures";

    public MetricSet Metrics { get; } = MetricSet.DeclaredIn(typeof(MarketMetrics));

    public IReadOnlyList<Variant> Variants { get; } =
    [
        new("market", "benchmark", "CoVaR, MES, SRISK, absorption, turbulence, spillover, causality, volatility, leverage, concentration and illiquidity", [InputKind.Equity], Compute)
        {
            Uses = TradingPanel.Uses + Uses.Section<MarketSettings>(),
        },
    ];

    private static void Compute(RunContext context, ResultWriter writer)
    {
        var settings = context.Settings.Get<MarketSettings>();
        var trading = TradingPanel.Of(context, settings.LongestCarryDays);
        if (trading.Calendar.Months.Count == 0)
        {
            throw new VariantSkippedException("Supply daily equity prices up to the end of a month.");
        }

        var panel = new MarketPanel(trading, settings);
        var shortfalls = new DynamicShortfalls(panel);
        var months = Cores.Map(trading.Calendar.Months, days =>
        {
            var month = new MarketMonth(panel, days);
            RatioMeasures.Add(month);
            TailMeasures.Add(month);
            shortfalls.Add(month);
            ComovementMeasures.Add(month);
            return month;
        }).ToList();

        writer.Add(trading.Notices);
        months.ForEach(month => month.WriteTo(writer));
        MarketFigure.Write(months, writer);
        ExplainAbsences(months, settings, context.Quarter.LastMonth, writer);
    }

    /// <summary>Says what a measure needs in each month that lacks it, apart from the months before its first window fills.</summary>
    private static void ExplainAbsences(List<MarketMonth> months, MarketSettings settings, Month last, ResultWriter writer)
    {
        Metric[] ofLongWindows = [MarketMetrics.Covar, MarketMetrics.AbsorptionRatio, MarketMetrics.AbsorptionShift, MarketMetrics.Turbulence, MarketMetrics.Spillover, MarketMetrics.Dci];
        (Metric Metric, string Needs)[] requirements =
        [
            (MarketMetrics.RealizedVolatility, "Realized volatility needs a full month of daily returns."),
            (MarketMetrics.Covar, $"CoVaR, MES and beta need {settings.WindowDays} consecutive daily returns."),
            (MarketMetrics.MesBe, $"The MES of Brownlees and Engle needs {settings.MesBe.WindowDays} consecutive daily returns."),
            (MarketMetrics.Srisk, $"SRISK needs balance sheets and {settings.WindowDays} consecutive daily returns."),
            (MarketMetrics.BookLeverage, "Book leverage needs balance sheets that sum to positive equity."),
            (MarketMetrics.MarketLeverage, "Market leverage needs balance sheets."),
            (MarketMetrics.Amihud, "Amihud illiquidity needs trading volume."),
            (MarketMetrics.AbsorptionRatio, $"The absorption ratio needs {settings.Absorption.WindowDays} consecutive daily returns of two firms."),
            (MarketMetrics.AbsorptionShift, $"The absorption ratio's shift needs {settings.Absorption.BaselineDays} days of that ratio."),
            (MarketMetrics.Turbulence, $"Turbulence needs {settings.Turbulence.WindowDays} consecutive daily returns before the month, and no firm that duplicates another."),
            (MarketMetrics.Spillover, $"The spillover index needs {settings.Spillover.WindowDays} consecutive daily returns of two firms, and no firm that duplicates another."),
            (MarketMetrics.Dci, $"The dynamic causality index needs {settings.Causality.WindowMonths + 1} consecutive monthly returns of two firms."),
        ];

        var found = months.ToDictionary(month => month.Calendar.Month, month => month.Metrics.ToHashSet());
        foreach (var (metric, needs) in requirements)
        {
            var lacking = months.Select(month => month.Calendar.Month).SkipWhile(month => !found[month].Contains(metric)).ToList();
            var topic = ofLongWindows.Contains(metric) ? NoticeTopic.ShortHistory : NoticeTopic.General;
            if (lacking.Count == 0)
            {
                writer.Note(NoticeKind.Undefined, topic, needs);
            }

            lacking.FindAll(month => !found[month].Contains(metric)).ForEach(month => writer.Note(NoticeKind.Undefined, topic, needs, month));
        }

        for (Month month = months[0].Calendar.Month; month <= last; month += 1)
        {
            if (!found.ContainsKey(month))
            {
                writer.Undefined("Equity prices do not reach the month's end, so it has no market measures.", month);
            }
        }
    }
}
