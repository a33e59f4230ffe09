using SystemicRisk.Analysis;
using SystemicRisk.Analysis.Contagion;
using SystemicRisk.Analysis.Nvi;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>Figures and tables are those of Duarte and Jones (2017).</summary>
internal sealed class NviSection : ISection
{
    private const string SectorPrefix = "sector:";
    private const int LargeFirms = 20;
    private const double WorryingProbability = 0.01;

    /// <summary>These replace the default probabilities outright. They have a chart of their own, and would swamp the band of the others.</summary>
    private static readonly string[] OtherProbabilities = ["fixed-pd-6", "merton-pd"];

    private static readonly NumberFormat Index = Percent(2, "percent of expected losses") with { MarksTiny = true };
    private static readonly NumberFormat Points = Percent(3, "percentage points");

    public string Name => "nvi";

    public Metric Headline => NviMetrics.Index;

    /// <summary>The index is a default probability times a slow multiplier, and moves with the first.</summary>
    public RiskChannel? RestsOn => RiskChannel.Probabilities;

    public IReadOnlyList<string> OutsideBand => OtherProbabilities;

    public IEnumerable<KeyFigure> KeyFigures(SectionContext context) =>
    [
        new(context["label"], context["caption"], context.Result, NviMetrics.Headline, Index)
        {
            Coverage = Coverage(context),
            Channel = context["channel"],
            Cause = Change.Of(context.Result, NviMetrics.Headline)?.MainCause(
                (context["cause_default_risk"], Latest(context, NviMetrics.LikeForLikeDefaultRisk)),
                (context["cause_connectivity"], Latest(context, NviMetrics.LikeForLikeConnectivity))),
            RestsOn = context.Result.Variant == "merton-pd" ? RiskChannel.SharePrices : null,

            // With the probability held fixed, the index shows nothing of markets.
            IsJudged = context.Result.Variant != "fixed-pd-6",
            Negligible = 0.005,
            Plain = value => context["plain", new { value }],
            Reported = Reported(context),
        },
    ];

    public FirmRanking Ranking(SectionContext context) => new(context["ranking"], context.Result, NviMetrics.Contribution) { InProse = context["ranking_prose"] };

    /// <summary>The large node whose default probability has at least doubled, to the highest level of 1% or more.</summary>
    public IEnumerable<Concern> Concerns(SectionContext context)
    {
        if (Change.Of(context.Result, NviMetrics.Headline) is not { } change || change.Now.Period != context.Quarter)
        {
            return [];
        }

        var doubled =
            from firm in context.Ranked(NviMetrics.OutsideAssets).Take(LargeFirms)
            let now = context.Result.Value(change.Now.Period, NviMetrics.DefaultProbability, firm.Entity)
            let before = context.Result.Value(change.Before.Period, NviMetrics.DefaultProbability, firm.Entity)
            where now >= WorryingProbability && now >= 2 * before
            orderby now descending
            select new Concern(context.Result, firm.Entity, context["watch_probability", new
            {
                Now = context.Marked(Probability().Of(now), NviMetrics.DefaultProbability),
                Before = Probability().Of(before),
                Earlier = change.Before.Period.InWords(),
            }]);
        return doubled.Take(1);
    }

    public IEnumerable<string?> Findings(SectionContext context)
    {
        if (context.Latest(NviMetrics.Index) is not { } now)
        {
            yield return context["undefined"];
            yield break;
        }

        yield return Moved(context);
        if (now.Value > 0 && context.LatestFirmPeriod(NviMetrics.Contribution) == now.Period)
        {
            string Share(double contribution) => Probability(0).Of(contribution / now.Value);
            var sectors = context.Parts(SectorPrefix, now.Period, NviMetrics.Contribution);
            yield return context["drivers", new { Firms = context.Leaders(context.Ranked(NviMetrics.Contribution), Share) }];
            yield return sectors.Count < 2 ? null : context["sectors", new { Sectors = context.Leaders(sectors, Share, 5) }];
        }

        if (context.Ranked(NviMetrics.BetaPlus) is [var connected, ..])
        {
            yield return context["connected", new { Firm = Phrasebook.InSentence(connected.Name), Connectivity = Percent(1).Of(connected.Value) }];
        }

        // The chapter on contagion has a multiplier too, from all large firms and not only those with a default probability.
        string own = Times(2).Of(Latest(context, NviMetrics.Multiplier));
        if (context.Run.Results.Find("contagion")?.Value(now.Period, ContagionMetrics.Multiplier) is { } ofAll && Times(2).Of(ofAll) != own)
        {
            yield return context["other_multiplier", new { own, OfAll = Times(2).Of(ofAll) }];
        }
    }

