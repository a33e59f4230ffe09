using System.Security.Cryptography;
using System.Text;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Explore;

/// <summary>
/// Cuts a run, one variant at a time, into the slices that one view reads: one for each measure with the rows that are not of firms,
/// and a few dozen among which the firms are shared.
/// </summary>
internal sealed class RunSlicer(ReportSummary summary, Templates templates)
{
    /// <summary>Ends the names of three results that stand beside a variant's rows of firms, and hold the <see cref="FirmRank"/> of each one's last value.</summary>
    public const string Rank = "#rank", LastRank = "#last-rank", Among = "#among";

    private const int FirmSlices = 64;

    private readonly Dictionary<string, Slice> _slices = [];
    private readonly Dictionary<string, List<string>> _names = [];
    private readonly SortedSet<Quarter> _quarters = [];
    private readonly List<(string Measure, string Variant, Dictionary<string, string?> TopFirms, string[] Firms, NetworkView? Network)> _variants = [];

    public IReadOnlyDictionary<string, Slice> Slices => _slices;

    public static string SliceOfMeasure(string measure) => $"measure-{measure}";

    public static string SliceOfFirm(string key) => $"firms-{SHA256.HashData(Encoding.UTF8.GetBytes(key))[0] % FirmSlices}";

    public void Add(VariantResult result)
    {
        result = WithNamesakes(result);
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
            AddRanks(result, sliceOf);
            _quarters.UnionWith(result.Measure == "early-warning" ? [] : result.Rows.Periods.Select(period => period.Quarter));
        }

        string[] firms = [.. result.Rows.Entities.Where(result.IsFirm)];
        foreach (string firm in firms)
        {
            List<string> names = _names.GetValueOrDefault(result.FirmKeys[firm]) ?? (_names[result.FirmKeys[firm]] = []);
            names.AddRange([.. new[] { result.NameOf(firm), firm }.Except(names)]);
        }

        string? TopFirm(string metric) => latest.TryGetValue(metric, out List<ResultRow>? rows) ? result.FirmKeys[rows.MaxBy(row => row.Value).Entity] : null;
        _variants.Add((result.Measure, result.Variant, result.Rows.Metrics.ToDictionary(metric => metric, TopFirm), [.. firms.Select(firm => result.FirmKeys[firm]).Distinct()], leads ? NetworkView.Of(result, templates) : null));
    }

    public RunContents Contents(FirmIds ids)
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

        var firms = _names.Select(firm => new FirmName(firm.Key, firm.Value[0], [.. firm.Value.Skip(1).Union(ids.ByKey.GetValueOrDefault(firm.Key) ?? []).Where(name => name != firm.Key)]));
        List<string> order = [.. Catalog.Measures.Select(measure => measure.Name)];
        return new([.. measures.OrderBy(measure => order.IndexOf(measure.Name))], [.. firms.OrderBy(firm => firm.Name, StringComparer.OrdinalIgnoreCase)], [.. _quarters]);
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

    /// <summary>A firm that has left is ranked in its own last period.</summary>
    private void AddRanks(VariantResult result, Dictionary<string, string> sliceOf)
    {
        Writers best = new(result, result.Variant + Rank), worst = new(result, result.Variant + LastRank), among = new(result, result.Variant + Among);
        foreach (var rows in result.Rows.Where(row => sliceOf.ContainsKey(row.Entity)).GroupBy(row => row.Metric))
        {
            Riskier riskier = Catalog.FindMeasure(result.Measure)?.Metrics.Find(rows.Key)?.Riskier ?? Riskier.Neither;
            ILookup<Period, double> values = rows.ToLookup(row => row.Period, row => row.Value);
            foreach (var last in rows.Reverse().DistinctBy(row => row.Entity).GroupBy(row => row.Period))
            {
                var ranks = FirmRank.Of([.. values[last.Key]], riskier);
                foreach (ResultRow row in last)
                {
                    best.Add(sliceOf[row.Entity], row with { Value = ranks[row.Value].Best });
                    worst.Add(sliceOf[row.Entity], row with { Value = ranks[row.Value].Worst });
                    among.Add(sliceOf[row.Entity], row with { Value = ranks[row.Value].Among });
                }
            }
        }

        Array.ForEach([best, worst, among], writers => writers.Finish(_slices, _ => []));
    }

    /// <summary>An input that knows a firm by its name alone, as repo may, means the one firm of that name that an earlier measure has.</summary>
    private VariantResult WithNamesakes(VariantResult result)
    {
        if (!result.FirmKeys.Any(firm => firm.Value == result.NameOf(firm.Key)))
        {
            return result;
        }

        var keys = _names.Where(firm => !firm.Key.StartsWith("bank:", StringComparison.Ordinal)).ToLookup(firm => firm.Value[0], firm => firm.Key, StringComparer.OrdinalIgnoreCase);
        string KeyOf(string entity, string key) => key == result.NameOf(entity) && keys[key].ToList() is [var only] ? only : key;
        return result with { FirmKeys = result.FirmKeys.ToDictionary(firm => firm.Key, firm => KeyOf(firm.Key, firm.Value)) };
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
