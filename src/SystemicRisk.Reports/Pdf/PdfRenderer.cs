using System.Collections.Concurrent;
using MigraDocCore.Rendering;
using PdfSharpCore.Drawing;
using PdfSharpCore.Fonts;
using PdfSharpCore.Pdf;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Drawing;

namespace SystemicRisk.Reports.Pdf;

/// <summary>MigraDoc flows the text and tables and leaves a frame for each graphic, which is then drawn as vectors.</summary>
internal static class PdfRenderer
{
    // PdfSharpCore keeps its fonts in unguarded static caches.
    private static readonly Lock Gate = new();

    private static readonly ConcurrentDictionary<(char Letter, bool Bold), double> Widths = new();

    static PdfRenderer() => GlobalFontSettings.FontResolver = new EmbeddedFonts();

    /// <summary>A letter's width in the report's font, as a share of its size. It is kept, so that a chart need not wait for a report that is being rendered.</summary>
    public static double WidthOf(char letter, bool bold) => Widths.GetOrAdd((letter, bold), _ =>
    {
        const double Size = 100;
        lock (Gate)
        {
            using var ruler = XGraphics.CreateMeasureContext(new XSize(Size, Size), XGraphicsUnit.Point, XPageDirection.Downwards);
            return new PdfCanvas(ruler).Measure($"{letter}", new(Size, Theme.Ink, bold)) / Size;
        }
    });

    public static byte[] Render(ReportDocument report) => Render(report, out _);

    public static byte[] Render(ReportDocument report, out int pages)
    {
        lock (Gate)
        {
            var page = PageLayout.For(report.Paper);
            using var ruler = XGraphics.CreateMeasureContext(new XSize(page.Width, page.Height), XGraphicsUnit.Point, XPageDirection.Downwards);
            var renderer = new PdfDocumentRenderer(unicode: true) { Document = new Flow(report, page, new PdfCanvas(ruler)).Build(), Language = "en" };
            renderer.RenderDocument();

            using var pdf = renderer.PdfDocument;
            pages = pdf.PageCount;
            Decorate(pdf, renderer.DocumentRenderer, report, page);
            pdf.Info.Elements.SetValue("/Title", new PdfString($"{report.Title}, {report.Period}", PdfStringEncoding.Unicode));
            pdf.Info.Elements.SetValue("/Author", new PdfString(report.Organization, PdfStringEncoding.Unicode));
            pdf.Info.Creator = "SystemicRisk";
            pdf.Options.CompressContentStreams = true;

            using var buffer = new MemoryStream();
            pdf.Save(buffer, closeStream: false);
            return buffer.ToArray();
        }
    }

    private static void Decorate(PdfDocument pdf, DocumentRenderer layout, ReportDocument report, PageLayout page)
    {
        string running = "";
        PdfOutline? chapterMark = null;
        for (int number = 1; number <= pdf.PageCount; number++)
        {
            var sheet = pdf.Pages[number - 1];
            using var graphics = XGraphics.FromPdfPage(sheet);
            var canvas = new PdfCanvas(graphics);
            string head = running;
            foreach (var item in layout.GetRenderInfoFromPage(number) ?? [])
            {
                var area = item.LayoutInfo.ContentArea;
                object? tag = item.DocumentObject.Tag;

                // A heading that is split across pages is seen twice.
                item.DocumentObject.Tag = null;
                switch (tag)
                {
                    case IGraphic graphic:
                        graphic.Draw(canvas, new(page.Margin, area.Y.Point, page.TextWidth, graphic.Height));
                        break;
                    case Chapter chapter:
                        running = chapter.Title;
                        head = area.Y.Point < page.Margin + 30 ? running : head;
                        chapterMark = Bookmark(pdf.Outlines, $"{chapter.Number} {chapter.Title}".Trim(), sheet, area.Y.Point);
                        break;
                    case Heading heading:
                        Bookmark(chapterMark?.Outlines ?? pdf.Outlines, heading.Text, sheet, area.Y.Point);
                        break;
                }
            }

            PageFurniture.Draw(canvas, report, page, head, number, pdf.PageCount);
        }
    }

    private static PdfOutline Bookmark(PdfOutlineCollection parent, string title, PdfPage sheet, double top)
    {
        var mark = parent.Add(title, sheet);
        mark.Elements.SetValue("/Title", new PdfString(title, PdfStringEncoding.Unicode));
        mark.PageDestinationType = PdfPageDestinationType.FitH;
        mark.Top = sheet.Height.Point - top + 12;
        return mark;
    }
}
