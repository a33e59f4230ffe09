using SystemicRisk.Reports.Composition;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Drawing;

namespace SystemicRisk.Reports.Pdf;

/// <summary>Keeps the summary to one page by measuring it, and leaving out the findings that matter least.</summary>
internal static class PageOne
{
    /// <summary>With room for fewer findings and firms than this, the dashboard gives up its lines on coverage, which the chapters repeat.</summary>
    private const int FewestFindings = 3;

    public static IEnumerable<Element> Fit(IReadOnlyList<Element> elements, PageLayout page, ICanvas ruler)
    {
        var (kept, isCramped) = Choose(elements, page, ruler);
        if (isCramped)
        {
            elements = [.. elements.Select(element => element is Dashboard dashboard ? dashboard with { IsCompact = true } : element)];
            kept = Choose(elements, page, ruler).Kept;
        }

        return Composer.Tidy(elements.Select(element => element is Findings list ? list.Where(kept.Contains) : element));
    }

    private static (HashSet<Finding> Kept, bool IsCramped) Choose(IReadOnlyList<Element> elements, PageLayout page, ICanvas ruler)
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
        bool overflows = room < 0;
        bool Fits(Finding item)
        {
            room -= Lines($"{item.Lead} {item.Text}", TextStyle.Aside, 14) + 2;
            overflows |= room < 0 && item.Priority == 0;
            return room >= 0 || item.Priority == 0;
        }

        var all = elements.OfType<Findings>().SelectMany(list => list.Items).OrderBy(item => item.Priority).ToList();
        var kept = all.TakeWhile(Fits).ToHashSet();
        return (kept, overflows || kept.Count < Math.Min(FewestFindings, all.Count));
    }
}
