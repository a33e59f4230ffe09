using SystemicRisk.Analysis;
using SystemicRisk.Analysis.Clearing;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>What clearing a network gives, beside the bound that holds for every network. It covers the report quarter only.</summary>
internal sealed class ClearingSection : ISection
{
    private static readonly Metric ToOthers = ClearingMetrics.ScenarioLossToOthers;

    private static readonly NumberFormat Added = Percent(3, "percent of the shock");

    public string Name => "clearing";

    public FirmRanking Ranking(SectionContext context) => new(context["ranking"], context.Result, ToOthers) { InProse = context["ranking_prose"] };

    public IEnumerable<string?> Findings(SectionContext context)
    {
        var (result, quarter) = (context.Result, context.Quarter);
        bool estimated = result.Value(quarter, ClearingMetrics.NetworkIsEstimated) == 1;
        if (result.Value(quarter, ClearingMetrics.LossRatio) - 1 is { } added)
        {
            var format = Percent().Fitting(added);
            yield return context["simulated", new
            {
                estimated,
                Added = format.Of(added),
                Links = ByLinks(result, quarter) is { } links ? Probability(3).Of(links) : Missing,
                Error = Percent().Fitting(result.Value(quarter, ClearingMetrics.LossRatioStandardError) ?? 0).Bare(result.Value(quarter, ClearingMetrics.LossRatioStandardError)),
                Bound = result.Value(quarter, ClearingMetrics.LossRatioBound) - 1 is { } bound ? Percent().Fitting(bound).Of(bound) : "",
            }];
        }

        if (context.Ranked(ToOthers) is [var worst, ..] tested)
        {
            yield return context["scenario", new
            {
                estimated,
                Firm = Phrasebook.InSentence(worst.Name),
                Share = Percent(0).Of(result.Value(quarter, ClearingMetrics.ScenarioLossShare)),
                Tested = tested.Count,
                Harmless = worst.Value <= 0,
                Loss = Billions().Fitting(worst.Value).Of(worst.Value),
                Defaults = (int)(OtherDefaults(context, worst.Entity) ?? 0),
            }];
        }
    }

    public IEnumerable<Element?> Body(SectionContext context)
    {
        var (result, quarter) = (context.Result, context.Quarter);
        var money = Billions().Fitting(context.Ranked(ClearingMetrics.ScenarioShock).Select(firm => firm.Value));
        yield return context.FirmTable(
            context["scenarios_title", new { Share = Percent(0).Of(result.Value(quarter, ClearingMetrics.ScenarioLossShare)) }],
            10,
            new(ToOthers, money),
            new(ClearingMetrics.ScenarioShock, money),
            new(ClearingMetrics.ScenarioTotalLoss, money),
            new(ClearingMetrics.ScenarioDisconnectedLoss, money),
            new(ClearingMetrics.ScenarioDefaults, Count()) { Key = "other_defaults", Read = firm => OtherDefaults(context, firm) },
            new(ClearingMetrics.ScenarioDepth, Number()))
            with
        { Note = context["scenarios_note", new { Nodes = Count().Of(result.Value(quarter, ClearingMetrics.Nodes)) }], Caveats = context.Caveats() };

        yield return context.LinkTable(
            context["links_title", new { Estimated = result.Value(quarter, ClearingMetrics.NetworkIsEstimated) == 1 }], result, quarter, new(ClearingMetrics.Exposure, Billions()));

        yield return new Heading(context.Common["robustness_heading"]);
        yield return Variants(context);
        var simulated = context.Variants.Where(variant => variant.Value(quarter, ClearingMetrics.LossRatioBound) is not null).ToList();
        BarSeries Bars(string key, Metric metric) => new(context[key], [.. simulated.Select(variant => variant.Value(quarter, metric) - 1)]);
        yield return new BarChart(
            context["bound_title"], Added with { Decimals = 2 }, [.. simulated.Select(SectionContext.Describe)], [Bars("added", ClearingMetrics.LossRatio), Bars("bound", ClearingMetrics.LossRatioBound)]);
    }

    /// <summary>Firms default without links too. Only what exceeds the disconnected twin's loss is contagion.</summary>
    private static double? ByLinks(VariantResult result, Period period) => result.Value(period, ClearingMetrics.LossRatio) - result.Value(period, ClearingMetrics.DisconnectedLossRatio);

    /// <summary>The shocked firm is among the defaults exactly when it has a shortfall.</summary>
    private static double? OtherDefaults(SectionContext context, string firm) =>
        context.Result.Value(context.Quarter, ClearingMetrics.ScenarioDefaults, firm) - (context.Result.Value(context.Quarter, ClearingMetrics.ScenarioShortfall, firm) > 0 ? 1 : 0);

    private static Table Variants(SectionContext context)
    {
        var quarter = context.Quarter;
        var money = Billions().Fitting(context.Ranked(ClearingMetrics.ScenarioShock).Select(firm => firm.Value));
        Cell[] Row(VariantResult result) =>
        [
            SectionContext.Describe(result),
            result.Value(quarter, ClearingMetrics.LossRatio) - 1,
            result.Value(quarter, ClearingMetrics.LossRatioStandardError),
            ByLinks(result, quarter),
            result.Value(quarter, ClearingMetrics.LossRatioBound) - 1,
            result.Value(quarter, ClearingMetrics.ContagionProbability),
            result.CrossSection(quarter, ToOthers).Max(row => (double?)row.Value),
        ];
        return Tables.WithoutEmptyColumns(new(
            context["variants_title", new { Period = $"{quarter}", Simulated = context.Result.Value(quarter, ClearingMetrics.Draws) is not null }],
            [
                new(context["assumption"]),
                new(context["added"], Added),
                new(context["error"], Percent(3, "percentage points")),
                new(context["by_links"], Added),
                new(context["bound"], Added),
                new(context["contagion_probability"], Probability()),
                new(context["worst_scenario"], money),
            ],
            [.. context.Variants.Select(Row)])
        {
            Note = context.Result.Value(quarter, ClearingMetrics.Draws) is { } draws
                ? context["variants_note", new { Draws = Count().Of(draws), Probability = Probability().Of(context.Result.Value(quarter, ClearingMetrics.WeightedPd)) }]
                : context["no_simulation"],
        });
    }
}
