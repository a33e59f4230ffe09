using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Wording;

namespace SystemicRisk.Reports.Composition;

/// <summary>Marks a draft, a scenario or the like, so that no page of it and no subject line can pass for the official report.</summary>
internal sealed class Marks(RunRecord run)
{
    /// <summary>Page one has room for a few lines.</summary>
    private const int MostDifferences = 5;

    private readonly Phrasebook _words = new(run.Templates, "marks");

    /// <summary>What a scenario opens with; null for an official report.</summary>
    public Paragraph? Callout => run.Scenario is { } scenario
        ? new(_words["scenario", new { Quarter = $"{run.Quarter}", Differences = Differences(scenario) }], TextStyle.Callout) { Lead = Labelled("scenario_lead") }
        : null;

    public string Subject(string official) => run.Scenario is null ? official : $"{Labelled("scenario_subject")} {official}";

    /// <summary>The marks that a run has by its standing, and those that its own record shows.</summary>
    public List<ReportMark> All(IEnumerable<ReportMark> standing) =>
        [.. standing.Union(run.Scenario is null ? [] : [ReportMark.Scenario]).Union(run.IsSynthetic ? [ReportMark.Synthetic] : []).OrderDescending()];

    /// <summary>Null for the report that stands, on real data.</summary>
    public string? Band(IEnumerable<ReportMark> standing) => All(standing) is [_, ..] marks ? string.Join("  ·  ", marks.Select(Band)) : null;

    public ReportDocument On(ReportDocument report, IEnumerable<ReportMark> standing)
    {
        var first = report.Chapters[0];
        return report with
        {
            Mark = Band(standing),
            Chapters = Callout is { } callout ? [first with { Elements = [first.Elements[0], callout, .. first.Elements.Skip(1)] }, .. report.Chapters.Skip(1)] : report.Chapters,
        };
    }

    private string Band(ReportMark mark) => mark == ReportMark.Synthetic ? new House(run.Templates).SyntheticMark : Labelled($"{mark}_band".ToLowerInvariant());

    /// <summary>A label is cut to leave room for the words after it.</summary>
    private string Labelled(string key) => _words[key, new { Label = Phrasebook.InSentence(run.Scenario?.Label ?? "") }];

    private string Differences(ScenarioMark scenario)
    {
        int more = scenario.Differences.Count - MostDifferences;
        return string.Join(' ', scenario.Differences.Take(MostDifferences).Concat(more > 0 ? [_words["scenario_more", new { Count = more }]] : []));
    }
}
