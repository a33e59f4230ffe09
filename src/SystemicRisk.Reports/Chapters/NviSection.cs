using SystemicRisk.Analysis;
using SystemicRisk.Analysis.Nvi;
using SystemicRisk.Measures;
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

    /// <summary>These replace the default probabilities outright. They have a chart of their own, and would swamp the band of the others.</summary>
    private static readonly string[] OtherProbabilities = ["fixed-pd-6", "merton-pd"];

    private static readonly NumberFormat Index = Percent(2, "percent of expected losses") with { MarksTiny = true };
    private static readonly NumberFormat Points = Percent(3, "percentage points");

    public string Name => "nvi";

    public IEnumerable<KeyFigure> KeyFigures(SectionContext context) => [new(context["label"], context["caption"], context.Result, NviMetrics.Index, Index)];

    public FirmRanking Ranking(SectionContext context) => new(context["ranking"], context.Result, NviMetrics.Contribution);

    public IEnumerable<string?> Findings(SectionContext context)
    {
        if (context.Latest(NviMetrics.Index) is not { } now)
        {
            yield return context["undefined"];
            yield break;
        }

        var (result, format) = (context.Result, Index.Fitting(now.Value));

        // A change across a gap has no rows, so it is split here, in the same way.
        (double, double) Factors(Period period) => (result.Value(period, NviMetrics.WeightedPd)!.Value, result.Value(period, NviMetrics.Multiplier)!.Value);
        var split = now.Base is { } before ? ProductChange.Split(Factors(before.Period), Factors(now.Period)) : default;
        yield return context["moved", new
        {
            Movement = context.Movement(context["subject"], NviMetrics.Index, Index),
            Split = now.Base is not null,
            DefaultRisk = format.Change(split.First),
            Connectivity = format.Change(split.Second),
            Probability = Probability().Fitting(result.Value(now.Period, NviMetrics.WeightedPd) ?? 0).Of(result.Value(now.Period, NviMetrics.WeightedPd)),
            Multiplier = Times(2).Of(result.Value(now.Period, NviMetrics.Multiplier)),
        }];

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
        var table = context.EntityTable(context["sectors_title", new { Period = $"{period}" }], context["sector"], period, sectors, fields);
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
        return new(context[$"{side}_title", new { Period = $"{inside.Period}" }], Percent(1, context[$"{side}_unit"]), [.. largestInside])
        {
            Note = context[$"{side}_note", new { Inside = Percent(0).Of(inside.Value), Outside = largestOutside }],
        };
    }
}
