using SystemicRisk.Analysis;
using SystemicRisk.Analysis.FairValue;
using SystemicRisk.Analysis.FireSales;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>Capital after unrealized losses on securities.</summary>
internal sealed class FairValueSection : ISection
{
    private const int MostNamedInAlert = 6;
    private const int MostNamedInVerdict = 2;
    private const int MostConcerns = 2;
    private const int FirmsShown = 12;
    private const int FirmsCharted = 4;

    private static readonly NumberFormat Loss = Percent(1, "percent of tier 1 capital");
    private static readonly NumberFormat Ratio = Percent(1, "percent of assets");

    public string Name => "fair-value";

    public Metric Headline => FairValueMetrics.LossShare;

    public RiskChannel? RestsOn => RiskChannel.Runs;

    public IEnumerable<KeyFigure> KeyFigures(SectionContext context) =>
    [
        new(context["label"], context["caption"], context.Result, FairValueMetrics.Headline, Loss)
        {
            Coverage = context["coverage", new
            {
                Firms = Count().Of(Latest(context, FairValueMetrics.Firms)),
                Share = Percent(0).Of(Latest(context, FairValueMetrics.Coverage)),
            }],
            Channel = context["channel"],
            Plain = value => context["plain", new { value, Gains = Latest(context, FairValueMetrics.LossShare) < 0 }],
            Negligible = 0.1,
            Yardstick = quarter => Yardstick(context, quarter),
            Danger = Danger(context),
            Alert = Alert(context),
            HasAlertRule = true,
        },
    ];

    public FirmRanking Ranking(SectionContext context) => new(context["ranking"], context.Result, FairValueMetrics.LossShare) { InProse = context["ranking_prose"] };

    /// <summary>The weakest of the large firms below the minimum. The alert names the others.</summary>
    public IEnumerable<Concern> Concerns(SectionContext context) =>
        LargeBelowMinimum(context, context.Quarter).Take(MostConcerns)
            .Select(firm => new Concern(context.Result, firm.Entity, Reason(context, firm.Entity)) { IsUrgent = firm.Ratio < Settings(context).MinimumRatio / 2 });

    public IEnumerable<string?> Findings(SectionContext context)
    {
        if (context.Latest(FairValueMetrics.LossShare) is not { } now)
        {
            yield break;
        }

        yield return Moved(context);
        yield return context["below", new
        {
            Count = (int)(Latest(context, FairValueMetrics.FirmsBelowMinimum) ?? 0),
            Minimum = Minimum(context),
            Share = Probability(0).Of(Latest(context, FairValueMetrics.AssetsBelowMinimum)),
            Shortfall = Money(Latest(context, FairValueMetrics.CapitalShortfall) ?? 0),
        }];
        yield return Alert(context);
        var all = Weakest(context, now.Period);
        yield return context["lowest", new { Firms = WithRatios(context, all.Take(3)), Searched = Count().Of(all.Count) }];
        yield return FireSale(context, now.Period);
    }

    public IEnumerable<Element?> Body(SectionContext context)
    {
        if (context.Latest(FairValueMetrics.LossShare)?.Period is not { } period)
        {
            yield break;
        }

        var weakest = Weakest(context, period).Select(firm => firm.Entity).Where(firm => context.Result.Value(period, FairValueMetrics.LossShare, firm) is not null).ToList();
        yield return context.EntityTable(
            context["firms_title", new { Period = period.InWords() }],
            context.Common["firm"],
            period,
            weakest.Take(FirmsShown),
            [
                new(FairValueMetrics.CapitalRatio, Percent(2, Ratio.Unit)),
                new(FairValueMetrics.ReportedCapitalRatio, Percent(2, Ratio.Unit)),
                new(FairValueMetrics.LossShare, Percent(0, Loss.Unit)),
                new(FairValueMetrics.TotalAssets, Billions()),
                new(FairValueMetrics.UninsuredDepositsToLiquidAssets, Times()),
            ])
            with
        { Note = context["firms_note", new { Minimum = Minimum(context) }], Caveats = context.Caveats() };

        if (context.Result.Rows.Periods.Count > 1)
        {
            yield return context.History(context["history_title"], Loss, FairValueMetrics.LossShare) with
            {
                Note = context["history_note"],
                Caveats = context.CaveatsOverTime(only: notice => !context.IsCurrent(notice)),
            };
            yield return context.History(context["ratios_title"], Ratio, FairValueMetrics.CapitalRatio, FairValueMetrics.ReportedCapitalRatio);
            yield return context.HistoryOf(context["firm_history_title"], Ratio, FairValueMetrics.CapitalRatio, weakest.Take(FirmsCharted)) with
            {
                Thresholds = [new(context["minimum"], Settings(context).MinimumRatio)],
            };
            yield return context.History(context["below_title"], Percent(0, context["below_unit"]), FairValueMetrics.AssetsBelowMinimum).IfVaried();
        }

        yield return context.Readings(
            context["readings_title"],
            new(FairValueMetrics.UnrecognizedLosses, Billions()),
            new(FairValueMetrics.HeldToMaturityLosses, Billions()),
            new(FairValueMetrics.Tier1Capital, Billions()),
            new(FairValueMetrics.FirmsBelowMinimum, Count()),
            new(FairValueMetrics.CapitalShortfall, Billions()));
    }

