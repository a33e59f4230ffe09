using SystemicRisk.Analysis;
using SystemicRisk.Analysis.Granger;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>The exhibits on one month's links: among the largest firms, among sectors, and for the pairs that settings name.</summary>
internal sealed class GrangerNetworkExhibits(SectionContext context, Period period)
{
    private const int MostNodes = 30;
    private const int MostPairs = 4;

    private readonly VariantResult _result = context.Result;
    private readonly List<string> _largest = [.. context.Result.CrossSection(period, GrangerMetrics.MapRank).OrderBy(firm => firm.Value).Take(MostNodes).Select(firm => firm.Entity)];

    /// <summary>Charts 6 and 7.</summary>
    public NetworkMap Map()
    {
        var links = from link in LinksWith(GrangerMetrics.MapSign)
                    let source = _largest.IndexOf(link.From)
                    let target = _largest.IndexOf(link.To)
                    where source >= 0 && target >= 0
                    select new NetworkLink(source, target, Math.Abs(_result.Value(period, GrangerMetrics.TStatistic, Entities.Link(link.From, link.To)) ?? 1), link.Value > 0 ? 0 : 1);
        return new(
            context["map_title", new { Period = period.InWords() }],
            [.. _largest.Select(firm => new NetworkNode(_result.NameOf(firm), _result.Value(period, GrangerMetrics.TotalAssets, firm) ?? 0))],
            [.. links])
        {
            Wide = true,
            SizeUnit = "total assets, USD millions",
            WeightUnit = "absolute t statistic",
            LinkKinds = [context["forcing"], context["damping"]],
            Note = context["map_note", new { Most = context.Run.Settings.Get<GrangerSettings>().MapLinks }],
        };
    }

    public Table StrongestLinks()
    {
        var (upstream, downstream) = (LinksWith(GrangerMetrics.UpstreamRank), LinksWith(GrangerMetrics.DownstreamRank));
        string? Names(IEnumerable<(string Firm, double Rank)> partners) =>
            partners.OrderBy(partner => partner.Rank).Take(2).Select(partner => _result.NameOf(partner.Firm)).ToList() is [_, ..] names ? string.Join("; ", names) : null;
        Cell[] Row(string firm) =>
        [
            _result.NameOf(firm),
            Names(upstream.Where(link => link.To == firm).Select(link => (link.From, link.Value))),
            Names(downstream.Where(link => link.From == firm).Select(link => (link.To, link.Value))),
        ];
        return new(
            context["links_title", new { Period = period.InWords() }],
            [new(context.Common["firm"]), new(context["upstream"]), new(context["downstream"])],
            upstream.Count + downstream.Count == 0 ? [] : [.. _largest.Take(8).Select(Row)]);
    }

    public Table? SectorTable() => context.Parts("sector:", period, GrangerMetrics.Firms) is not { Count: > 1 } sectors ? null : context.EntityTable(
        context["sectors_title", new { Period = period.InWords() }],
        context["sector"],
        period,
        sectors.Select(sector => sector.Entity),
        [
            new(GrangerMetrics.Firms, Count()),
            new(GrangerMetrics.Degree, Percent(1, context["links_unit"])) { Key = "within" },
            new(GrangerMetrics.OutToOther, Percent(1, context["links_unit"])),
            new(GrangerMetrics.InFromOther, Percent(1, context["links_unit"])),
            new(GrangerMetrics.MeanEdf.BySize, Probability()) { Key = "sector_edf" },
        ]);

    /// <summary>Section 6: the F statistic in both directions.</summary>
    public IEnumerable<TimeChart> PairHistories()
    {
        var pairs = from entity in _result.Rows.Entities
                    let ends = Links.Ends(_result, entity)
                    where ends is not null && _result.Series(GrangerMetrics.PairF, entity).Count > 0
                    group entity by string.CompareOrdinal(ends.Value.From, ends.Value.To) < 0 ? ends.Value : (ends.Value.To, ends.Value.From);
        return pairs.Take(MostPairs).Select(pair => new TimeChart(
            context["pair_title"],
            Number(1, context["pair_unit"]),
            [.. pair.Select(link => context.Series(Links.Name(_result, link), GrangerMetrics.PairF, link)), context.Series(context["critical_f"], GrangerMetrics.CriticalF)]));
    }

    private List<(string From, string To, double Value)> LinksWith(Metric metric) =>
    [
        .. from row in _result.CrossSection(period, metric)
           let ends = Links.Ends(_result, row.Entity)
           where ends is not null
           select (ends.Value.From, ends.Value.To, row.Value),
    ];
}
