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
        Measures =
        [
            .. from name in covered
               where Sections.ContainsKey(name) && run.Results.Of(name).Any()
               select new MeasurePart(Sections[name], new SectionContext(run, Sections[name], Common)),
        ];
        AllIndicators = [.. Measures.SelectMany(part => part.KeyFigures, (part, figure) => Indicator.Of(figure, part.Context, this)).OfType<Indicator>()];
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

    private static bool IsMeasure(string name) => Catalog.FindMeasure(name) is not null;
}
