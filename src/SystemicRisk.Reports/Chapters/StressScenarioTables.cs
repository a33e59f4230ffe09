using SystemicRisk.Analysis;
using SystemicRisk.Analysis.Stress;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>Each scenario of the stress test: what was asked, what comes of it, and which firms lack most.</summary>
internal sealed class StressScenarioTables(SectionContext context)
{
    private const int FirmsShown = 8;

    private static readonly NumberFormat Ratio = Percent(1, "percent of assets");

    /// <summary>Filers answer where the insured banks stop short of the report quarter.</summary>
    private readonly VariantResult _result =
        context.Variants.FirstOrDefault(result => result.Rows.Metrics.Contains(StressMetrics.Capital.Name)) ?? context.Result;

    public IEnumerable<Element?> Write() => context.Run.Settings.Get<StressSettings>().Scenarios.OrderBy(scenario => scenario.Key, StringComparer.Ordinal)
        .SelectMany(scenario => Write(scenario.Key, scenario.Value));

    private IEnumerable<Element?> Write(string name, StressScenario scenario)
    {
        string entity = $"scenario:{name}";
        double? Of(Metric metric) => _result.Value(context.Quarter, metric, entity);
        string? Money(Metric metric) => Of(metric) is { } amount ? CapitalSection.Money(amount) : "";

        // What could not be done changes the answer's meaning, so it stands with it and not under the table.
        var limits = new Paragraph(
            string.Join(' ', _result.Notices.Where(notice => notice.Topic == NoticeTopic.Scenario && notice.Text.Contains($"scenario {name} ", StringComparison.Ordinal)).Select(notice => notice.Text)),
            TextStyle.Callout);
        yield return new Heading(context["scenario_heading", new { name }]);
        yield return new Paragraph(context["scenario_asked", new
        {
            Rates = context.List((scenario.LossRates ?? new Dictionary<string, double>()).Select(rate => $"{context.NameOf(Entities.Asset(rate.Key))} {100 * rate.Value:0.##}%")),
            Rise = scenario.RateRise is { } rise ? $"{100 * rise:0.##}" : "",
            Run = scenario.RunShare is { } share ? $"{100 * share:0.##}%" : "",
            Failed = context.List((scenario.FailedFirms ?? []).Select(Named)),
            Mergers = context.List((scenario.Mergers ?? []).Select(merger => context["scenario_merger", new { Acquirer = Named(merger.Acquirer), Target = Named(merger.Target) }])),
        }]);
        if (Of(CapitalMetrics.Banks) is null)
        {
            yield return limits;
            yield break;
        }

        yield return new Paragraph(context["scenario_answer", new
        {
            Filers = _result.Variant != "benchmark",
            Losses = Money(CapitalMetrics.Losses),
            Below = Count().Of(Of(CapitalMetrics.BanksBelowMinimum)),
            Before = (int)(Of(StressMetrics.BelowBefore) ?? 0),
            Firms = Count().Of(Of(CapitalMetrics.Banks)),
            Minimum = CapitalSection.Minimum(context),
            Insolvent = Count().Of(Of(CapitalMetrics.InsolventBanks)),
            Shortfall = Money(CapitalMetrics.CapitalShortfall),
            Multiple = Of(StressMetrics.BreakingMultiple) is { } multiple ? Number(2).Of(multiple) : "",
            Sales = Money(StressMetrics.FireSaleLosses),
            Defaults = Money(StressMetrics.ClearingLosses),
            Later = Of(StressMetrics.SecondRoundBelow) is { } later ? Count().Of(later) : "",
        }]);
        yield return limits;
        yield return Firms(name, entity) with { Caveats = context.CaveatsOverTime(_result, only: notice => notice is { Topic: NoticeTopic.Scenario, Kind: NoticeKind.Assumption }) };
    }

    private string Named(string typed) => Phrasebook.InSentence(_result.NameOf(typed));

    /// <summary>Those that lack most, and then those that lose most.</summary>
    private Table Firms(string name, string entity)
    {
        string prefix = Entities.Link(entity, "");
        Field OfFirm(Metric metric, NumberFormat format) => new(metric, format) { Read = firm => _result.Value(context.Quarter, metric, prefix + firm) };

        var firms =
            from row in _result.CrossSection(context.Quarter, CapitalMetrics.Losses)
            where row.Entity.StartsWith(prefix, StringComparison.Ordinal) && row.Value > 0
            orderby _result.Value(context.Quarter, CapitalMetrics.CapitalShortfall, row.Entity) descending, row.Value descending
            select row.Entity[prefix.Length..];
        return context.EntityTable(
            context["scenario_title", new { name }],
            context.Common["firm"],
            context.Quarter,
            firms.Take(FirmsShown),
            [
                OfFirm(CapitalMetrics.Losses, Billions()),
                OfFirm(CapitalMetrics.CapitalRatio, Ratio) with { Key = "scenario_ratio" },
                OfFirm(CapitalMetrics.CapitalShortfall, Billions()),
                OfFirm(StressMetrics.BreakingMultiple, Times(2)),
                OfFirm(StressMetrics.SecondRoundRatio, Ratio),
            ],
            _result);
    }
}