    public IEnumerable<Element?> Body(SectionContext context) =>
    [
        .. TheIndex(context),
        new Heading(context["why_heading"]),
        .. Factors(context),
        new Heading(context["who_heading"]),
        SectorTable(context),
        FirmTable(context),
        new Heading(context["inside_heading"]),
        Items(context, "asset", NviMetrics.InsideAssetShare),
        Items(context, "liability", NviMetrics.InsideLiabilityShare),
        CoverageChart(context),
        AtOtherProbabilities(context),
        .. context.Robustness(NviMetrics.Index, Index, OtherProbabilities),
    ];

    private static double? Latest(SectionContext context, Metric metric, string entity = Entities.System) => context.With(NviMetrics.Headline, metric, entity);

    private static string? Moved(SectionContext context)
    {
        if (context.Movement(context["subject"], NviMetrics.Headline, Index) is not { } movement)
        {
            return null;
        }

        var format = Change.Of(context.Result, NviMetrics.Headline)?.Fit(Index) ?? Index;
        double? defaultRisk = Latest(context, NviMetrics.LikeForLikeDefaultRisk), probability = Latest(context, NviMetrics.WeightedPd);
        return context["moved", new
        {
            movement,
            Split = defaultRisk is not null,
            DefaultRisk = format.Change(defaultRisk),
            Connectivity = format.Change(Latest(context, NviMetrics.LikeForLikeConnectivity)),
            Probability = Probability().Fitting(probability ?? 0).Of(probability),
            Multiplier = Times(2).Of(Latest(context, NviMetrics.Multiplier)),
        }];
    }

    private static string? Reported(SectionContext context) =>
        context.HasBenchmark && context.Latest(NviMetrics.Index) is { } now && context.Variant("y15-beta")?.Value(now.Period, NviMetrics.Index) is { } reported
            ? context.Common["reported", new { Value = Index.Fitting(now.Value).Of(reported) }]
            : null;

    private static string Coverage(SectionContext context)
    {
        double? Firms(string sector) => Latest(context, NviMetrics.Firms, Entities.Sector(sector));
        string Share(Metric metric) => Latest(context, metric) is { } share ? Percent(0).Of(share) : "";

        return Firms(Sectors.Bank) is not { } nodes ? "" : context["coverage", new
        {
            Firms = (int)nodes,
            Sectors = Sectors.All.Count(sector => sector != Sectors.Bank && Firms(sector) is not null),
            OfFilers = Share(NviMetrics.CoverageFilers),
            OfFinancialSector = Share(NviMetrics.CoverageFinancialSector),
        }];
    }

    private static Element[] TheIndex(SectionContext context)
    {
        var history = context.History(context["history_title"], Index, NviMetrics.Index);
        var parts = context.Readings(
            context["parts_title"],
            new(NviMetrics.Index, Index),
            new(NviMetrics.WeightedPd, Probability()),
            new(NviMetrics.BetaPlus, Percent(1)),
            new(NviMetrics.Multiplier, Times(2)));
        return history.IsEmpty
            ? [parts with { Caveats = context.Caveats() }]
            : [history with { Note = context["history_note"], Caveats = context.CaveatsOverTime(), Wide = true }, parts];
    }

