using SystemicRisk.Analysis;
using SystemicRisk.Analysis.Stress;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>Capital after uninsured depositors leave.</summary>
internal sealed class RunsSection : CapitalSection
{
    private const int MostNamed = 2;

    public override string Name => "runs";

    public override RiskChannel? RestsOn => RiskChannel.Runs;

    protected override double Negligible => 0.1;

    protected override HeadlineMetrics Figure => RunMetrics.Headline;

    protected override NumberFormat Format { get; } = Percent(1, "percent of tier 1 capital");

    protected override Field[] OwnFields { get; } =
    [
        new(RunMetrics.UninsuredDepositsToLiquidAssets, Times()),
        new(RunMetrics.BreakingRun, Percent(0)),
        new(RunMetrics.BreakingRateRise, Percent(1, "points")),
    ];

    protected override bool AlertsOnLargeBanks => true;

    protected override Breach? Yardstick(SectionContext context, Quarter quarter)
    {
        bool anyInsolvent = Insolvent(context, quarter).Count > 0;
        return context.Result.Value(quarter, CapitalMetrics.LargeBanksBelowMinimum) > 0 ? Breach.OfLargeFirms(Shortfall(context, quarter), anyInsolvent)
            : anyInsolvent ? new(VerdictLevel.High) : null;
    }

    protected override string? Danger(SectionContext context)
    {
        string Names(IEnumerable<string> banks) => context.List(banks.Take(MostNamed).Select(Phrasebook.InSentence));

        var below = Weakest(context, context.Quarter).Where(bank => IsBelow(context, bank.Ratio)).Select(bank => context.NameOf(bank.Entity)).ToList();
        var insolvent = Insolvent(context, context.Quarter);
        return below.Count > 0 && Breach.IsGrave(Shortfall(context, context.Quarter)) ? context["danger", new { below.Count, Minimum = Minimum(context), Firms = Names(below) }]
            : insolvent.Count > 0 ? context["insolvent", new { insolvent.Count, Firms = Names(insolvent), More = insolvent.Count > MostNamed }]
            : null;
    }

    protected override string OwnFinding(SectionContext context) => context["at_market", new
    {
        Securities = Money(Latest(context, RunMetrics.SecuritiesLosses)),
        Loans = Money(Latest(context, RunMetrics.LoanLosses)),
        Deposits = Money(Latest(context, RunMetrics.UninsuredDeposits)),
        Realized = Money(Latest(context, CapitalMetrics.Losses)),
    }];

    protected override IEnumerable<Element?> OwnExhibits(SectionContext context, Period period) =>
        [context.History(context["losses_title"], Billions(0), RunMetrics.SecuritiesLosses, RunMetrics.LoanLosses, CapitalMetrics.Losses).WithHistory()];

    /// <summary>As a share of all banks' tier 1 capital.</summary>
    private static double Shortfall(SectionContext context, Quarter quarter)
    {
        double? Of(Metric metric) => context.Result.Value(quarter, metric);
        return Of(CapitalMetrics.CapitalShortfall) / (Of(CapitalMetrics.ReportedCapitalRatio) * Of(CapitalMetrics.TotalAssets)) ?? 0;
    }

    /// <summary>The names of the large banks that have no capital at market value, the weakest first. That variant has rows for no others.</summary>
    private static List<string> Insolvent(SectionContext context, Quarter quarter) => context.Variant("mark-to-market") is not { } atMarket ? [] :
    [
        .. from bank in atMarket.CrossSection(quarter, CapitalMetrics.CapitalRatio)
           where atMarket.IsFirm(bank.Entity) && bank.Value <= 0
           orderby bank.Value
           select atMarket.NameOf(bank.Entity),
    ];
}
