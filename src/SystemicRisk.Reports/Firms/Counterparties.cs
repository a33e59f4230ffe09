using SystemicRisk.Analysis;
using SystemicRisk.Analysis.Clearing;
using SystemicRisk.Analysis.Granger;
using SystemicRisk.Analysis.Merton;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;

namespace SystemicRisk.Reports.Firms;

/// <summary>A firm's strongest links of each kind, among those that the results list.</summary>
internal static class Counterparties
{
    private const int MostNamed = 4;

    public static Element Of(KnownFirm firm, RunRecord run, IReadOnlyList<MeasuredFirms> measures, Phrasebook words)
    {
        VariantResult? Shown(string measure) => measures.FirstOrDefault(one => one.Part.Name == measure)?.Result;
        (string Kind, VariantResult? Result, Metric Metric)[] kinds =
        [
            ("owes", Shown("clearing"), ClearingMetrics.Exposure),
            ("leads", Shown("granger"), GrangerMetrics.FStatistic),
            ("defaults", Shown("merton") is null ? null : run.Results.Find("merton", "model-r"), MertonMetrics.LinkRisk),
        ];

        List<Cell[]> rows = [];
        foreach (var (kind, result, metric) in kinds)
        {
            if (result?.Rows.Periods is not [.., var period] || period.Quarter != run.Quarter)
            {
                continue;
            }

            var links = (from link in result.CrossSection(period, metric)
                         let ends = Links.Ends(result, link.Entity)
                         where ends is not null
                         orderby link.Value descending
                         select (ends.Value.From, ends.Value.To, link.Value)).ToList();
            var format = MetricFormats.Of(metric) with { Decimals = 1 };
            void Add(string direction, IEnumerable<(string Other, double Value)> others)
            {
                var named = others.Take(MostNamed).Select(link => $"{Phrasebook.InSentence(result.NameOf(link.Other))} ({format.Fitting(link.Value).Of(link.Value)})").ToList();
                bool isEstimated = result.Value(period, ClearingMetrics.NetworkIsEstimated) == 1;
                rows.AddRange(named.Count == 0 ? [] : [[words[$"{kind}_{direction}", new { Estimated = isEstimated }], string.Join("; ", named)]]);
            }

            Add("out", links.Where(link => firm.Keys.Contains(result.FirmKeys[link.From])).Select(link => (link.To, link.Value)));
            Add("in", links.Where(link => firm.Keys.Contains(result.FirmKeys[link.To])).Select(link => (link.From, link.Value)));
        }

        return rows.Count == 0
            ? new Paragraph(words["no_links", new { Measured = kinds.Any(kind => kind.Result is not null) }], TextStyle.Aside) { Lead = $"{words["links_title"]}." }
            : new Table(words["links_title"], [new(words["link"]), new(words["link_firms"])], rows) { Note = words["links_note"] };
    }
}