    private static IEnumerable<TimeChart> Factors(SectionContext context)
    {
        yield return context.History(context["pd_title"], Percent(), NviMetrics.WeightedPd);
        yield return context.History(context["beta_title"], Percent(1, context["beta_unit"]), NviMetrics.BetaPlus) with { IncludeZero = false };

        var changes = context.History(context["change_title"], Points, NviMetrics.ChangeFromDefaultRisk, NviMetrics.ChangeFromConnectivity);
        yield return changes.Last(12) with { Stacked = true };

        string[] sectors = [.. Sectors.All.Select(Entities.Sector).Where(context.Result.Rows.Entities.Contains)];
        var bySector = context.HistoryOf(context["sector_pd_title"], Percent(), NviMetrics.DefaultProbability, sectors);
        if (sectors.Length > 1 && bySector.WithHistory() is not null)
        {
            yield return bySector with { LogScale = true };
        }
    }

    private static Table FirmTable(SectionContext context) => context.FirmTable(
        context["firms_title"],
        10,
        new(NviMetrics.Contribution, Points),
        new(NviMetrics.DefaultProbability, Probability()),
        new(NviMetrics.OutsideAssets, Billions()),
        new(NviMetrics.Weight, Percent(1)));

    /// <summary>Figure 4.</summary>
    private static TimeChart? CoverageChart(SectionContext context)
    {
        var coverage = context.History(context["coverage_title"], Percent(0), NviMetrics.CoverageFirms, NviMetrics.CoverageSectors, NviMetrics.CoverageFinancialSector);
        return (coverage with { Note = context["coverage_note"] }).IfVaried();
    }

    private static TimeChart? AtOtherProbabilities(SectionContext context)
    {
        var others = OtherProbabilities.Select(context.Variant).OfType<VariantResult>().ToList();
        if (!context.HasBenchmark || others.Count == 0)
        {
            return null;
        }

        var benchmark = context.Series(context.Common["benchmark"], NviMetrics.Index);
        var lines = others.Select(other => context.Series(SectionContext.Describe(other), NviMetrics.Index, result: other));
        return new TimeChart(context["fixed_title"], Index, [benchmark, .. lines]) { Note = context["fixed_note"] };
    }

    /// <summary>The sectors as nodes, each with the firm that weighs most in its probability (Tables 4 to 7).</summary>
    private static Table? SectorTable(SectionContext context)
    {
        if (context.Latest(NviMetrics.WeightedPd)?.Period is not { } period)
        {
            return null;
        }

        string[] sectors = [.. context.Parts(SectorPrefix, period, NviMetrics.OutsideAssets).Select(sector => sector.Entity)];
        if (sectors.Length < 2)
        {
            return null;
        }

        Field[] fields =
        [
            new(NviMetrics.Contribution, Points),
            new(NviMetrics.DefaultProbability, Probability()),
            new(NviMetrics.OutsideAssets, Billions(0)),
            new(NviMetrics.Weight, Percent(1)),
            new(NviMetrics.Firms, Count()),
        ];
        var table = context.EntityTable(context["sectors_title", new { Period = period.InWords() }], context["sector"], period, sectors, fields);
        return table.WithColumn(new(context["heaviest"]), sectors.Select(sector => Heaviest(context, period, sector)));
    }

    /// <summary>Null for the banks, which are nodes one by one.</summary>
    private static string? Heaviest(SectionContext context, Period period, string sector)
    {
        if (!NviMetrics.WeightIn.TryGetValue(sector[SectorPrefix.Length..], out var metric) || context.Result.CrossSection(period, metric) is not [_, ..] members)
        {
            return null;
        }

        var (firm, weight) = members.MaxBy(member => member.Value);
        return $"{context.NameOf(firm)} ({Percent(0).Of(weight)})";
    }

    /// <summary>Tables 1 and 2.</summary>
    private static BarChart? Items(SectionContext context, string side, Metric insideShare)
    {
        if (context.Latest(insideShare) is not { } inside)
        {
            return null;
        }

        var largestInside = context.Parts($"{side}:", inside.Period, NviMetrics.ShareOfInside).Take(8).Select(item => (item.Name, item.Value));
        string largestOutside = context.Leaders(context.Parts($"{side}:", inside.Period, NviMetrics.ShareOfOutside), share => Percent(0).Of(share));
        return new(context[$"{side}_title", new { Period = inside.Period.InWords() }], Percent(1, context[$"{side}_unit"]), [.. largestInside])
        {
            Note = context[$"{side}_note", new { Inside = Percent(0).Of(inside.Value), Outside = largestOutside }],
        };
    }
}
