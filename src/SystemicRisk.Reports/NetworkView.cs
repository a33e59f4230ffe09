using SystemicRisk.Analysis;
using SystemicRisk.Analysis.Clearing;
using SystemicRisk.Analysis.Granger;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports;

/// <summary>A firm on a map, by its key across measures. Its dot grows with its size.</summary>
public sealed record MappedFirm(string Key, string Name, double Size);

/// <summary>An arrow between two firms' keys. <paramref name="Kind"/> is a place in <see cref="NetworkView.Kinds"/>.</summary>
public sealed record MappedLink(string From, string To, double Value, int Kind);

/// <summary>The strongest links among a measure's largest firms, in its latest period.</summary>
/// <param name="Title">What it shows.</param>
/// <param name="Period">When.</param>
/// <param name="Metric">The name of the metric that the links' values are.</param>
/// <param name="Kinds">The kinds of link, in words.</param>
/// <param name="Firms">The largest first.</param>
/// <param name="Links">The strongest first.</param>
public sealed record NetworkView(string Title, Period Period, string Metric, IReadOnlyList<string> Kinds, IReadOnlyList<MappedFirm> Firms, IReadOnlyList<MappedLink> Links)
{
    private const int MostFirms = 30;

    /// <summary>Null for a result without links to draw.</summary>
    public static NetworkView? Of(VariantResult result) => Of(result, Templates.Default);

    /// <summary>The same in a house's own wording.</summary>
    public static NetworkView? Of(VariantResult result, Templates templates) => result.Rows.Periods is not [.., var period] ? null : result.Measure switch
    {
        "granger" => Granger(result, period, new(templates, "granger")),
        "clearing" => Clearing(result, period, new(templates, "clearing")),
        _ => null,
    };

    private static NetworkView? Granger(VariantResult result, Period period, Phrasebook words)
    {
        var firms = result.CrossSection(period, GrangerMetrics.MapRank).OrderBy(firm => firm.Value)
            .Select(firm => (firm.Entity, result.Value(period, GrangerMetrics.TotalAssets, firm.Entity) ?? 0));
        var links = result.CrossSection(period, GrangerMetrics.MapSign)
            .Select(link => (link.Entity, result.Value(period, GrangerMetrics.TStatistic, link.Entity) ?? 0, link.Value > 0 ? 0 : 1));
        return Build(result, new(words["network_title"], period, GrangerMetrics.TStatistic.Name, [words["forcing"], words["damping"]], [], []), firms, links);
    }

    /// <summary>A firm's size is the sum of the links drawn to and from it.</summary>
    private static NetworkView? Clearing(VariantResult result, Period period, Phrasebook words)
    {
        var links = result.CrossSection(period, ClearingMetrics.Exposure);
        var firms = links.SelectMany(link => Sections.Links.Ends(result, link.Entity) is var (from, to) ? new[] { (from, link.Value), (to, link.Value) } : [])
            .GroupBy(end => end.Item1, (firm, ends) => (firm, Size: ends.Sum(end => end.Value)))
            .OrderByDescending(firm => firm.Size);
        string title = words["links_title", new { Estimated = result.Value(period, ClearingMetrics.NetworkIsEstimated) == 1 }];
        return Build(result, new(title, period, ClearingMetrics.Exposure.Name, [words["owes"]], [], []), firms, links.Select(link => (link.Entity, link.Value, 0)));
    }

    private static NetworkView? Build(
        VariantResult result, NetworkView empty, IEnumerable<(string Entity, double Size)> firms, IEnumerable<(string Entity, double Value, int Kind)> links)
    {
        List<MappedFirm> shown = [.. firms.Select(firm => new MappedFirm(result.FirmKeys[firm.Entity], result.NameOf(firm.Entity), firm.Size)).DistinctBy(firm => firm.Key).Take(MostFirms)];
        var keys = shown.Select(firm => firm.Key).ToHashSet();
        List<MappedLink> drawn =
        [
            .. from link in links
               let ends = Sections.Links.Ends(result, link.Entity)
               where ends is not null
               let mapped = new MappedLink(result.FirmKeys[ends.Value.From], result.FirmKeys[ends.Value.To], link.Value, link.Kind)
               where keys.Contains(mapped.From) && keys.Contains(mapped.To)
               orderby Math.Abs(link.Value) descending
               select mapped,
        ];
        return drawn.Count == 0 ? null : empty with { Firms = shown, Links = drawn };
    }
}
