using System.Text.RegularExpressions;
using MigraDocCore.DocumentObjectModel;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Drawing;
using Font = SystemicRisk.Reports.Drawing.Font;
using Paragraph = SystemicRisk.Reports.Content.Paragraph;
using Text = MigraDocCore.DocumentObjectModel.Paragraph;

namespace SystemicRisk.Reports.Pdf;

/// <summary>Turns a report into a MigraDoc document. Frames and headings are tagged with what they stand for.</summary>
internal sealed partial class Flow(ReportDocument report, PageLayout page, ICanvas ruler)
{
    /// <summary>A line of running text, in multiples of its size.</summary>
    public const double LineHeight = 1.2 * LineSpacing;

    private const double LineSpacing = 1.1;
    private const double ExhibitGap = 9;

    // A chapter opens a new page unless its introduction, findings and first exhibit have about enough room.
    private const double ChapterOpening = 330;
    private const double TextOpening = 110;

    private static readonly Font Body = new(9.3, Theme.Ink);
    private static readonly Font Note = new(7.5, Theme.Grey);

    private readonly Section _section = new();

    public static Font FontOf(TextStyle style) => style switch
    {
        TextStyle.Note => Note,
        TextStyle.Opening => new(10.2, Theme.Navy),
        TextStyle.Aside => new(8.6, Theme.Ink),
        _ => Body,
    };

    /// <summary>Ties a number to its unit.</summary>
    public static string Unbroken(string text) => BeforeUnit().Replace(text, "\u00A0");

    public Document Build()
    {
        var document = new Document();
        document.Styles[StyleNames.Normal].Font.Name = EmbeddedFonts.Family;
        document.Add(_section);
        var setup = _section.PageSetup;
        setup.PageWidth = page.Width;
        setup.PageHeight = page.Height;
        setup.LeftMargin = setup.RightMargin = setup.TopMargin = page.Margin;
        setup.BottomMargin = page.Height - page.Margin - page.TextHeight;

        foreach (var chapter in report.Chapters)
        {
            AddChapter(chapter);
        }

        return document;
    }

    [GeneratedRegex(@"(?<=\d) (?=(bn|mn|pp|bp)\b)")]
    private static partial Regex BeforeUnit();

    private static string Target(Chapter chapter) => $"chapter-{chapter.Number}";

    private void AddChapter(Chapter chapter)
    {
        AddTitle(chapter);
        (int charts, int tables) = (0, 0);
        string Numbered(string word, int count, string title) => chapter.Number is null ? title : $"{word} {chapter.Number}.{count}. {title}";
        Chart NumberedChart(Chart chart) => chart with { Title = Numbered(report.ChartWord, ++charts, chart.Title) };

        var elements = new Queue<Element>(chapter.Elements.OfType<Masthead>().Any() ? new PageOne(page, ruler).Fit(chapter.Elements) : chapter.Elements);
        while (elements.TryDequeue(out var element))
        {
            switch (element)
            {
                case Heading heading:
                    AddHeading(heading);
                    break;
                case Paragraph paragraph:
                    AddParagraph(paragraph).Format.KeepWithNext = paragraph.IntroducesNext;
                    break;
                case Bullets bullets:
                    AddBullets(bullets);
                    break;
                case Table table:
                    var layout = new TableLayout(table with { Title = Numbered(report.TableWord, ++tables, table.Title) }, ruler, page.TextWidth);
                    Require(layout.OpeningHeight(page.TextHeight / 2));
                    layout.AddTo(_section);
                    break;
                case Chart { Wide: false } chart when elements.TryPeek(out var next) && next is Chart { Wide: false }:
                    AddGraphic(new Figure(ruler, [NumberedChart(chart), NumberedChart((Chart)elements.Dequeue())], page.TextWidth));
                    break;
                case Chart chart:
                    AddGraphic(new Figure(ruler, [NumberedChart(chart)], page.TextWidth));
                    break;
                case Masthead masthead:
                    AddGraphic(new MastheadGraphic(masthead));
                    break;
                case Dashboard dashboard:
                    AddGraphic(new DashboardGraphic(dashboard));
                    break;
                case Contents contents:
                    AddContents(contents);
                    break;
                default:
                    throw new InvalidOperationException($"The PDF cannot show a {element.GetType().Name}.");
            }
        }
    }

    private void AddTitle(Chapter chapter)
    {
        if (chapter.Number is not null && !chapter.StartsPage)
        {
            Require(chapter.Elements.OfType<Chart>().Any() ? ChapterOpening : TextOpening);
        }

        var title = chapter.Number is null ? AddGap(0.1) : AddText($"{chapter.Number}\u00A0\u00A0 {chapter.Title}", new(15, Theme.Navy, Bold: true));
        title.Tag = chapter;
        title.Format.KeepWithNext = title.Format.KeepTogether = true;
        title.Format.PageBreakBefore = chapter.StartsPage;
        if (chapter.Number is not null)
        {
            title.AddBookmark(Target(chapter));
            title.Format.SpaceBefore = chapter.StartsPage ? 0 : 16;
            title.Format.SpaceAfter = 7;
            title.Format.Borders.Bottom = new Border { Width = 1.2, Color = Theme.Navy.ToMigraDoc() };
            title.Format.Borders.DistanceFromBottom = 2;
        }
    }

