using SystemicRisk.Analysis;
using SystemicRisk.Reports.Composition;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Email;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports;

/// <summary>That a run replaces one that was sent before.</summary>
/// <param name="Previous">The run that was sent.</param>
/// <param name="ChangedFiles">The drops that are new or different since.</param>
public sealed record Revision(RunRecord Previous, IReadOnlyList<string> ChangedFiles);

/// <summary>Page one as an email. The subject is a single line, and the HTML loads nothing from elsewhere.</summary>
public sealed record EmailBody(string Subject, string Html, string Text)
{
    /// <param name="run">What to report.</param>
    /// <param name="sections">As for <see cref="PdfReport.Write"/>.</param>
    /// <param name="revision">Adds, after the verdict, the headline figures that moved, and the cause.</param>
    /// <exception cref="SettingsException">A section is unknown.</exception>
    /// <exception cref="InputException">A wording template is refused.</exception>
    public static EmailBody Create(RunRecord run, IReadOnlyCollection<string>? sections = null, Revision? revision = null)
    {
        var edition = new Edition(run, sections);
        var (house, words) = (edition.House, new Phrasebook(run.Templates, "email"));
        var marks = new Marks(run);
        string subject = marks.Subject(words["subject", new
        {
            Synthetic = run.IsSynthetic,
            Revised = revision is not null,
            house.Title,
            Quarter = $"{run.Quarter}",
            Alerts = edition.Indicators.Count(indicator => indicator.Alert is { Leads: true }),
            Vulnerability = ReadingText.Name(edition.Judge(Gauge.Vulnerability, run.Quarter).Level),
            MarketStress = ReadingText.Name(edition.Judge(Gauge.MarketStress, run.Quarter).Level),
        }]);

        var elements = Composer.Tidy(
        [
            new Masthead(house.Title, house.Organization, house.Period(run.Quarter), null),
            marks.Callout,
            run.IsSynthetic ? new Paragraph(house.SyntheticMark, TextStyle.Callout) : null,
            .. Summary.Opening(edition),
            .. revision is null ? [] : RevisionNote.Of(edition, new Edition(revision.Previous, sections), revision.ChangedFiles, words),
            .. Summary.Rest(edition).Select(element => element is Findings findings ? findings.Where(_ => true) : element),
            new Paragraph(words["attached", new { Run = run.Id }], TextStyle.Note),
        ]);
        return new(string.Concat(subject.Select(letter => char.IsControl(letter) ? ' ' : letter)), HtmlEmail.Render(elements), TextEmail.Render(elements));
    }
}
