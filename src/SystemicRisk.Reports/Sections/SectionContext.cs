using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Sections;

/// <summary>A section's results and wording. A null <c>result</c> means <see cref="Result"/>.</summary>
internal sealed class SectionContext
{
    private readonly Phrasebook _words;

    /// <param name="run">The run.</param>
    /// <param name="section">The measure's part of the report.</param>
    /// <param name="common">The wording that sections share.</param>
    /// <param name="shown">The variant to show, where it is not the one that leads in the report quarter.</param>
    public SectionContext(RunRecord run, ISection section, Phrasebook common, VariantResult? shown = null)
    {
        (Run, Common) = (run, common);
        Variants = [.. run.Results.Of(section.Name)];
        Result = shown ?? Leading(section.Headline, Quarter);
        _words = new Phrasebook(run.Templates, section.Name);
    }

    public RunRecord Run { get; }

    public Quarter Quarter => Run.Quarter;

    /// <summary>The measure's completed variants, in catalog order. There is at least one.</summary>
    public IReadOnlyList<VariantResult> Variants { get; }

    /// <summary>The benchmark, unless it is absent or stale. Another variant then stands in, and the chapter opens by saying so.</summary>
    public VariantResult Result { get; }

    public bool HasBenchmark => Catalog.IsBenchmark(Result.Measure, Result.Variant);

    /// <summary>The wording that sections share, from <c>templates/report/common.txt</c>.</summary>
    public Phrasebook Common { get; }

    /// <summary>The periods in which the sample of <see cref="Result"/> changes, a firm's books jump, or a source changes its basis.</summary>
    public IReadOnlyList<Period> Breaks => field ??= [.. Result.Notices.Where(notice => notice.IsBreak).SelectMany(notice => notice.Periods).Distinct().Order()];

    /// <summary>What the catalog says that a variant assumes.</summary>
    public static string Describe(VariantResult result) => Catalog.Find(result.Key)?.Description ?? result.Variant;

    /// <summary>How <see cref="Result"/> differs from the benchmark that it stands in for, in words for a layman.</summary>
    public string StandInBasis => Common[Common.Has($"basis:{Result.Variant}") ? $"basis:{Result.Variant}" : "basis"];

    /// <summary>Null unless it completed.</summary>
    public VariantResult? Variant(string name) => Variants.FirstOrDefault(result => result.Variant == name);

    /// <summary>An entry of the section's wording: <c>context["moved", new { TopFirm = name }]</c> fills <c>{{ top_firm }}</c>.</summary>
    public string this[string key, object? values = null] => _words[key, values];

    public IEnumerable<Paragraph> Paragraphs(string key, object? values = null) => _words.Paragraphs(key, values).Select(text => new Paragraph(text));

    /// <inheritdoc cref="PhrasebookExtensions.Named"/>
    public Element Named(Element element) => Common.Named(_words.Named(element))!;

    /// <inheritdoc cref="PhrasebookExtensions.IdOf"/>
    public string? IdOf(string title) => _words.IdOf(title);

    /// <summary>"A, B and C", for names in a sentence.</summary>
    public string List(IEnumerable<string> names) => Common.List(names);

    /// <summary>The last value of a metric. Its period may be before the report quarter, so print it.</summary>
    public Reading? Latest(Metric metric, VariantResult? result = null, string entity = Entities.System) => Reading.Of((result ?? Result).OnLatestBasis(metric, entity));

    /// <summary>A system metric in the period of a figure's latest value.</summary>
    public double? With(HeadlineMetrics figure, Metric metric, string entity = Entities.System, VariantResult? result = null) =>
        Latest(figure.Figure, result) is { } now ? (result ?? Result).Value(now.Period, metric, entity) : null;

    /// <summary>The last period in which any firm has the metric.</summary>
    public Period? LatestFirmPeriod(Metric metric, VariantResult? result = null)
    {
        result ??= Result;
        return !result.Rows.Metrics.Contains(metric.Name) ? null : result.Rows.Periods.Reverse().Select(period => (Period?)period)
            .FirstOrDefault(period => result.Rows.In(period!.Value).Any(row => row.Metric == metric.Name && result.IsFirm(row.Entity)));
    }

