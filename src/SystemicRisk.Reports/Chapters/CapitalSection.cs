using SystemicRisk.Analysis;
using SystemicRisk.Analysis.Stress;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>What the chapters on a recession and on a run share: who is left below the minimum, and what they lack.</summary>
internal abstract class CapitalSection : ISection
{
    protected static readonly NumberFormat Ratio = Percent(1, "percent of assets");

    private const int FirmsShown = 10, FirmsCharted = 4, MostNamed = 5;

    public abstract string Name { get; }

    public Metric Headline => Figure.Figure;

    public abstract RiskChannel? RestsOn { get; }

    public virtual IReadOnlyList<string> OutsideBand => [];

    protected abstract HeadlineMetrics Figure { get; }

    protected abstract NumberFormat Format { get; }

    /// <inheritdoc cref="KeyFigure.Negligible"/>
    protected abstract double Negligible { get; }

    /// <summary>The measure's own columns in the table of large banks.</summary>
    protected abstract Field[] OwnFields { get; }

    /// <summary>Whether a large bank below the minimum is rare enough to raise an alert.</summary>
    protected abstract bool AlertsOnLargeBanks { get; }

    public IEnumerable<KeyFigure> KeyFigures(SectionContext context) =>
    [
        new(context["label"], context["caption", new { Minimum = Minimum(context) }], context.Result, Figure, Format)
        {
            IsAffectedBy = notice => notice.Topic != NoticeTopic.Scenario,
            Coverage = context["coverage", new { Firms = Count().Of(Latest(context, CapitalMetrics.Banks)), Filers = !context.HasBenchmark, Assets = Money(Latest(context, CapitalMetrics.TotalAssets)) }],
            Channel = context["channel"],
            Plain = value => context["plain", new { value }],
            Negligible = Negligible,
            Yardstick = quarter => Yardstick(context, quarter),
            Danger = Danger(context),
            Alert = AlertsOnLargeBanks && Weakest(context, context.Quarter).Exists(firm => IsBelow(context, firm.Ratio)) ? Large(context, context.Quarter) : null,
            HasAlertRule = AlertsOnLargeBanks,
        },
    ];

    public FirmRanking Ranking(SectionContext context) => new(context["ranking"], context.Result, CapitalMetrics.CapitalShortfall) { InProse = context["ranking_prose"] };

    public IEnumerable<Concern> Concerns(SectionContext context) =>
        Weakest(context, context.Quarter).Where(firm => IsBelow(context, firm.Ratio)).Take(2).Select(firm => new Concern(context.Result, firm.Entity, context["watch", new
        {
            // A bank is listed under its holding company's name where another measure has that.
            Bank = context.HasBenchmark && context.Result.FirmKeys[firm.Entity] != firm.Entity ? WithoutHolder(context.NameOf(firm.Entity)) : "",
            Ratio = RatioText(context, firm.Ratio),
            Reported = Ratio.Of(context.Result.Value(context.Quarter, CapitalMetrics.ReportedCapitalRatio, firm.Entity)),
        }])
        { IsUrgent = AlertsOnLargeBanks });

    public IEnumerable<string?> Findings(SectionContext context) => context.Latest(Headline) is not { } now ? [] :
    [
        Moved(context),
        Large(context, now.Period),
        OwnFinding(context),
        FailuresExercise.InBrief(context, Name),
    ];

