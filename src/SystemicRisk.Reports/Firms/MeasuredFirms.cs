using SystemicRisk.Analysis;
using SystemicRisk.Reports.Composition;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Firms;

/// <summary>One measure's figures on firms in the report quarter, looked up by the firms' keys.</summary>
internal sealed class MeasuredFirms
{
    private static readonly string[] SizeMetrics = ["total_assets", "book_assets"];

    private readonly Phrasebook _words;
    private readonly ILookup<string, string> _entities;

    private MeasuredFirms(MeasurePart part, IReadOnlyList<Metric> figures, Period period, Phrasebook words)
    {
        (Part, Figures, Period, _words) = (part, figures, period, words);
        _entities = Result.CrossSection(period, figures[0]).Select(row => row.Entity).Where(Result.IsFirm)
            .OrderByDescending(SizeOfEntity).ToLookup(entity => Result.FirmKeys[entity]);
    }

    public MeasurePart Part { get; }

    public VariantResult Result => Part.Context.Result;

    /// <summary>Every firm that the measure covers has the first.</summary>
    public IReadOnlyList<Metric> Figures { get; }

    /// <summary>The report quarter, or its last month with figures.</summary>
    public Period Period { get; }

    /// <summary>Null for a measure without figures on firms in the report quarter.</summary>
    /// <exception cref="InputException">The wording lists a metric that the measure does not have.</exception>
    public static MeasuredFirms? Of(MeasurePart part, Phrasebook words)
    {
        string key = $"figures:{part.Name}";
        var declared = Catalog.FindMeasure(part.Name)!.Metrics;
        Metric Declared(string name) => declared.Find(name) ?? throw words.Refuse(key, Spelling.Unknown("metric", name, declared.Select(metric => metric.Name)));

        var listed = words.Has(key) ? words[key].Split([' ', ','], StringSplitOptions.RemoveEmptyEntries).Select(Declared) : part.Ranking is { } ranking ? [ranking.Metric] : [];
        var figures = listed.Where(metric => part.Context.LatestFirmPeriod(metric)?.Quarter == part.Context.Quarter).ToList();
        return figures.Count == 0 ? null : new(part, figures, part.Context.LatestFirmPeriod(figures[0])!.Value, words);
    }

    /// <summary>A firm's total assets: the most that any measure gives it, as one may have only a part of it.</summary>
    public static double? SizeOf(KnownFirm firm, IEnumerable<MeasuredFirms> measures) =>
        measures.SelectMany(measure => measure.EntitiesOf(firm).Select(measure.SizeOfEntity)).Append(firm.BankAssets).Max();

    /// <summary>A holding company may have several banks. The one that was asked for comes first, and then the largest.</summary>
    public IEnumerable<string> EntitiesOf(KnownFirm firm) => firm.Keys.SelectMany(key => _entities[key]).OrderByDescending(entity => entity == firm.AskedAs);

    public bool Covers(KnownFirm firm) => firm.Keys.Any(_entities.Contains);

    public double? ValueOf(KnownFirm firm, Metric metric) => EntitiesOf(firm).FirstOrDefault() is { } entity ? Result.Value(Period, metric, entity) : null;

    /// <summary>Null where only some of the measure's firms have the figure, as a rank among those would mislead.</summary>
    public FirmRank? RankOf(double value, Metric metric)
    {
        const double NearlyAll = 0.8;
        var values = Result.CrossSection(Period, metric).Where(row => Result.IsFirm(row.Entity)).Select(row => row.Value).ToList();
        return values.Count >= NearlyAll * _entities.Sum(same => same.Count()) ? FirmRank.Of(values, metric.Riskier)[value] : null;
    }

    public NumberFormat FormatOf(Metric metric) => Part.Context.Marked(MetricFormats.Of(metric) with { MarksTiny = true }, metric);

    public string TitleOf(Metric metric) => Part.Context.Marked($"name:{Part.Name}.{metric.Name}" is var key && _words.Has(key) ? _words[key] : metric.Title, metric);

    private double? SizeOfEntity(string entity) => SizeMetrics.Select(metric => Result.Value(Period, metric, entity)).FirstOrDefault(size => size is not null);
}
