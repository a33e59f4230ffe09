using SystemicRisk.Reports.Content;

namespace SystemicRisk.Reports.Composition;

/// <summary>Puts page one, the contents, the chapters and the appendices in order and numbers them.</summary>
internal static class Composer
{
    private const int FewestChaptersForContents = 3;

    public static ReportDocument Compose(Edition edition)
    {
        var (run, house) = (edition.Run, edition.House);
        var appendices = new Appendices(edition);
        var body = Chapters(edition.Names.Except(Appendices.Names), index => $"{index + 1}", name =>
            name == Overview.Name ? Overview.Of(edition)
            : edition.Measures.FirstOrDefault(part => part.Name == name) is { } part ? (part.Title, part.Chapter())
            : ("", []));
        body.AddRange(Chapters(edition.Names.Intersect(Appendices.Names), index => $"{(char)('A' + index)}", appendices.Of));

        if (body.Count >= FewestChaptersForContents)
        {
            body.Insert(0, new(null, edition.SummaryWords["contents"], [new Contents(edition.SummaryWords["contents"])]));
        }

        var masthead = new Masthead(house.Title, house.Organization, house.Period(run.Quarter), house.Logo());
        return new(
            masthead.Title,
            masthead.Organization,
            masthead.Period,
            [new(null, edition.SummaryWords["title"], [masthead, .. Summary.Opening(edition), .. Summary.Rest(edition)]), .. body.Select((chapter, index) => chapter with { StartsPage = index == 0 })])
        {
            Paper = house.Paper,
            Mark = run.IsSynthetic ? house.SyntheticMark : null,
            Footer = house.Footer(run),
            ChartWord = edition.Common["chart"],
            TableWord = edition.Common["table"],
        };
    }

    /// <summary>Drops what is null or empty, and then each heading that has nothing under it.</summary>
    public static List<Element> Tidy(IEnumerable<Element?> elements)
    {
        var kept = elements.OfType<Element>().Where(element => !element.IsEmpty).ToList();
        return [.. kept.Where((element, index) => element is not Heading || (index + 1 < kept.Count && kept[index + 1] is not Heading))];
    }

    private static List<Chapter> Chapters(IEnumerable<string> names, Func<int, string> number, Func<string, (string Title, IEnumerable<Element?> Elements)> write) =>
    [
        .. names.Zip(names.Select(write), (name, chapter) => (name, chapter.Title, Elements: Tidy(chapter.Elements)))
            .Where(chapter => chapter.Elements.Count > 0)
            .Select((chapter, index) => new Chapter(number(index), chapter.Title, chapter.Elements) { Name = chapter.name }),
    ];
}