    public IEnumerable<Element?> Body(SectionContext context)
    {
        if (context.Latest(Headline)?.Period is not { } period)
        {
            return [];
        }

        var weakest = Weakest(context, period).ConvertAll(firm => firm.Entity);
        Field[] fields =
        [
            new(CapitalMetrics.CapitalRatio, Ratio),
            new(CapitalMetrics.ReportedCapitalRatio, Ratio),
            new(CapitalMetrics.TotalAssets, Billions()),
            new(CapitalMetrics.CapitalShortfall, Billions()),
            .. OwnFields,
        ];
        return
        [
            context.EntityTable(context["firms_title", new { Period = period.InWords() }], context.Common["firm"], period, weakest.Take(FirmsShown), fields) with
            {
                Note = context["firms_note", new { Minimum = Minimum(context) }],
                Caveats = context.CaveatsOverTime(only: notice => notice.Topic != NoticeTopic.Scenario && context.IsCurrent(notice)),
            },
            context.History(context["history_title"], Format, Headline),
            context.History(context["below_title"], Percent(0, context["below_unit"]), CapitalMetrics.AssetsBelowMinimum).IfVaried(),
            (context.HistoryOf(context["firm_history_title"], Ratio, CapitalMetrics.CapitalRatio, weakest.Take(FirmsCharted)) with
            {
                Thresholds = [new(context["minimum"], Settings(context).MinimumRatio)],
            }).WithHistory(),
            .. OwnExhibits(context, period),
            .. context.Robustness(Headline, Format, [.. OutsideBand]),
        ];
    }

    internal static string Money(double? amount) => (amount is 0 ? Billions(0) : Billions().Fitting(amount ?? 0)).Of(amount);

    internal static string Minimum(SectionContext context) => $"{100 * Settings(context).MinimumRatio:0.##}%";

    /// <summary>The large firms by capital after the shock, lowest first.</summary>
    protected static List<(string Entity, double Ratio)> Weakest(SectionContext context, Period period) =>
    [
        .. from row in context.Result.CrossSection(period, CapitalMetrics.LargeBanks)
           where context.Result.IsFirm(row.Entity)
           let ratio = context.Result.Value(period, CapitalMetrics.CapitalRatio, row.Entity)!.Value
           orderby ratio
           select (row.Entity, ratio),
    ];

    protected static bool IsBelow(SectionContext context, double ratio) => ratio < Settings(context).MinimumRatio;

    protected abstract Breach? Yardstick(SectionContext context, Quarter quarter);

    /// <inheritdoc cref="KeyFigure.Danger"/>
    protected abstract string? Danger(SectionContext context);

    protected abstract string? OwnFinding(SectionContext context);

    protected abstract IEnumerable<Element?> OwnExhibits(SectionContext context, Period period);

    protected double? Latest(SectionContext context, Metric metric) => context.With(Figure, metric);

    private static string WithoutHolder(string bank) =>
        bank.LastIndexOf(" (", StringComparison.Ordinal) is > 0 and var holder && !bank.EndsWith(Dataset.SyntheticMark, StringComparison.Ordinal) ? bank[..holder] : bank;

    private static StressSettings Settings(SectionContext context) => context.Run.Settings.Get<StressSettings>();

    private static string RatioText(SectionContext context, double ratio) => Ratio.Telling(ratio, from: Settings(context).MinimumRatio).Of(ratio);

    private static string? Large(SectionContext context, Period period)
    {
        var large = Weakest(context, period);
        int below = large.Count(firm => IsBelow(context, firm.Ratio));
        var named = large.Take(Math.Clamp(below, 1, MostNamed)).Select(firm => context["firm_at", new { Firm = Phrasebook.InSentence(context.NameOf(firm.Entity)), Ratio = RatioText(context, firm.Ratio) }]);
        return large.Count == 0 ? null : context["large", new { Count = below, Of = large.Count, Minimum = Minimum(context), Firms = context.List(named), More = below > MostNamed }];
    }

    private string? Moved(SectionContext context) => context.Movement(context["subject"], Figure, Format) is not { } movement ? null : context["moved", new
    {
        movement,
        Count = (int)(Latest(context, CapitalMetrics.BanksBelowMinimum) ?? 0),
        Below = Count().Of(Latest(context, CapitalMetrics.BanksBelowMinimum)),
        Firms = Count().Of(Latest(context, CapitalMetrics.Banks)),
        Share = Probability(0).Of(Latest(context, CapitalMetrics.AssetsBelowMinimum)),
        Shortfall = Money(Latest(context, CapitalMetrics.CapitalShortfall)),
        Minimum = Minimum(context),
    }];
}
