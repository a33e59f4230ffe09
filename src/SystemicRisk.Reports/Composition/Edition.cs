using SystemicRisk.Analysis;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>A run as one audience gets it: the sections chosen, in the house's order, with their headline figures.</summary>
internal sealed class Edition
{
    private static readonly Dictionary<string, ISection> Sections = typeof(ISection).Assembly.GetTypes()
        .Where(type => type is { IsClass: true, IsAbstract: false } && type.IsAssignableTo(typeof(ISection)))
        .Select(type => (ISection)Activator.CreateInstance(type, nonPublic: true)!)
        .ToDictionary(section => section.Name);

    private readonly Dictionary<(Gauge, Quarter), Judgement> _judgements = [];
    private readonly Dictionary<string, VariantStatus> _statuses;

    /// <exception cref="SettingsException">A section is unknown.</exception>
    public Edition(RunRecord run, IReadOnlyCollection<string>? chosen)
    {
        chosen ??= [];
        if (chosen.Except(SectionNames).FirstOrDefault() is { } unknown)
        {
            throw new SettingsException("sections", Spelling.Unknown("section", unknown, SectionNames));
        }

        Run = run;
        Settings = run.Settings.Get<ReportSettings>();
        House = new House(run.Templates);
        Common = new Phrasebook(run.Templates, "common");
        SummaryWords = new Phrasebook(run.Templates, "summary");
        Names = [.. House.Order.Where(name => chosen.Count == 0 || chosen.Contains(name))];

        var covered = (chosen.Any(IsMeasure) ? Names : House.Order).Where(IsMeasure).ToList();
        Results = [.. run.Results.Where(result => covered.Contains(result.Measure))];
        _statuses = Results.ToDictionary(result => result.Key, result => result.Status);
        Measures =
        [
            .. from name in covered
               where Sections.ContainsKey(name) && run.Results.Of(name).Any()
               select new MeasurePart(Sections[name], new SectionContext(run, Sections[name], Common)),
        ];
        AllIndicators = [.. Measures.SelectMany(part => part.TracksIn(run.Quarter), (part, track) => Indicator.Of(track, part, this)).OfType<Indicator>()];
        Indicators = [.. AllIndicators.Where(indicator => !indicator.Figure.HeatMapOnly)];
        Checks = new CheckOutcome(run, Results, Indicators);
    }

    public static IReadOnlyList<string> SectionNames { get; } =
        ["summary", Overview.Name, .. Catalog.Measures.Select(measure => measure.Name), .. Appendices.Names];

    public RunRecord Run { get; }

    public ReportSettings Settings { get; }

    public House House { get; }

    public Phrasebook Common { get; }

    public Phrasebook SummaryWords { get; }

    /// <summary>The sections to print, in order.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The variants that this audience may hear of, whether or not they completed.</summary>
    public IReadOnlyList<VariantResult> Results { get; }

    /// <summary>The measures with results that page one, the overview and the appendices cover.</summary>
    public IReadOnlyList<MeasurePart> Measures { get; }

    /// <summary>The figures of page one.</summary>
    public IReadOnlyList<Indicator> Indicators { get; }

    /// <summary>Those, and the ones that only the heat map shows.</summary>
    public IReadOnlyList<Indicator> AllIndicators { get; }

    public CheckOutcome Checks { get; }

    /// <summary>Whether the run was limited to some of the catalog.</summary>
    public bool IsPartialRun => Catalog.Variants.Select(variant => variant.Key).Except(Run.Results.Select(result => result.Key)).Any();

    /// <summary>The levels in the settings that match no figure of page one, as <c>measure.metric</c>.</summary>
    public List<string> UnmatchedAlertLevels() =>
    [
        .. from part in Measures
           from metric in Settings.AlertLevels.GetValueOrDefault(part.Name)?.Keys ?? []
           where !part.KeyFigures.Any(figure => !figure.HeatMapOnly && figure.Metric.Name == metric)
           select $"{part.Name}.{metric}",
    ];

    public string NameOf(RiskChannel channel) => SummaryWords[$"channel:{channel}".ToLowerInvariant()];

    /// <summary>The names of a reading's channels that have no figure for the report quarter.</summary>
    public List<string> Unmeasured(Gauge gauge) =>
    [
        .. Enum.GetValues<RiskChannel>()
            .Where(channel => channel.ToGauge() == gauge && !Indicators.Any(indicator => indicator.IsCurrent && indicator.Track.Channel == channel)).Select(NameOf),
    ];

    public Judgement Judge(Gauge gauge, Quarter quarter) =>
        _judgements.GetValueOrDefault((gauge, quarter)) ?? (_judgements[(gauge, quarter)] = Judgement.Of(this, gauge, quarter));

    /// <summary>Each quarter from the first that has a result, through the report's.</summary>
    public IEnumerable<(Quarter Quarter, Judgement Judgement)> Record(Gauge gauge)
    {
        var results = Measures.Where(part => Sections[part.Name].RestsOn?.ToGauge() == gauge).SelectMany(part => part.Context.Variants);
        var first = results.Min(result => result.Rows.Periods is [var period, ..] ? period.Quarter : (Quarter?)null) ?? Run.Quarter;
        return Enumerable.Range(0, Math.Max(0, Run.Quarter - first) + 1).Select(offset => (first + offset, Judge(gauge, first + offset)));
    }

    /// <summary>Whether a variant that could have made a reading high was not asked for, or a benchmark of it failed.</summary>
    public bool LacksMeasuresOf(Gauge gauge) => Catalog.Variants.Where(variant => Sections.GetValueOrDefault(variant.Measure)?.RestsOn?.ToGauge() == gauge).Any(variant =>
        !_statuses.TryGetValue(variant.Key, out var status) || (status == VariantStatus.Failed && Catalog.IsBenchmark(variant.Measure, variant.Name)));

    private static bool IsMeasure(string name) => Catalog.FindMeasure(name) is not null;
}
