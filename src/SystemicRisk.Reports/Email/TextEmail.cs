using SystemicRisk.Reports.Content;

namespace SystemicRisk.Reports.Email;

/// <summary>The plain-text body. It has no columns, as it may be shown in a proportional font.</summary>
internal static class TextEmail
{
    public static string Render(IEnumerable<Element> elements) => string.Join("\n\n", elements.Select(Render)) + "\n";

    private static string Render(Element element) => element switch
    {
        Masthead head => $"{head.Title}, {head.Period}\n{head.Organization}",
        Heading heading => heading.Text.ToUpperInvariant(),
        Paragraph text => $"{text.Lead} {text.Text}".TrimStart(),
        Bullets list => string.Join('\n', list.Items.Select((item, index) => "- " + $"{list.Leads.ElementAtOrDefault(index)} {item}".TrimStart())),
        Dashboard board => string.Join("\n\n", board.Rows.Select(row => $"""
            {row.Label}: {$"{row.Value} {row.Alert}".TrimEnd()}
              {row.Caption}
              {board.Headers.OnQuarter}: {row.OnQuarter}
              {board.Headers.OnYear}: {row.OnYear}
              {board.Headers.LikeForLike}: {$"{row.LikeForLike} {row.Since}".TrimEnd()}
              {board.Headers.Place}: {row.Place}
              {row.Coverage}
            """)),
        _ => throw new InvalidOperationException($"An email cannot show a {element.GetType().Name}."),
    };
}
