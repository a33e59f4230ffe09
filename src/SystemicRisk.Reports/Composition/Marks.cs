using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Wording;

namespace SystemicRisk.Reports.Composition;

/// <summary>Marks a draft or a scenario, so that no page of it and no subject line can pass for the official report.</summary>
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

    public ReportDocument On(ReportDocument report, bool isDraft)
    {
        string?[] bands = [isDraft ? _words["draft_band"] : null, run.Scenario is null ? null : Labelled("scenario_band"), report.Mark];
        var first = report.Chapters[0];
        return report with
        {
            Mark = bands.OfType<string>().ToList() is [_, ..] printed ? string.Join("  ·  ", printed) : null,
            Chapters = Callout is { } callout ? [first with { Elements = [first.Elements[0], callout, .. first.Elements.Skip(1)] }, .. report.Chapters.Skip(1)] : report.Chapters,
        };
    }

    /// <summary>A label is cut to leave room for the words after it.</summary>
    private string Labelled(string key) => _words[key, new { Label = Phrasebook.InSentence(run.Scenario?.Label ?? "") }];

    private string Differences(ScenarioMark scenario)
    {
        int more = scenario.Differences.Count - MostDifferences;
        return string.Join(' ', scenario.Differences.Take(MostDifferences).Concat(more > 0 ? [_words["scenario_more", new { Count = more }]] : []));
    }
}
