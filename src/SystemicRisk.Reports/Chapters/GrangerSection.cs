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
    private const string Influence = "edf_influence_weighted";

    private static readonly NumberFormat Degree = Percent(1, "percent of possible links");

    public string Name => "granger";

    public IEnumerable<KeyFigure> KeyFigures(SectionContext context) =>
    [
        new(context["label"], context["caption"], context.Result, "dgc", Degree) { IsAffectedBy = notice => !IsOnCapital(notice) },
        new(context["edf_label"], context["edf_caption"], context.Result, Influence, Probability()) { IsAffectedBy = notice => !IsOnCapital(notice) },
    ];

    public FirmRanking Ranking(SectionContext context) => new(context["ranking"], context.Result, "out");

    public IEnumerable<string?> Findings(SectionContext context)
    {
        if (context.Latest("dgc") is not { } now)
        {
            yield break;
        }

        // Under control of false discoveries, chance alone gives next to no links.
        yield return context["moved", new
        {
            Movement = context.Movement(context["subject"], "dgc", Degree),
            Chance = context.Result.Variant == "fdr" ? "" : Level(context),
        }];
        if (context.LatestFirmPeriod("out") == now.Period)
        {
            yield return context["drivers", new { Firms = context.Leaders(context.Ranked("out"), share => Percent(0).Of(share)) }];
        }

        if (context.Result.Value(now.Period, Influence) is { } influence && context.Result.Value(now.Period, "edf_size_weighted") is { } size)
        {
            yield return context["weighted", new { Influence = Probability().Fitting(influence).Of(influence), Size = Probability().Fitting(size).Of(size) }];
        }
    }

    public IEnumerable<Element?> Body(SectionContext context)
    {
        if (context.Latest("dgc")?.Period is not { } period)
        {
            return [];
        }

        var settings = context.Run.Settings.Get<GrangerSettings>();
        var network = new GrangerNetworkExhibits(context, period);
        return
        [
            context.History(context["history_title"], Degree, "dgc", "dgc_forcing", "dgc_damping") with
            {
                Thresholds = context.Result.Variant == "fdr" ? [] : [new(context["chance", new { Level = Level(context) }], settings.LinkSignificance)],
                Note = context["history_note", new { Months = settings.WindowRows }],
                Caveats = context.CaveatsOverTime(only: notice => !IsOnCapital(notice)),
            },
            context.History(context["edf_title"], Percent(), Influence, "edf_size_weighted") with
            {
                Thresholds = [new(context["warning", new { Level = "1%" }], 0.01), new(context["warning", new { Level = "2%" }], 0.02)],
                LogScale = context.Result.Series(Influence).Any(point => point.Value > 0.05),
            },
            context.History(context["leverage_title"], Percent(0, context["leverage_unit"]), "leverage_influence_weighted", "leverage_size_weighted") with { IncludeZero = false },
            context.History(context["volatility_title"], Percent(0, context["volatility_unit"]), "volatility_influence_weighted", "volatility_size_weighted"),
            context.History(context["correlations_title"], Number(2, context["correlations_unit"]), "edf_out_spearman", "size_out_spearman", "leverage_volatility_spearman"),
            context.History(context["capital_title"], Percent(1, context["capital_unit"]), "market_capital_out_plus_weighted", "book_capital_out_plus_weighted")
                with { Caveats = context.CaveatsOverTime(only: IsOnCapital) },
            new Heading(context["who_heading"]),
            context.FirmTable(
                context["firms_title"],
                15,
                new("out", Percent(0, context["out_unit"])),
                new("out_plus", Percent(0, context["out_unit"])),
                new("in", Percent(0, context["out_unit"])),
                new("edf", Probability()),
                new("edf_quantile", Number()),
                new("total_assets", Billions()),
                new("size_quantile", Number()),
                new("betweenness", Number(3)),
                new("eigenvector_centrality", Number(3)))
                with { Note = context["firms_note", new { Count = Count().Of(context.Result.Value(period, "firms")) }] },
            network.Map(),
            network.StrongestLinks(),
            network.SectorTable(),
            .. network.PairHistories(),
            .. context.Robustness("dgc", Degree),
        ];
    }

    private static bool IsOnCapital(Notice notice) => notice.Topic == NoticeTopic.CapitalRatio;

    private static string Level(SectionContext context) => $"{100 * context.Run.Settings.Get<GrangerSettings>().LinkSignificance:0.###}%";
}
