using SystemicRisk.Analysis;
using SystemicRisk.Analysis.FireSales;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>What the two fire-sale chapters share. Equations and figures are those of Duarte and Eisenbach (2015).</summary>
internal abstract class SaleSection : ISection
{
    protected static readonly NumberFormat Loss = Percent(2, "percent of system equity");

    private static readonly Metric[] Changes = [SaleMetrics.ChangeFromSize, SaleMetrics.ChangeFromLeverage, SaleMetrics.ChangeFromIlliquidity];
    private static readonly Metric[] Factors = [SaleMetrics.RelativeSize, SaleMetrics.LeverageFactor, SaleMetrics.IlliquidityConcentration];

    public abstract string Name { get; }

    public abstract RiskChannel? RestsOn { get; }

    protected abstract int FirmsShown { get; }

    /// <summary>The sample's share of all that it is drawn from.</summary>
    protected abstract Metric Coverage { get; }

    public Metric Headline => SaleMetrics.AggregateVulnerability;

    public virtual IReadOnlyList<string> OutsideBand => [];

    public IEnumerable<KeyFigure> KeyFigures(SectionContext context) =>
    [
        new(context["label"], context["caption", new { Shock = Shock(context) }], context.Result, SaleMetrics.Headline, Loss)
        {
            IsAffectedBy = notice => !IsOnScenario(notice),
            DriftsWithSize = Drifts(context),
            Coverage = context["coverage", new
            {
                Firms = Count().Of(Latest(context, SaleMetrics.Firms)),
                Insured = context.Result.Variant == "insured-banks",
                Share = Latest(context, Coverage) is { } share ? Percent(0).Of(share) : "",
            }],
            Channel = context["channel"],
            Cause = Change.Of(context.Result, SaleMetrics.Headline)?.MainCause(
                (context["cause_size", new { Nominal = Drifts(context) }], Latest(context, SaleMetrics.LikeForLikeSize)),
                (context["cause_leverage"], Latest(context, SaleMetrics.LikeForLikeLeverage)),
                (context["cause_illiquidity"], Latest(context, SaleMetrics.LikeForLikeIlliquidity))),
            Plain = value => context["plain", new { value, Shock = Shock(context) }],
        },
    ];

    public FirmRanking Ranking(SectionContext context) => new(context["ranking"], context.Result, SaleMetrics.Systemicness) { InProse = context["ranking_prose"] };

    /// <summary>The large firm that would lose most of its own equity, where that is far more than the system would.</summary>
    public IEnumerable<Concern> Concerns(SectionContext context)
    {
        const int LargeFirms = 20;
        const double FarMore = 1.5;
        if (context.Latest(Headline) is not { } now || now.Period.Quarter != context.Quarter)
        {
            return [];
        }

        var large = context.Ranked(SaleMetrics.TotalAssets).Take(LargeFirms).Select(firm => firm.Entity).ToHashSet();
        return context.Ranked(SaleMetrics.Vulnerability).Where(firm => large.Contains(firm.Entity) && firm.Value > FarMore * now.Value).Take(1).Select(firm =>
            new Concern(context.Result, firm.Entity, context["watch", new { Own = Percent(0).Fitting(firm.Value).Of(firm.Value), System = Percent(0).Of(now.Value) }]));
    }

    public IEnumerable<string?> Findings(SectionContext context)
    {
        if (context.Latest(SaleMetrics.AggregateVulnerability) is not { } now)
        {
            yield break;
        }

        yield return Moved(context);
        if (now.Value > 0 && context.LatestFirmPeriod(SaleMetrics.Systemicness) == now.Period)
        {
            string Share(double part) => Probability(0).Of(part / now.Value);
            yield return context["drivers", new { Firms = context.Leaders(context.Ranked(SaleMetrics.Systemicness), Share) }];
            yield return context["assets", new { Assets = context.Leaders(SystemicAssets(context, now.Period), Share) }];
        }
    }

    public IEnumerable<Element?> Body(SectionContext context)
    {
        if (context.Latest(SaleMetrics.AggregateVulnerability)?.Period is not { } period)
        {
            return [];
        }

        var history = context.History(context["history_title"], Loss, SaleMetrics.AggregateVulnerability, SaleMetrics.DirectLossShare) with
        {
            Wide = true,
            Note = context["history_note", new { Shock = Shock(context) }],
            Caveats = context.CaveatsOverTime(only: notice => !IsOnScenario(notice)),
        };
        bool hasHistory = context.Result.Series(SaleMetrics.AggregateVulnerability).Count > 1;
        var readings = context.Readings(
            context["parts_title"],
            new(SaleMetrics.AggregateVulnerability, Loss),
            new(SaleMetrics.DirectLossShare, Loss),
            new(SaleMetrics.SpilloverLosses, Billions()),
            new(SaleMetrics.TotalAssets, Billions(0)),
            new(SaleMetrics.Leverage, Times()),
            new(SaleMetrics.Firms, Count()));
        return
        [
            hasHistory ? history : null,
            readings with { Caveats = hasHistory ? null : history.Caveats },
            new Heading(context["why_heading"]),
            hasHistory ? FactorChart(context) : null,
            context.History(context["change_title"], Percent(2, "percentage points"), Changes).Last(period.IsQuarter ? 12 : 24) with { Stacked = true },
            new Heading(context["who_heading"]),
            context.FirmTable(
                context["firms_title"],
                FirmsShown,
                new(SaleMetrics.Systemicness, Loss),
                new(SaleMetrics.TotalAssets, Billions()),
                new(SaleMetrics.Leverage, Times()),
                new(SaleMetrics.IlliquidityLinkage, Number(2, context["linkage_unit"])) { Read = firm => RelativeLinkage(context, period, firm) },
                new(SaleMetrics.Vulnerability, Percent(1, context["vulnerability_unit"])))
                with { Note = context["firms_note"] },
            AssetChart(context, period),
            hasHistory ? SizeChart(context) : null,
            .. hasHistory ? Histories(context, period) : [],
            new Heading(context["scenarios_heading"]),
            new ScenarioTable(context, period).Write() with { Caveats = context.CaveatsOverTime(only: IsOnScenario) },
            .. context.Robustness(SaleMetrics.AggregateVulnerability, Loss, [.. OutsideBand]),
        ];
    }

