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
        Paragraph text => $"{text.Lead} {text.Text}".Trim(),
        Bullets list => string.Join('\n', list.Items.Select((item, index) => "- " + $"{list.Leads.ElementAtOrDefault(index)} {item}".TrimStart())),
        Dashboard board => string.Join("\n\n", board.Groups.SelectMany(group => group.Select(row => Render(row, board.Headers)).Prepend(group.Key.ToUpperInvariant()))),
        _ => throw new InvalidOperationException($"An email cannot show a {element.GetType().Name}."),
    };

    private static string Render(DashboardRow row, DashboardHeaders headers) => $"""
        {row.Label}: {$"{row.Value} {row.Alert}".TrimEnd()}
          {$"{row.Meaning}. {row.Warning}".TrimEnd()}
          {headers.OnQuarter}: {row.OnQuarter}
          {headers.OnYear}: {row.OnYear}
          {headers.LikeForLike}: {$"{row.LikeForLike} {row.Since}".TrimEnd()}
          {headers.Place}: {row.Place}
        """;
}
