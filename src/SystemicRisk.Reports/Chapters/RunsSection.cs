using SystemicRisk.Analysis;
using SystemicRisk.Analysis.Stress;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Sources;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>Capital after uninsured depositors leave.</summary>
internal sealed class RunsSection : CapitalSection
{
    public override string Name => "runs";

    protected override HeadlineMetrics Figure => RunMetrics.Headline;

    protected override NumberFormat Format { get; } = Percent(1, "percent of tier 1 capital");

    protected override Field[] OwnFields { get; } =
    [
        new(RunMetrics.UninsuredDepositsToLiquidAssets, Times()),
        new(RunMetrics.BreakingRun, Percent(0)),
        new(RunMetrics.BreakingRateRise, Percent(1, "points")),
    ];

    protected override bool AlertsOnLargeBanks => true;

    protected override string OwnFinding(SectionContext context) => context["at_market", new
    {
        Securities = Money(Latest(context, RunMetrics.SecuritiesLosses)),
        Loans = Money(Latest(context, RunMetrics.LoanLosses)),
        Deposits = Money(Latest(context, RunMetrics.UninsuredDeposits)),
        Realized = Money(Latest(context, CapitalMetrics.Losses)),
    }];

    protected override IEnumerable<Element?> OwnExhibits(SectionContext context, Period period) =>
        [context.History(context["losses_title"], Billions(0), RunMetrics.SecuritiesLosses, RunMetrics.LoanLosses, CapitalMetrics.Losses).WithHistory()];
}
