using SystemicRisk.Analysis;
using SystemicRisk.Analysis.Contagion;
using SystemicRisk.Analysis.Nvi;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>Duarte and Jones's (2017) Table 3 and Figure 9, and Glasserman and Young's (2013) Table 1.</summary>
internal sealed class ContagionSection : ISection
{
    private static readonly Metric Index = ContagionMetrics.Index;
    private static readonly Metric Relative = ContagionMetrics.LargestIndexToNetWorth;

    public string Name => "contagion";

    public Metric Headline => Relative;

    public RiskChannel? RestsOn => RiskChannel.Contagion;

    public IEnumerable<KeyFigure> KeyFigures(SectionContext context) =>
    [
        new(context["label"], context["caption"], context.Result, ContagionMetrics.Headline, Percent(1))
        {
            Coverage = context["coverage", new { Firms = Count().Of(context.With(ContagionMetrics.Headline, ContagionMetrics.Firms)) }],
            Channel = context["channel"],
            Plain = value => context["plain", new { value, Firm = context.Ranked(Index) is [var top, ..] ? Phrasebook.InSentence(top.Name) : "" }],
            Reported = Reported(context),
        },
        MultiplierFigure(context),
    ];

    /// <summary>The large firm that owes most of its debts inside the system, unless that rests on an assumption about its deposits.</summary>
    public IEnumerable<Concern> Concerns(SectionContext context) =>
        from firm in context.Result.CrossSection(context.Quarter, ContagionMetrics.BetaPlus)
        where context.Result.IsFirm(firm.Entity) && firm.Value > 0.5 && context.Result.Value(context.Quarter, ContagionMetrics.AssumedInsuredShare, firm.Entity) is null
        select new Concern(context.Result, firm.Entity, context["watch", new { Connectivity = Percent(0).Of(firm.Value) }]);

    public FirmRanking Ranking(SectionContext context) => new(context["ranking"], context.Result, Index) { InProse = context["ranking_prose"] };

    public IEnumerable<string?> Findings(SectionContext context)
    {
        if (context.Ranked(Index) is not [var top, ..] ranked || context.Latest(Index, entity: top.Entity) is not { } now)
        {
            yield break;
        }

        var money = Billions().Fitting(top.Value);
        yield return Moved(context);
        yield return context["largest", new
        {
            Firm = Phrasebook.InSentence(top.Name),
            Value = money.Of(top.Value),
            Period = now.Period.InWords(),
            Share = Percent(1).Of(context.Result.Value(now.Period, Relative)),
            Before = money.Of(now.Base?.Value),
            Earlier = now.Base?.Period.InWords() ?? "",
        }];
        yield return ranked.Count < 2 ? null : context["next", new { Firms = context.Leaders(ranked.Skip(1), value => money.Of(value)) }];
        yield return OnY15(context, top.Entity, now.Period, money);
        yield return MultiplierMoved(context);

        // The largest firms are tested against much smaller ones, so the answer is often "always" and then says nothing of the quarter.
        if (context.Latest(ContagionMetrics.SharePairsPossible) is { } possible && (possible.Value < 1 || possible.Base?.Value < 1))
        {
            yield return context["tests", new
            {
                Period = possible.Period.InWords(),
                Possible = Percent(0).Of(possible.Value),
                Strong = Percent(0).Of(context.Result.Value(possible.Period, ContagionMetrics.SharePairsNotWeak)),
            }];
        }
    }

    public IEnumerable<Element?> Body(SectionContext context)
    {
        var ranked = context.Ranked(Index);
        var money = Billions().Fitting(ranked.Select(firm => firm.Value));
        yield return context.FirmTable(
            context["firms_title"],
            12,
            new(Index, money),
            new(ContagionMetrics.IndexIfr, money),
            new(Index, money) { Key = "contagion_index_y15", Read = firm => IndexOnY15(context, firm, context.LatestFirmPeriod(Index)!.Value) },
            new(ContagionMetrics.NetWorth, money),
            new(ContagionMetrics.OutsideAssets, Billions(2)),
            new(ContagionMetrics.Connectivity, Percent(1)),
            new(ContagionMetrics.AssumedInsuredShare, Percent(0)))
            with
        { Note = context["firms_note"], Caveats = context.Caveats() };

        if (context.Result.Rows.Periods.Count > 1)
        {
            string[] leaders = [.. ranked.Take(4).Select(firm => firm.Entity)];
            yield return context.HistoryOf(context["history_title"], money, Index, leaders) with
            {
                Caveats = context.CaveatsOverTime(only: notice => !context.IsCurrent(notice)),
            };
            yield return context.HistoryOf(context["connectivity_title"], Percent(1, context["connectivity_unit"]), ContagionMetrics.Connectivity, leaders);
        }

        if (context.LatestFirmPeriod(ContagionMetrics.PairsTested) is { } period)
        {
            string[] bySize = [.. context.Ranked(ContagionMetrics.TotalAssets).Select(firm => firm.Entity)];
            string[] sources = [.. bySize.Where(firm => context.Result.Value(period, ContagionMetrics.PairsTested, firm) is not null).Take(5)];
            double? Lowest(string source, Metric metric) => Tests(context, period, bySize, source, metric).Min(point => (double?)point.Y);
            yield return new Heading(context["tests_heading"]);
            yield return context.EntityTable(
                context["tests_title", new { Period = period.InWords() }],
                context["source"],
                period,
                sources,
                [
                    new(ContagionMetrics.PairsTested, Count()),
                    new(ContagionMetrics.PairsPossible, Count()),
                    new(ContagionMetrics.PairsNotWeak, Count()),
                    new(ContagionMetrics.PairsNotWeakIfr, Count()),
                    new(ContagionMetrics.WeakRatio, Number()) { Read = source => Lowest(source, ContagionMetrics.WeakRatio) },
                    new(ContagionMetrics.LikelihoodRatio, Number() with { MarksTiny = true }) { Read = source => Lowest(source, ContagionMetrics.LikelihoodRatio) },
                ])
                with
            { Note = context["tests_note"] };
            yield return new ScatterChart(
                context["ratios_title", new { Period = period.InWords() }],
                new(context["pair_rank"], Count()),
                new(context["ratios_axis"], Number(), LogScale: true),
                [.. sources.Take(4).Select(source => new ScatterSeries(context.NameOf(source), Tests(context, period, bySize, source, ContagionMetrics.WeakRatio), Joined: true))])
            { Thresholds = [new(context["weak_line"], 1)] };
        }

        yield return context.History(context["shares_title"], Percent(0, context["shares_unit"]), ContagionMetrics.SharePairsPossible, ContagionMetrics.SharePairsNotWeak).WithHistory()?.IfVaried();
    }