    protected abstract SaleSettings Settings(SectionContext context);

    /// <summary>Cash has a share only because the test marks every asset down alike. No price of it can fall, so that share is no finding.</summary>
    protected static IEnumerable<(string Entity, string Name, double Value)> SystemicAssets(SectionContext context, Period period) =>
        context.Parts("asset:", period, SaleMetrics.Systemicness).Where(one => one.Entity != Entities.Asset("cash"));

    /// <summary>The measure's own charts, for a result with more than one period.</summary>
    protected abstract IEnumerable<Element?> Histories(SectionContext context, Period period);

    private static bool IsOnScenario(Notice notice) => notice.Topic == NoticeTopic.Scenario;

    private static bool Drifts(SectionContext context) => context.Result.Notices.Any(notice => notice.Topic == NoticeTopic.NominalDrift);

    private static double? Latest(SectionContext context, Metric metric) => context.With(SaleMetrics.Headline, metric);

    private static string? Moved(SectionContext context)
    {
        if (context.Movement(context["subject"], SaleMetrics.Headline, Loss) is not { } movement)
        {
            return null;
        }

        var format = Change.Of(context.Result, SaleMetrics.Headline)?.Fit(Loss) ?? Loss;
        return context["moved", new
        {
            movement,
            Split = Latest(context, SaleMetrics.LikeForLikeSize) is not null,
            Size = format.Change(Latest(context, SaleMetrics.LikeForLikeSize)),
            Leverage = format.Change(Latest(context, SaleMetrics.LikeForLikeLeverage)),
            Illiquidity = format.Change(Latest(context, SaleMetrics.LikeForLikeIlliquidity)),
            Direct = format.Of(Latest(context, SaleMetrics.DirectLossShare)),
        }];
    }

    /// <summary>Linkage has no natural unit, so it is shown against the firms' mean.</summary>
    private static double? RelativeLinkage(SectionContext context, Period period, string firm) =>
        context.Result.Value(period, SaleMetrics.IlliquidityLinkage, firm) / context.Result.CrossSection(period, SaleMetrics.IlliquidityLinkage).Average(row => (double?)row.Value);

    /// <summary>Figures 5 and 18: the factors of (2), each as an index.</summary>
    private static TimeChart FactorChart(SectionContext context)
    {
        var first = context.Result.Series(SaleMetrics.AggregateVulnerability)[0].Period;
        ChartSeries Indexed(Metric metric) => context.Result.Value(first, metric) is > 0 and var start
            ? new(context[metric.Name], [.. context.Result.Series(metric).Select(point => (point.Period, 100 * point.Value / start))])
            : new(context[metric.Name], []);
        return new(context["factors_title"], Number(0, context["factors_unit", new { Period = first.InWords() }]), [.. Factors.Select(Indexed)]) { IncludeZero = false, Breaks = context.Breaks };
    }

    /// <summary>Equation (4), beside what each class weighs in the portfolio.</summary>
    private static BarChart AssetChart(SectionContext context, Period period)
    {
        var classes = SystemicAssets(context, period).Take(6).ToList();
        double? total = context.Result.Value(period, SaleMetrics.AggregateVulnerability) is > 0 and var av ? av : null;
        return new(
            context["assets_title", new { Period = period.InWords() }],
            Percent(1),
            [.. classes.Select(one => one.Name)],
            [
                new(context["share_of_av"], [.. classes.Select(one => one.Value / total)]),
                new(context["portfolio_share"], [.. classes.Select(one => context.Result.Value(period, SaleMetrics.PortfolioShare, one.Entity))]),
            ])
        { Note = context.Result.Value(period, SaleMetrics.Systemicness, Entities.Asset("cash")) > 0 ? context.Common["without_cash"] : null };
    }

    /// <summary>Figures 6 and 15.</summary>
    private static TimeChart SizeChart(SectionContext context)
    {
        const string Prefix = "size:";
        var groups = context.Result.Rows.Entities.Where(entity => entity.StartsWith(Prefix, StringComparison.Ordinal) && !context.Result.IsFirm(entity))
            .OrderBy(entity => int.Parse(entity[Prefix.Length..].Split('-')[0]));
        return context.HistoryOf(context["size_title"], Percent(0, context["size_unit"]), SaleMetrics.ShareOfVulnerability, groups) with { Stacked = true };
    }

    private string Shock(SectionContext context) => $"{100 * Settings(context).Shock:0.###}%";
}