    private void AddHeading(Heading heading)
    {
        var text = AddText(heading.Text, new(10.5, Theme.Navy, Bold: true));
        text.Tag = heading;
        text.Format.SpaceBefore = 7;
        text.Format.SpaceAfter = 3;
        text.Format.KeepWithNext = text.Format.KeepTogether = true;
    }

    private Text AddParagraph(Paragraph paragraph)
    {
        var text = AddText(paragraph.Text, FontOf(paragraph.Style), paragraph.Lead);
        text.Format.SpaceAfter = 5;
        if (paragraph.Style == TextStyle.Callout)
        {
            var format = text.Format;
            format.Shading.Color = format.Borders.Color = Theme.Wash.ToMigraDoc();
            format.Borders.Width = 0.5;
            format.Borders.Distance = 5;
            format.LeftIndent = format.RightIndent = 5.5;
            format.SpaceBefore = format.SpaceAfter = 7;
        }

        text.Format.KeepTogether = paragraph.Style == TextStyle.Callout || paragraph.IntroducesNext;
        return text;
    }

    private void AddBullets(Bullets bullets)
    {
        const double Indent = 10;
        foreach (var (index, item) in bullets.Items.Index())
        {
            var text = AddText(item, FontOf(bullets.Style), bullets.Leads.ElementAtOrDefault(index));
            text.Elements.InsertObject(0, new MigraDocCore.DocumentObjectModel.Text("•"));
            text.Elements.InsertObject(1, new Character { SymbolName = SymbolName.Tab });
            text.Format.KeepTogether = true;
            text.Format.LeftIndent = Indent;
            text.Format.FirstLineIndent = -Indent;
            text.Format.AddTabStop(Indent);
            text.Format.SpaceAfter = index == bullets.Items.Count - 1 ? 6 : 2;
        }
    }

    private void AddContents(Contents contents)
    {
        const double NumberWidth = 20;
        AddText(contents.Title, new(15, Theme.Navy, Bold: true)).Format.SpaceAfter = 6;
        foreach (var chapter in report.Chapters.Where(chapter => chapter.Number is not null))
        {
            var line = AddText("", Body);
            line.Format.SpaceAfter = 1.5;
            line.Format.AddTabStop(NumberWidth);
            line.Format.AddTabStop(page.TextWidth, TabAlignment.Right, TabLeader.Dots);
            var link = line.AddHyperlink(Target(chapter));
            link.AddFormattedText(chapter.Number, TextFormat.Bold);
            link.AddTab();
            link.AddText(EmbeddedFonts.Printable(ruler.Shorten(chapter.Title, Body, page.TextWidth - (3 * NumberWidth))));
            link.AddTab();
            link.AddPageRefField(Target(chapter));
        }
    }

    private void AddGraphic(IGraphic graphic)
    {
        var frame = _section.AddTextFrame();
        frame.Width = page.TextWidth;
        frame.Height = graphic.Height;
        frame.WrapFormat.DistanceTop = 3;
        frame.WrapFormat.DistanceBottom = ExhibitGap;
        frame.Tag = graphic;
    }

    /// <summary>
    /// Starts a new page unless this much room is left: an empty frame whose negative margin gives its height back.
    /// MigraDoc keeps a heading with a frame, but takes any table to fit.
    /// </summary>
    private void Require(double height)
    {
        var frame = _section.AddTextFrame();
        (frame.Width, frame.Height) = (page.TextWidth, height);
        frame.WrapFormat.DistanceBottom = 1 - height;
    }

    private Text AddGap(double height)
    {
        var gap = _section.AddParagraph();
        gap.Format.Font.Size = 1;
        gap.Format.KeepTogether = true;
        gap.Format.LineSpacingRule = LineSpacingRule.Exactly;
        gap.Format.LineSpacing = height;
        return gap;
    }

    private Text AddText(string words, Font font, string? lead = null)
    {
        var text = _section.AddParagraph();
        text.Format.Apply(font);
        text.Format.LineSpacingRule = LineSpacingRule.Multiple;
        text.Format.LineSpacing = LineSpacing;
        if (lead is not null)
        {
            text.AddFormattedText(EmbeddedFonts.Printable(lead), TextFormat.Bold).Color = Theme.Navy.ToMigraDoc();
            text.AddText(" ");
        }

        // MigraDoc lets a word that is wider than the line run off the page.
        text.AddText(EmbeddedFonts.Printable(string.Join(' ', ruler.Words(Unbroken(words), font, page.TextWidth - 20))));
        return text;
    }
}