    /// <summary>All firms by a metric, highest first, in <see cref="LatestFirmPeriod"/>.</summary>
    public IReadOnlyList<(string Entity, string Name, double Value)> Ranked(Metric metric, VariantResult? result = null)
    {
        result ??= Result;
        return LatestFirmPeriod(metric, result) is not { } period
            ? []
            : [.. result.CrossSection(period, metric).Where(row => result.IsFirm(row.Entity)).OrderByDescending(row => row.Value)
                .Select(row => (row.Entity, result.NameOf(row.Entity), row.Value))];
    }

    public ChartSeries Series(string name, Metric metric, string entity = Entities.System, VariantResult? result = null) =>
        new(name, (result ?? Result).Series(metric, entity));

    /// <summary>The system's history of some metrics of <see cref="Result"/>. Several lines are named by the wording's entries of their metrics.</summary>
    public TimeChart History(string title, NumberFormat format, params Metric[] metrics) =>
        new(title, this.Marked(format, metrics[0]), [.. metrics.Select(metric => Series(metrics.Length == 1 ? "" : _words[metric.Name], metric))]) { Breaks = Breaks };

    /// <summary>The same metric for several entities, each under its name.</summary>
    public TimeChart HistoryOf(string title, NumberFormat format, Metric metric, IEnumerable<string> entities) =>
        new(title, this.Marked(format, metric), [.. entities.Select(entity => Series(NameOf(entity), metric, entity))]);

    /// <summary>The entities of one kind, such as <c>asset:</c>, by a metric, highest first.</summary>
    public IReadOnlyList<(string Entity, string Name, double Value)> Parts(string prefix, Period period, Metric metric) =>
    [
        .. Result.CrossSection(period, metric).Where(row => row.Entity.StartsWith(prefix, StringComparison.Ordinal) && !Result.IsFirm(row.Entity))
            .OrderByDescending(row => row.Value).Select(row => (row.Entity, NameOf(row.Entity), row.Value)),
    ];

    /// <summary>A firm's name. For anything else, the wording's entry of that entity, else its name in the results, else its id in words.</summary>
    public string NameOf(string entity, VariantResult? result = null)
    {
        result ??= Result;
        return result.IsFirm(entity) ? result.NameOf(entity)
            : _words.Has(entity) ? _words[entity]
            : Common.Has(entity) ? Common[entity]
            : result.Names.TryGetValue(entity, out string? name) ? name
            : entity[(entity.IndexOf(':') + 1)..].Replace('-', ' ') is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : entity;
    }

    /// <summary>"A (31%), B (20%) and C (9%)": the first few that are above zero.</summary>
    public string Leaders(IEnumerable<(string Entity, string Name, double Value)> ranked, Func<double, string> show, int count = 3) =>
        List(ranked.Where(one => one.Value > 0).Take(count).Select(one => $"{Phrasebook.InSentence(one.Name)} ({show(one.Value)})"));

    /// <summary>Whether a notice holds in the report quarter, or in the last quarter that has results.</summary>
    public bool IsCurrent(Notice notice) => notice.AppliesTo(Result.Rows.Periods is [.., var last] ? last.Quarter : Quarter) || notice.AppliesTo(Quarter);

    /// <summary>The variant that a report on some quarter would show: the benchmark if its headline is recent, else the one whose headline is latest.</summary>
    public VariantResult Leading(Metric? headline, Quarter quarter)
    {
        if (headline is null)
        {
            return Variants[0];
        }

        int stale = Run.Settings.Get<ReportSettings>().StaleQuarters;
        int Age(VariantResult result) => result.Rows.Periods.Reverse().Where(period => period.Quarter <= quarter && result.Value(period, headline) is not null)
            .Select(period => quarter - period.Quarter).FirstOrDefault(int.MaxValue);

        // An index that is undefined in the quarter is a finding in itself, and no reason to look for another.
        bool isUndefined = Variants[0].Notices.Any(notice => notice.Topic == NoticeTopic.UnboundedLosses && notice.AppliesTo(quarter));
        return isUndefined || Age(Variants[0]) <= stale ? Variants[0] : Variants.MinBy(Age)!;
    }
}
