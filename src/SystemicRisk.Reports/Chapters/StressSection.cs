using SystemicRisk.Analysis;
using SystemicRisk.Analysis.Stress;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>Capital after a severe recession, and the user's own scenarios.</summary>
internal sealed class StressSection : CapitalSection
{
    public override string Name => "stress";

    public override RiskChannel? RestsOn => RiskChannel.Recession;

    public override IReadOnlyList<string> OutsideBand => ["holding-companies"];

    protected override HeadlineMetrics Figure => StressMetrics.Headline;

    protected override NumberFormat Format { get; } = Percent(2, "percent of assets");

    protected override double Negligible => 0.005;

    protected override Field[] OwnFields { get; } = [new(StressMetrics.BreakingMultiple, Times(2))];

    protected override bool AlertsOnLargeBanks => false;

    /// <summary>Whatever its history, the gap is not low while most of the system would be short of capital.</summary>
    protected override Breach? Yardstick(SectionContext context, Quarter quarter) =>
        context.Result.Value(quarter, CapitalMetrics.AssetsBelowMinimum) > 0.5 ? new(VerdictLevel.Usual) : null;

    protected override string Danger(SectionContext context) => context["danger", new { Share = Percent(0).Of(Latest(context, CapitalMetrics.AssetsBelowMinimum)) }];

    protected override string? OwnFinding(SectionContext context) => Latest(context, StressMetrics.BreakingMultiple) is { } multiple
        ? context["breaking", new { Multiple = Number(2).Of(multiple), Already = multiple == 0, Insolvent = Count().Of(Latest(context, CapitalMetrics.InsolventBanks)) }]
        : null;

    protected override IEnumerable<Element?> OwnExhibits(SectionContext context, Period period) =>
    [
        new BarChart(context["classes_title", new { Period = period.InWords() }], Billions(), [.. context.Parts("asset:", period, StressMetrics.LoanLosses).Select(one => (one.Name, one.Value))]),
        .. new StressScenarioTables(context).Write(),
    ];
}
