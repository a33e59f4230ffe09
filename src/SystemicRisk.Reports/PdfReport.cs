using SystemicRisk.Analysis;
using SystemicRisk.Reports.Composition;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Pdf;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports;

public static class PdfReport
{
    /// <summary>What <c>sections</c> may name: <c>summary</c>, <c>overview</c>, each measure, and the appendices.</summary>
    public static IReadOnlyList<string> SectionNames => Edition.SectionNames;

    /// <summary>Writes the report and leaves the stream open. Threads may call it at the same time.</summary>
    /// <param name="run">What to report.</param>
    /// <param name="output">Need not be seekable. Nothing is written unless the whole report is.</param>
    /// <param name="sections">
    /// All where null or empty. Page one is always there. Once a measure is named, the others appear nowhere: not on page one,
    /// in the overview or in the appendices.
    /// </param>
    /// <exception cref="SettingsException">A section is unknown.</exception>
    /// <exception cref="InputException">A wording template or the logo is refused.</exception>
    public static void Write(RunRecord run, Stream output, IReadOnlyCollection<string>? sections = null) =>
        Write(run, output, sections, isDraft: false);

    /// <summary>Writes the whole report, marked on every page as a draft that awaits review.</summary>
    /// <exception cref="InputException">A wording template or the logo is refused.</exception>
    public static void WriteDraft(RunRecord run, Stream output) => Write(run, output, sections: null, isDraft: true);

    /// <summary>Refuses faulty wording or a faulty logo before any work is done. A misspelt variable shows only when its entry is used.</summary>
    /// <exception cref="InputException">A file under <c>report/</c> is refused.</exception>
    public static void Check(Templates templates) => House.Check(templates);

    /// <summary>Renders a page and drops it. A first report waits a second for fonts and compilation, and a core that is idle earlier can do that part.</summary>
    public static void WarmUp()
    {
        var table = new Table("Table", [new("Text"), new("Number", NumberFormat.Number())], [[new("Text") { Bold = true }, 1.0]]) { Note = "Note" };
        Element[] elements = [new Heading("Heading"), new Paragraph("Text") { Lead = "Lead" }, new Bullets(["Item"]), table];
        PdfRenderer.Render(new("Title", "", "", [new(null, "First", [new Masthead("Title", "", "", null)]), new(null, "Contents", [new Contents("Contents")]), new("1", "Chapter", elements)]));
    }

    private static void Write(RunRecord run, Stream output, IReadOnlyCollection<string>? sections, bool isDraft) =>
        output.Write(PdfRenderer.Render(new Marks(run).On(Composer.Compose(new Edition(run, sections)), isDraft ? [ReportMark.Draft] : [])));
}
