using SystemicRisk.Analysis;
using SystemicRisk.Analysis.Granger;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Sources;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>Charts and tables are those of Hughes and Malone's Systemic Risk Monitor.</summary>
internal sealed class GrangerSection : ISection
{
    private const double UpperWarning = 0.02;

    private static readonly Metric Influence = GrangerMetrics.MeanEdf.ByInfluence;
    private static readonly NumberFormat Degree = Percent(1, "percent of possible links");

    public string Name => "granger";

    public Metric Headline => GrangerMetrics.Degree;

    public RiskChannel? RestsOn => RiskChannel.Probabilities;

    public IEnumerable<KeyFigure> KeyFigures(SectionContext context) =>
    [
        new(context["label"], context["caption"], context.Result, GrangerMetrics.DegreeHeadline, Degree)
        {
            IsAffectedBy = notice => !IsOnCapital(notice),
            Coverage = Coverage(context, GrangerMetrics.DegreeHeadline),
            Channel = context["channel"],
            RestsOn = context.Result.Variant == "merton-dd" ? RiskChannel.SharePrices : null,

            // Each value rests on five years, so it stays high long after the stress that raised it.
            IsJudged = false,
            IsNoise = IsNoise(context),
            Plain = value => context["plain", new { value, Chance = Chance(context) }],
        },
        new(context["edf_label"], context["edf_caption"], context.Result, GrangerMetrics.InfluenceHeadline, Probability())
        {
            IsAffectedBy = notice => !IsOnCapital(notice),
            Coverage = Coverage(context, GrangerMetrics.InfluenceHeadline),
            Channel = context["edf_channel"],
            Negligible = 0.005,
            Plain = value => context["edf_plain", new { value }],
        },
    ];

    public FirmRanking Ranking(SectionContext context) => new(context["ranking"], context.Result, GrangerMetrics.Out) { InProse = context["ranking_prose"] };

    /// <summary>The large firm with the highest EDF, where that is past the paper's upper warning level.</summary>
    public IEnumerable<Concern> Concerns(SectionContext context)
    {
        if (context.LatestFirmPeriod(GrangerMetrics.Edf)?.Quarter != context.Quarter)
        {
            return [];
        }

        var large = context.Ranked(GrangerMetrics.MapRank).Select(firm => firm.Entity).ToHashSet();
        return context.Ranked(GrangerMetrics.Edf).Where(firm => large.Contains(firm.Entity) && firm.Value >= UpperWarning).Take(1)
            .Select(firm => new Concern(context.Result, firm.Entity, context["watch_edf", new { Edf = context.Marked(Probability(1).Of(firm.Value), GrangerMetrics.Edf), large.Count }]));
    }

    public IEnumerable<string?> Findings(SectionContext context)
    {
        if (context.Latest(GrangerMetrics.Degree) is not { } now)
        {
            yield break;
        }

        yield return Moved(context);
        yield return InfluenceMoved(context);
        if (IsNoise(context))
        {
            yield return context["noise"];
        }
        else if (context.LatestFirmPeriod(GrangerMetrics.Out) == now.Period)
        {
            yield return context["drivers", new { Firms = context.Leaders(context.Ranked(GrangerMetrics.Out), share => Percent(0).Of(share)) }];
        }

        if (context.Result.Value(now.Period, Influence) is { } influence && context.Result.Value(now.Period, GrangerMetrics.MeanEdf.BySize) is { } size)
        {
            yield return context["weighted", new { Influence = Probability().Fitting(influence).Of(influence), Size = Probability().Fitting(size).Of(size) }];
        }
    }

