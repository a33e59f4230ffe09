using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>A measure's section, bound to a run. Where another variant stands in for the benchmark, its first finding and every exhibit say so.</summary>
internal sealed class MeasurePart(ISection section, SectionContext context)
{
    private readonly Dictionary<string, List<Track>> _tracks = [];

    public string Name => section.Name;

    public SectionContext Context => context;

    public string Title => context["title"];

    public IReadOnlyList<KeyFigure> KeyFigures => field ??= [.. section.KeyFigures(context)];

    public IReadOnlyList<string> OutsideBand => section.OutsideBand;

    /// <summary>A stand-in that only takes other firms gives each of them its true figure, which needs no mark.</summary>
    public IEnumerable<Concern> Concerns => section.Concerns(context)
        .Select(concern => context.Result.Variant is "insured-banks" or "holding-companies" ? concern : concern with { Reason = Qualified(concern.Reason) });

    public FirmRanking? Ranking => section.Ranking(context) is { } ranking ? ranking with { Label = Marked(ranking.Label) } : null;

    public bool IsStandIn => Catalog.IsStandIn(Name, context.Result.Variant);

    /// <summary>The figures that a report on some quarter would have had. Another variant may have led then.</summary>
    public IReadOnlyList<Track> TracksIn(Quarter quarter)
    {
        var result = context.Leading(section.Headline, quarter);
        if (!_tracks.TryGetValue(result.Variant, out var tracks))
        {
            var figures = result.Variant == context.Result.Variant ? KeyFigures : section.KeyFigures(new(context.Run, section, context.Common, result));
            var settings = context.Run.Settings.Get<ReportSettings>();
            _tracks[result.Variant] = tracks = [.. figures.Select(figure => new Track(figure, figure.Sample is null ? null : section.RestsOn, settings))];
        }

        return tracks;
    }

    /// <summary>A sentence, marked where it comes from a variant that stands in.</summary>
    public string Qualified(string finding) => IsStandIn ? context.Common["stand_in", new { context.Result.Variant, Basis = context.StandInBasis, finding }] : finding;

    public string Marked(string title) => IsStandIn ? context.Common["stand_in_title", new { title, context.Result.Variant, Basis = context.StandInBasis }] : title;

    /// <summary>The chapter: intro, findings and exhibits. Notices follow the findings where no exhibit that carries them has data.</summary>
    public IEnumerable<Element?> Chapter()
    {
        var exhibits = section.Body(context).OfType<Element>().Where(element => !element.IsEmpty).Select(context.Named).Select(WithBreakLabel);
        var body = SparseCharts.AsTables(exhibits, context.Common).ToList();
        return
        [
            .. context.Paragraphs("intro"),
            BenchmarkWarning(),
            StaleWarning(),
            context.Result.IsRiskNeutral() ? new Paragraph(context.Common["risk_neutral_chapter"], TextStyle.Callout) : null,
            new Bullets([.. Findings().OfType<string>().Where(text => text.Length > 0).Select((text, place) => place == 0 ? Qualified(text) : text)]),
            body.OfType<Exhibit>().Any(exhibit => exhibit.Caveats is not null) ? null : new Paragraph(context.Caveats() ?? "", TextStyle.Note),
            .. body.Select(element => element is Exhibit exhibit ? exhibit with { Title = Marked(exhibit.Title), IsStandIn = IsStandIn } : element),
        ];
    }

    /// <summary>The section's own, then the firms that moved each headline figure, and its sample.</summary>
    private IEnumerable<string?> Findings()
    {
        var figures = KeyFigures.Where(figure => !figure.HeatMapOnly && figure.Result.Series(figure.Metric).Count > 0).ToList();
        var samples =
            from figure in figures
            let movers = context.Movers(figure) is { } list ? context.Common["movers", new { Movers = list }] : null
            let dominance = context.Dominance(figure, context.Common["the_figure"])
            let jumps = context.WithoutJumps(figure)
            where figure == figures[0] || (movers ?? jumps ?? dominance) is not null
            select context.Common["sample", new { figure.Label, Text = string.Join(' ', figure.Coverage, movers, jumps, dominance).Trim(), Several = figures.Count > 1 }];
        return section.Findings(context).Concat(figures.Select(context.MainMovers)).Concat(samples);
    }

    private Element WithBreakLabel(Element element) => element is TimeChart chart ? chart with { BreakLabel = context.Common["break"] } : element;

    private Paragraph? BenchmarkWarning()
    {
        if (!IsStandIn)
        {
            return null;
        }

        var benchmark = context.Run.Results.FirstOrDefault(result => result.Key == $"{Name}:benchmark");
        var last = benchmark is not null && KeyFigures is [var figure, ..] ? context.Latest(figure.Metric, benchmark) : null;
        string text = context.Common[last is null ? "no_benchmark" : "stale_benchmark", new
        {
            Reason = benchmark is null ? "" : PeriodText.InNotice(benchmark.Reason ?? WhyNoValue(benchmark)),
            Period = last?.Period.InWords() ?? "",
            Value = last is null ? "" : KeyFigures[0].Format.Fitting(last.Value).Of(last.Value),
            context.Result.Variant,
            Basis = context.StandInBasis,
            Description = SectionContext.Describe(context.Result).TrimEnd('.'),
        }];
        return new(text, TextStyle.Callout);
    }

    private string WhyNoValue(VariantResult result)
    {
        var reasons = result.Notices.Where(notice => notice.Kind == NoticeKind.Undefined && notice.Periods.Count > 0 && notice.AppliesTo(context.Quarter));
        return string.Join(' ', reasons.Take(2).Select(notice => notice.Text));
    }

    private Paragraph? StaleWarning()
    {
        if (KeyFigures is not [var figure, ..] || context.Latest(figure.Metric, figure.Result) is not { } now || now.Period.Quarter == context.Quarter)
        {
            return null;
        }

        return new(context.Common["stale", new { Period = now.Period.InWords(), Reason = PeriodText.InNotice(WhyNoValue(figure.Result)) }], TextStyle.Callout);
    }
}
