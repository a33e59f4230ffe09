using SystemicRisk.Reports.Composition;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Drawing;

namespace SystemicRisk.Reports.Pdf;

/// <summary>Keeps the summary to one page by measuring it, and leaving out the findings that matter least.</summary>
internal static class PageOne
{
    public static IEnumerable<Element> Fit(IReadOnlyList<Element> elements, PageLayout page, ICanvas ruler)
    {
        // Heights are the type's, with the most space that Flow can put around it.
        double Lines(string text, TextStyle style, double inset)
        {
            var font = Flow.FontOf(style);
            return ruler.Wrap(Flow.Unbroken(text), font, page.TextWidth - inset).Count * font.Size * Flow.LineHeight;
        }

        double room = page.TextHeight - elements.Sum(element => element switch
        {
            Masthead masthead => new MastheadGraphic(masthead).Height + 12,
            Dashboard dashboard => new DashboardGraphic(dashboard).Height + 9,
            Heading => 20,
            Paragraph { Style: TextStyle.Callout } text => Lines($"{text.Lead} {text.Text}", text.Style, 16) + 21,
            Paragraph text => Lines($"{text.Lead} {text.Text}", text.Style, 0) + 5,
            _ => 4,
        });
        bool Fits(Finding item) => (room -= Lines($"{item.Lead} {item.Text}", TextStyle.Aside, 14) + 2) >= 0 || item.Priority == 0;

        var kept = elements.OfType<Findings>().SelectMany(list => list.Items).OrderBy(item => item.Priority).TakeWhile(Fits).ToHashSet();
        return Composer.Tidy(elements.Select(element => element is Findings list ? list.Where(kept.Contains) : element));
    }
}