    public IEnumerable<Element?> Body(SectionContext context)
    {
        if (context.Latest(GrangerMetrics.Degree)?.Period is not { } period)
        {
            return [];
        }

        var settings = context.Run.Settings.Get<GrangerSettings>();
        var network = new GrangerNetworkExhibits(context, period);
        return
        [
            context.History(context["history_title"], Degree, GrangerMetrics.Degree, GrangerMetrics.DegreeByChance, GrangerMetrics.ForcingDegree, GrangerMetrics.DampingDegree) with
            {
                Note = context["history_note", new { Months = settings.WindowRows }],
                Caveats = context.CaveatsOverTime(only: notice => !IsOnCapital(notice)),
            },
            context.History(context["edf_title"], Percent(), Influence, GrangerMetrics.MeanEdf.BySize) with
            {
                Thresholds = [new(context["warning", new { Level = "1%" }], 0.01), new(context["warning", new { Level = "2%" }], UpperWarning)],
                LogScale = context.Result.Series(Influence).Any(point => point.Value > 0.05),
            },
            context.History(context["leverage_title"], Percent(0, context["leverage_unit"]), GrangerMetrics.MeanLeverage.ByInfluence, GrangerMetrics.MeanLeverage.BySize) with { IncludeZero = false },
            context.History(context["volatility_title"], Percent(0, context["volatility_unit"]), GrangerMetrics.MeanVolatility.ByInfluence, GrangerMetrics.MeanVolatility.BySize),
            context.History(context["correlations_title"], Number(2, context["correlations_unit"]), GrangerMetrics.EdfOutSpearman, GrangerMetrics.SizeOutSpearman, GrangerMetrics.LeverageVolatilitySpearman),
            context.History(context["capital_title"], Percent(1, context["capital_unit"]), GrangerMetrics.MarketCapital, GrangerMetrics.BookCapital)
                with { Caveats = context.CaveatsOverTime(only: IsOnCapital) },
            new Heading(context["who_heading"]),
            context.FirmTable(
                context["firms_title"],
                15,
                new(GrangerMetrics.Out, Percent(0, context["out_unit"])),
                new(GrangerMetrics.OutPlus, Percent(0, context["out_unit"])),
                new(GrangerMetrics.In, Percent(0, context["out_unit"])),
                new(GrangerMetrics.Edf, Probability()),
                new(GrangerMetrics.EdfQuantile, Number()),
                new(GrangerMetrics.TotalAssets, Billions()),
                new(GrangerMetrics.SizeQuantile, Number()),
                new(GrangerMetrics.Betweenness, Number(3)),
                new(GrangerMetrics.EigenvectorCentrality, Number(3)))
                with { Note = context["firms_note", new { Count = Count().Of(context.Result.Value(period, GrangerMetrics.Firms)) }] },
            network.Map(),
            network.StrongestLinks(),
            network.SectorTable(),
            .. network.PairHistories(),
            .. context.Robustness(GrangerMetrics.Degree, Degree),
        ];
    }

    private static string Chance(SectionContext context) =>
        context.With(GrangerMetrics.DegreeHeadline, GrangerMetrics.DegreeByChance) is { } chance ? Percent(0).Of(chance) : "";

    private static bool IsNoise(SectionContext context) =>
        context.Latest(GrangerMetrics.Degree)?.Value <= KeyFigure.ClearOfChance * context.With(GrangerMetrics.DegreeHeadline, GrangerMetrics.DegreeByChance);

    private static string Coverage(SectionContext context, HeadlineMetrics figure) => context["coverage", new
    {
        Firms = Count().Of(context.With(figure, GrangerMetrics.Firms)),
        Chance = figure == GrangerMetrics.DegreeHeadline ? Chance(context) : "",
    }];

    private static string? Moved(SectionContext context) =>
        context.Movement(context["subject"], GrangerMetrics.DegreeHeadline, Degree) is { } movement ? context["moved", new { movement, Chance = Chance(context) }] : null;

    private static string? InfluenceMoved(SectionContext context) => context.Movement(context["edf_subject"], GrangerMetrics.InfluenceHeadline, Probability());

    private static bool IsOnCapital(Notice notice) => notice.Topic == NoticeTopic.CapitalRatio;
}