    private static FairValueSettings Settings(SectionContext context) => context.Run.Settings.Get<FairValueSettings>();

    private static double? Latest(SectionContext context, Metric metric) => context.With(FairValueMetrics.Headline, metric);

    private static string Minimum(SectionContext context) => $"{100 * Settings(context).MinimumRatio:0.##}%";

    private static string Money(double amount) => Billions().Fitting(amount).Of(amount);

    private static string RatioText(SectionContext context, double ratio) => Ratio.Telling(ratio, from: Settings(context).MinimumRatio).Of(ratio);

    /// <summary>The firms by capital ratio at fair value, lowest first.</summary>
    private static List<(string Entity, double Ratio)> Weakest(SectionContext context, Period period) =>
    [
        .. from row in context.Result.CrossSection(period, FairValueMetrics.CapitalRatio)
           where context.Result.IsFirm(row.Entity)
           orderby row.Value
           select (row.Entity, row.Value),
    ];

    /// <summary>Lowest first.</summary>
    private static List<(string Entity, double Ratio)> LargeBelowMinimum(SectionContext context, Quarter quarter) =>
        Weakest(context, quarter).FindAll(firm => context.Result.Value(quarter, FairValueMetrics.LargeFirmsBelowMinimum, firm.Entity) is not null);

    private static Breach? Yardstick(SectionContext context, Quarter quarter)
    {
        double? Of(Metric metric) => context.Result.Value(quarter, metric);
        return Of(FairValueMetrics.LargeFirmsBelowMinimum) > 0 && LargeBelowMinimum(context, quarter) is [var weakest, ..]
            ? Breach.OfLargeFirms(Of(FairValueMetrics.CapitalShortfall) / Of(FairValueMetrics.Tier1Capital) ?? 0, anyInsolvent: weakest.Ratio <= 0)
            : null;
    }

    private static string? Danger(SectionContext context)
    {
        var below = LargeBelowMinimum(context, context.Quarter);
        int insolvent = below.Count(firm => firm.Ratio <= 0);
        var named = below.Take(insolvent is > 0 and <= MostNamedInVerdict ? insolvent : MostNamedInVerdict).Select(firm => Phrasebook.InSentence(context.NameOf(firm.Entity))).ToList();
        return below.Count == 0 ? null : context["danger", new { below.Count, insolvent, Minimum = Minimum(context), Firms = context.List(named), Named = named.Count }];
    }

    private static string WithRatios(SectionContext context, IEnumerable<(string Entity, double Ratio)> firms) =>
        context.List(firms.Select(firm => $"{Phrasebook.InSentence(context.NameOf(firm.Entity))} ({RatioText(context, firm.Ratio)})"));

    private static string? Alert(SectionContext context) => LargeBelowMinimum(context, context.Quarter) is not [_, ..] firms ? null : context["alert", new
    {
        firms.Count,
        Minimum = Minimum(context),
        Firms = WithRatios(context, firms.Take(MostNamedInAlert)),
        More = Math.Max(0, firms.Count - MostNamedInAlert),
    }];

    private static string Reason(SectionContext context, string firm)
    {
        double Of(Metric metric) => context.Result.Value(context.Quarter, metric, firm)!.Value;
        return context["watch", new
        {
            Ratio = RatioText(context, Of(FairValueMetrics.CapitalRatio)),
            Reported = RatioText(context, Of(FairValueMetrics.ReportedCapitalRatio)),
            Losses = Of(FairValueMetrics.LossShare) > 0 ? Probability(0).Of(Of(FairValueMetrics.LossShare)) : "",
        }];
    }

    private static string? Moved(SectionContext context)
    {
        if (context.Movement(context["subject"], FairValueMetrics.Headline, Loss) is not { } movement)
        {
            return null;
        }

        double losses = Latest(context, FairValueMetrics.UnrecognizedLosses) ?? 0;
        return context["moved", new
        {
            movement,
            Gains = losses < 0,
            Amount = Money(Math.Abs(losses)),
            Ratio = Ratio.Of(Latest(context, FairValueMetrics.CapitalRatio)),
            Reported = Ratio.Of(Latest(context, FairValueMetrics.ReportedCapitalRatio)),
        }];
    }

    /// <summary>Null unless the run has the banks' fire sales both ways.</summary>
    private static string? FireSale(SectionContext context, Period period)
    {
        double? Vulnerability(string variant) =>
            context.Run.Results.Of("fire-sale").FirstOrDefault(result => result.Variant == variant)?.Value(period, SaleMetrics.AggregateVulnerability);
        return Vulnerability("fair-value") is { } atFairValue && Vulnerability("benchmark") is { } reported
            ? context["fire_sale", new { Value = Percent().Of(atFairValue), Reported = Percent().Of(reported) }]
            : null;
    }
}