    /// <summary>Whether the NVI's benchmark is as recent as this measure.</summary>
    private static bool HasCurrentNvi(SectionContext context) =>
        context.Latest(Relative) is { } now && context.Run.Results.Of("nvi").Any(result => result.Variant == "benchmark" && result.Value(now.Period, NviMetrics.Index) is not null);

    /// <summary>The NVI's factor that needs no default probabilities. The dashboard has it where it lacks the index itself.</summary>
    private static KeyFigure MultiplierFigure(SectionContext context)
    {
        var metrics = ContagionMetrics.MultiplierHeadline;
        var setter = context.Latest(metrics.Figure)?.Period == context.LatestFirmPeriod(ContagionMetrics.BetaPlus) ? context.Ranked(ContagionMetrics.BetaPlus) : [];
        string setBy = setter is [var firm, ..] ? context["multiplier_set_by", new { Firm = Phrasebook.InSentence(firm.Name), Connectivity = Percent(1).Of(firm.Value) }] : "";
        return new(context["multiplier_label"], context["multiplier_caption"], context.Result, metrics, Times(2))
        {
            Coverage = setBy,
            Channel = context["multiplier_channel"],
            HeatMapOnly = HasCurrentNvi(context),
            Plain = value => context["multiplier_plain", new { value }],
            Reported = OnY15(context, metrics.Figure) is { } reported ? context.Common["reported", new { Value = Times(2).Of(reported) }] : null,
        };
    }

    private static string? MultiplierMoved(SectionContext context) =>
        context.Movement(context["multiplier_subject"], ContagionMetrics.MultiplierHeadline, Times(2)) is { } movement
            ? $"{context["multiplier_moved", new { movement }]} {MultiplierFigure(context).Reported}".TrimEnd()
            : null;

    /// <summary>A figure of the system on the FR Y-15, in the period of its latest value.</summary>
    private static double? OnY15(SectionContext context, Metric metric) =>
        context.HasBenchmark && context.Latest(metric) is { } now ? context.Variant("y15")?.Value(now.Period, metric) : null;

    /// <summary>In dollars, as the two samples differ in their net worth.</summary>
    private static string? Reported(SectionContext context) =>
        context.Ranked(Index) is [var top, ..] && IndexOnY15(context, top.Entity, context.LatestFirmPeriod(Index)!.Value) is { } reported
            ? context["reported", new { Value = Billions().Fitting(reported).Of(reported), Assumed = Billions().Fitting(top.Value).Of(top.Value) }]
            : null;

    /// <summary>Null where that variant is the one shown already.</summary>
    private static double? IndexOnY15(SectionContext context, string firm, Period period) => context.HasBenchmark ? context.Variant("y15")?.Value(period, Index, firm) : null;

    private static string? OnY15(SectionContext context, string firm, Period period, NumberFormat money) =>
        IndexOnY15(context, firm, period) is { } index ? context["on_y15", new { Firm = Phrasebook.InSentence(context.NameOf(firm)), Value = money.Of(index) }] : null;

    private static string? Moved(SectionContext context)
    {
        string? movement = context.Movement(context["subject"], ContagionMetrics.Headline, Percent(1));
        return movement is null || context.Ranked(Index) is not [var top, ..]
            ? movement
            : context["moved", new { movement, Firm = Phrasebook.InSentence(top.Name), Value = Billions().Fitting(top.Value).Of(top.Value) }];
    }

    /// <summary>A source's tests against each pair of neighbours in size, by the larger one's rank.</summary>
    private static List<ScatterPoint> Tests(SectionContext context, Period period, string[] bySize, string source, Metric metric) =>
    [
        .. from first in Enumerable.Range(0, bySize.Length - 1)
           let value = context.Result.Value(period, metric, Entities.Link(source, $"{bySize[first]}+{bySize[first + 1]}"))
           where value is not null
           select new ScatterPoint(first + 1, value.Value),
    ];
}
