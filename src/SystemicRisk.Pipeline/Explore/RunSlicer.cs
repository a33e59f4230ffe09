using System.Security.Cryptography;
using System.Text;
using SystemicRisk.Analysis;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Explore;

/// <summary>
/// Cuts a run, one variant at a time, into the slices that one view reads: one for each measure with the rows that are not of firms,
/// and a few dozen among which the firms are shared.
/// </summary>
internal sealed class RunSlicer(ReportSummary summary)
{
    /// <summary>Ends the names of two results that stand beside a variant's rows of firms: each one's latest rank, and among how many.</summary>
    public const string Rank = "#rank", Among = "#among";

    private const int FirmSlices = 64;

    private readonly Dictionary<string, Slice> _slices = [];
    private readonly Dictionary<string, string> _names = [];
    private readonly List<(string Measure, string Variant, Dictionary<string, string?> TopFirms, string[] Firms, NetworkView? Network)> _variants = [];

    public IReadOnlyDictionary<string, Slice> Slices => _slices;

    public static string SliceOfMeasure(string measure) => $"measure-{measure}";

    public static string SliceOfFirm(string key) => $"firms-{SHA256.HashData(Encoding.UTF8.GetBytes(key))[0] % FirmSlices}";

    public void Add(VariantResult result)
    {
        Dictionary<string, string> sliceOf = result.FirmKeys.ToDictionary(firm => firm.Key, firm => SliceOfFirm(firm.Value));
        string others = SliceOfMeasure(result.Measure);
        var writers = new Writers(result, result.Variant);
        Dictionary<string, List<ResultRow>> latest = [];
        foreach (ResultRow row in result.Rows)
        {
            bool isFirm = sliceOf.TryGetValue(row.Entity, out string? slice);
            writers.Add(slice ?? others, row);
            if (isFirm)
            {
                KeepIfLatest(latest, row);
            }
        }

        // The firms that a notice lists would be most of a slice, and no view shows them.
        IEnumerable<Notice> notices = result.Notices.Select(notice => notice with { Firms = [] });
        writers.Finish(_slices, slice => slice == others ? notices : notices.Where(notice => notice.Topic == NoticeTopic.RiskNeutral));

        bool leads = summary.Measures.Any(measure => (measure.Name, measure.Variant) == (result.Measure, result.Variant)) || !_variants.Exists(known => known.Measure == result.Measure);
        if (leads)
        {
            AddRanks(result, latest.Values, sliceOf);
        }

        string[] firms = [.. result.Rows.Entities.Where(result.IsFirm)];
        Array.ForEach(firms, firm => _names.TryAdd(result.FirmKeys[firm], result.NameOf(firm)));
        string? TopFirm(string metric) => latest.TryGetValue(metric, out List<ResultRow>? rows) ? result.FirmKeys[rows.MaxBy(row => row.Value).Entity] : null;
        _variants.Add((result.Measure, result.Variant, result.Rows.Metrics.ToDictionary(metric => metric, TopFirm), [.. firms.Select(firm => result.FirmKeys[firm]).Distinct()], leads ? NetworkView.Of(result) : null));
    }

    public RunContents Contents()
    {
        List<MeasureContents> measures = [];
        foreach (var variants in _variants.GroupBy(variant => variant.Measure))
        {
            string? shown = summary.Measures.FirstOrDefault(measure => measure.Name == variants.Key)?.Variant;
            var leadingFirst = variants.OrderByDescending(variant => variant.Variant == shown).ToList();
            IEnumerable<MetricContents> metrics = leadingFirst
                .SelectMany(variant => variant.TopFirms, (variant, metric) => new MetricContents(metric.Key, variant.Variant, metric.Value))
                .DistinctBy(metric => metric.Name);
            var leading = leadingFirst[0];
            measures.Add(new(variants.Key, leading.Variant, [.. variants.Select(variant => variant.Variant)], [.. metrics], leading.Firms, leading.Network));
        }

        return new(measures, [.. _names.Select(firm => new FirmName(firm.Key, firm.Value)).OrderBy(firm => firm.Name, StringComparer.OrdinalIgnoreCase)]);
    }

    /// <summary>Rows come in order of period.</summary>
    private static void KeepIfLatest(Dictionary<string, List<ResultRow>> latest, ResultRow row)
    {
        List<ResultRow> rows = latest.GetValueOrDefault(row.Metric) ?? (latest[row.Metric] = []);
        if (rows.Count > 0 && rows[0].Period != row.Period)
        {
            rows.Clear();
        }

        rows.Add(row);
    }

    /// <summary>The riskiest is first, or the highest where neither direction is riskier. Ties share the better rank.</summary>
    private void AddRanks(VariantResult result, IEnumerable<List<ResultRow>> crossSections, Dictionary<string, string> sliceOf)
    {
        Writers ranks = new(result, result.Variant + Rank), counts = new(result, result.Variant + Among);
        foreach (List<ResultRow> rows in crossSections)
        {
            int sign = Catalog.FindMeasure(result.Measure)?.Metrics.Find(rows[0].Metric)?.Riskier == Riskier.Lower ? 1 : -1;
            int rank = 1;
            foreach (var tied in rows.GroupBy(row => sign * row.Value).OrderBy(tied => tied.Key))
            {
                foreach (ResultRow row in tied)
                {
                    ranks.Add(sliceOf[row.Entity], row with { Value = rank });
                    counts.Add(sliceOf[row.Entity], row with { Value = rows.Count });
                }

                rank += tied.Count();
            }
        }

        ranks.Finish(_slices, _ => []);
        counts.Finish(_slices, _ => []);
    }

    /// <summary>One variant's part of each slice, with the names of its entities.</summary>
    private sealed class Writers(VariantResult source, string variant)
    {
        private readonly Dictionary<string, ResultWriter> _writers = [];

        public void Add(string slice, ResultRow row) =>
            (_writers.GetValueOrDefault(slice) ?? (_writers[slice] = new(source.Measure, variant))).Add(row.Period, row.Entity, row.Metric, row.Value);

        public void Finish(Dictionary<string, Slice> slices, Func<string, IEnumerable<Notice>> noticesOf)
        {
            foreach ((string slice, ResultWriter writer) in _writers)
            {
                VariantResult part = writer.Finish();
                (slices.GetValueOrDefault(slice) ?? (slices[slice] = new())).Add(part with
                {
                    Notices = [.. noticesOf(slice)],
                    Names = part.Rows.Entities.ToDictionary(entity => entity, entity => EntityNames.Of(source, entity)),
                    FirmKeys = part.Rows.Entities.Where(source.IsFirm).ToDictionary(entity => entity, entity => source.FirmKeys[entity]),
                });
            }
        }
    }
}
