using SystemicRisk.Reports.Composition;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Drawing;

namespace SystemicRisk.Reports.Pdf;

/// <summary>Keeps the summary to one page by measuring it, and leaving out what matters least.</summary>
internal sealed class PageOne(PageLayout page, ICanvas ruler)
{
    /// <summary>With room for fewer findings and firms than this, the dashboard is set closer.</summary>
    private const int FewestFindings = 3;

    public IEnumerable<Element> Fit(IReadOnlyList<Element> whole)
    {
        var all = whole.OfType<Findings>().SelectMany(list => list.Items).OrderBy(item => item.Priority).ToList();
        int needed = Math.Max(Math.Min(FewestFindings, all.Count), all.Count(item => item.Priority == 0));
        HashSet<Finding> Kept(List<Element> layout)
        {
            double room = Room(layout);
            return [.. all.TakeWhile(item => (room -= Lines($"{item.Lead} {item.Text}", TextStyle.Aside, 14) + 2) >= 0)];
        }

        var layouts = Layouts(whole).ToList();
        var elements = layouts.Find(layout => Room(layout) >= 0 && Kept(layout).Count >= needed) ?? layouts[^1];
        var kept = Kept(elements);

        // Where even the rest is too long, the page ends early.
        while (Room(elements) < 0 && elements[^1] is not (Dashboard or Masthead))
        {
            elements.RemoveAt(elements.Count - 1);
        }

        elements = elements.ConvertAll(element => element is Findings list ? list.Where(kept.Contains) : element);
        return Composer.Tidy(elements.Where((element, index) => element is not Heading || elements.ElementAtOrDefault(index + 1) is { IsEmpty: false }));
    }

    /// <summary>Ever tighter: first the dashboard's rows, and then without each paragraph that can be spared, the last first.</summary>
    private static IEnumerable<List<Element>> Layouts(IReadOnlyList<Element> whole)
    {
        List<Element> layout = [];
        foreach (var spacing in Enum.GetValues<Spacing>())
        {
            yield return layout = [.. whole.Select(element => element is Dashboard dashboard ? dashboard with { Spacing = spacing } : element)];
        }

        foreach (var spared in whole.Where(element => element is Paragraph { CanBeSpared: true }).Reverse())
        {
            yield return layout = layout.FindAll(element => element != spared);
        }
    }

    /// <summary>What is left for findings. Heights are the type's, with the most space that Flow can put around it.</summary>
    private double Room(List<Element> elements) => page.TextHeight - elements.Sum(element => element switch
    {
        Masthead masthead => new MastheadGraphic(masthead).Height + 12,
        Dashboard dashboard => new DashboardGraphic(dashboard).Height + 9,
        Heading => 20,
        Paragraph { Style: TextStyle.Callout } text => Lines($"{text.Lead} {text.Text}", text.Style, 16) + 21,

        // A lead is bold, and so a little wider than it measures here.
        Paragraph text => Lines($"{text.Lead} {text.Text}", text.Style, text.Lead is null ? 0 : 6) + 5,
        _ => 4,
    });

    private double Lines(string text, TextStyle style, double inset)
    {
        var font = Flow.FontOf(style);
        return ruler.Wrap(Flow.Unbroken(text), font, page.TextWidth - inset).Count * font.Size * Flow.LineHeight;
    }
}
