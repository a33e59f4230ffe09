using SystemicRisk.Analysis;
using SystemicRisk.Analysis.Market;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>The measures from daily share prices that the papers compare themselves with.</summary>
internal sealed class MarketSection : ISection
{
    private static readonly Field Srisk = new(MarketMetrics.Srisk, Billions());
    private static readonly Field DeltaCovar = new(MarketMetrics.DeltaCovar, Percent());

    /// <summary>Those whose level is a degree of stress, so that their percentiles compare.</summary>
    private static readonly Field[] Stress =
    [
        Srisk, DeltaCovar, new(MarketMetrics.Mes, Percent()), new(MarketMetrics.RealizedVolatility, Percent(1)), new(MarketMetrics.Turbulence, Number()), new(MarketMetrics.AbsorptionRatio, Percent(1)),
        new(MarketMetrics.Spillover, Percent(1)), new(MarketMetrics.Dci, Percent(1)), new(MarketMetrics.MarketLeverage, Times()),
    ];

    public string Name => "market";

    public RiskChannel? RestsOn => RiskChannel.SharePrices;

    public IEnumerable<KeyFigure> KeyFigures(SectionContext context) =>
        Stress.Select(field => field == Leading(context)
            ? HeadlineFigure(context)
            : new KeyFigure(context[field.Key], "", context.Result, field.Metric, field.Format) { IsNoise = IsNoise(context, field.Metric) });

    public FirmRanking Ranking(SectionContext context) => new(context[Leading(context).Key], context.Result, Leading(context).Metric);

    public IEnumerable<string?> Findings(SectionContext context)
    {
        yield return Moved(context);
        if (Places(context) is { Count: > 1 } places)
        {
            yield return context["places", new
            {
                places.Count,
                Above = places.Count(place => place.Percentile > 0.5),
                Highest = places[0].Name,
                Lowest = places[^1].Name,
            }];
        }
    }

    public IEnumerable<Element?> Body(SectionContext context)
    {
        var settings = context.Run.Settings.Get<MarketSettings>();
        yield return context.Readings(
            context["readings_title"],
            [
                .. Stress,
                new(MarketMetrics.SriskToAssets, Percent()),
                new(MarketMetrics.Covar, Percent()),
                new(MarketMetrics.MesBe, Percent()),
                new(MarketMetrics.AbsorptionRatioCorrelation, Percent(1)),
                new(MarketMetrics.AbsorptionShift, Number()),
                new(MarketMetrics.BookLeverage, Times()),
                new(MarketMetrics.Herfindahl, Number(3)),
                new(MarketMetrics.Amihud, new("", 2, 1e7, Suffix: " bp/$bn")),
            ])
            with
        {
            Note = context["readings_note", new { settings.Firms, Tail = Percent(0).Of(settings.Tail) }],
            Caveats = context.CaveatsOverTime(),
        };

        if (context.Result.Rows.Periods.Count > 1)
        {
            yield return context.History(context["srisk_title"], Billions(), MarketMetrics.Srisk) with
            {
                Note = context["srisk_note", new { Capital = Percent(0).Of(settings.Srisk.CapitalRatio), Decline = Percent(0).Of(settings.Srisk.MarketDecline) }],
            };
            yield return context.History(context["tail_title"], Percent(2, context["tail_unit"]), MarketMetrics.DeltaCovar, MarketMetrics.Covar, MarketMetrics.Mes);
            yield return context.History(context["comovement_title"], Percent(0), MarketMetrics.AbsorptionRatio, MarketMetrics.Spillover, MarketMetrics.Dci);
            yield return context.History(context["turbulence"], Number(1, context["turbulence_unit"]), MarketMetrics.Turbulence);
            yield return context.History(context["realized_volatility"], Percent(0, context["volatility_unit"]), MarketMetrics.RealizedVolatility);
            yield return context.History(context["leverage_title"], Times(1, context["leverage_unit"]), MarketMetrics.MarketLeverage, MarketMetrics.BookLeverage);
        }

        Field[] fields = [Srisk, DeltaCovar, new(MarketMetrics.Mes, Percent()), new(MarketMetrics.Beta, Number()), new(MarketMetrics.MarketLeverage, Times()), new(MarketMetrics.MarketValue, Billions())];
        yield return context.FirmTable(context["firms_title"], 10, [.. fields.SkipWhile(field => context.LatestFirmPeriod(field.Metric) is null).DefaultIfEmpty(Srisk)])
            with
        { Note = context["firms_note"] };

        yield return new Heading(context["robustness_heading"]);
        yield return new BarChart(context["places_title"], Percent(0, context["places_unit"]), [.. Places(context)])
        {
            Thresholds = [new(context["median"], 0.5)],
            Note = IsNoise(context, MarketMetrics.Dci) ? context["dci_noise"] : null,
        };
    }

    /// <summary>SRISK needs balance sheets; without them ΔCoVaR leads.</summary>
    private static Field Leading(SectionContext context) => context.Latest(Srisk.Metric) is null ? DeltaCovar : Srisk;

    private static KeyFigure HeadlineFigure(SectionContext context)
    {
        var field = Leading(context);
        var metrics = field == Srisk ? MarketMetrics.SriskHeadline : MarketMetrics.DeltaCovarHeadline;
        return new(context[$"{field.Key}_label", new { Name = context[field.Key] }], context[$"{field.Key}_caption"], context.Result, metrics, field.Format)
        {
            Scaled = MarketMetrics.SriskToAssets,
            Coverage = context.With(metrics, metrics.Firms) is { } count ? context["coverage", new { Firms = Count().Of(count) }] : "",
            Channel = context[$"{field.Key}_channel"],
            Negligible = 0.005,
            Plain = value => context[$"{field.Key}_plain", new { value }],
        };
    }

    private static string? Moved(SectionContext context)
    {
        var figure = HeadlineFigure(context);
        bool hasFirms = context.LatestFirmPeriod(figure.Metric) == context.Latest(figure.Metric)?.Period;
        string firms = hasFirms ? context.Leaders(context.Ranked(figure.Metric), value => figure.Format.Fitting(value).Of(value), 2) : "";
        return context.Movement(context[Leading(context).Key], figure.Sample!, figure.Format) is { } movement ? context["moved", new { movement, firms }] : null;
    }

    /// <summary>Tests at 5% find links in about 5% of pairs where there are none, so an index that is no higher has no place worth telling.</summary>
    private static bool IsNoise(SectionContext context, Metric metric) =>
        metric == MarketMetrics.Dci && context.Latest(metric)?.Value <= KeyFigure.ClearOfChance * context.Run.Settings.Get<MarketSettings>().Causality.Significance;

    /// <summary>The last month's place in each measure's history, highest first.</summary>
    private List<(string Name, double Percentile)> Places(SectionContext context) =>
    [
        .. from figure in KeyFigures(context)
           let history = figure.ComparableHistory()
           where history.DistinctBy(point => point.Period.Quarter).Count() >= context.Run.Settings.Get<ReportSettings>().MinimumHistory
               && history[^1].Period == context.Result.Rows.Periods[^1] && !figure.IsNoise
           let percentile = Reading.Percentile(history, history[^1].Value)
           orderby percentile descending
           select (figure.DriftsWithSize ? context[MarketMetrics.SriskToAssets.Name] : context[figure.Metric.Name], percentile),
    ];
}
