using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Drawing;
using static System.Net.WebUtility;

namespace SystemicRisk.Reports.Email;

/// <summary>Tables and inline styles only, as mail programs drop style sheets and block pictures. Every text is encoded.</summary>
internal static class HtmlEmail
{
    private static readonly string Navy = Css(Theme.Navy), Grey = Css(Theme.Grey), Alert = Css(Theme.Alert);

    public static string Render(IEnumerable<Element> elements) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head><meta charset="utf-8"><meta name="viewport" content="width=device-width"></head>
        <body style="margin:0;padding:16px;background:#ffffff;color:{Css(Theme.Ink)};font:14px/1.45 Lato,'Segoe UI',Helvetica,Arial,sans-serif">
        <div style="max-width:720px">
        {string.Join('\n', elements.Select(Render))}
        </div>
        </body>
        </html>
        """;

    private static string Render(Element element) => element switch
    {
        Masthead head => $"""
            <p style="margin:0;color:{Grey};font-weight:bold">{HtmlEncode(head.Organization)}</p>
            <h1 style="margin:0;color:{Navy};font-size:26px">{HtmlEncode(head.Title)}</h1>
            <p style="margin:0 0 12px;padding-bottom:8px;border-bottom:3px solid {Navy};font-size:16px">{HtmlEncode(head.Period)}</p>
            """,
        Heading heading => $"""<h2 style="margin:16px 0 6px;color:{Navy};font-size:16px">{HtmlEncode(heading.Text)}</h2>""",
        Paragraph text => $"""<p style="{Style(text.Style)}">{Led(text.Lead, text.Text)}</p>""",
        Bullets list => $"""<ul style="margin:6px 0;padding-left:20px">{string.Concat(list.Items.Select((item, index) => $"\n<li>{Led(list.Leads.ElementAtOrDefault(index), item)}</li>"))}</ul>""",
        Dashboard board => $"""
            <table style="width:100%;border-collapse:collapse">
            <tr>{string.Concat(Headers(board.Headers).Select((header, column) => Cell("th", column, Small(header, Grey))))}</tr>
            {string.Join('\n', board.Groups.SelectMany(group => group.Select(Render).Prepend(GroupRow(group.Key))))}
            </table>
            """,
        _ => throw new InvalidOperationException($"An email cannot show a {element.GetType().Name}."),
    };

    private static string Led(string? lead, string text) => (lead is null ? "" : $"<b>{HtmlEncode(lead)}</b> ") + HtmlEncode(text);

    private static string[] Headers(DashboardHeaders names) => [names.Measure, names.Value, names.LikeForLike, names.OnQuarter, names.OnYear, names.Place];

    private static string GroupRow(string title) =>
        $"""<tr><th colspan="6" style="padding:4px 6px;text-align:left;background:{Css(Theme.Wash)}">{Small(title, Navy)}</th></tr>""";

    private static string Render(DashboardRow row)
    {
        string[] cells =
        [
            $"""<b style="color:{Navy}">{HtmlEncode(row.Label)}</b><br>{Small($"{row.Meaning}.", Grey)} {Small(row.Warning, Alert)}""",
            $"<b>{HtmlEncode(row.Value)}</b>" + (row.Alert is null ? "" : $"<br><b>{Small(row.Alert, row.AlertLeads ? Alert : Grey)}</b>"),
            $"<b>{HtmlEncode(row.LikeForLike)}</b>",
            HtmlEncode(row.OnQuarter),
            HtmlEncode(row.OnYear),
            Small(row.Place, Grey),
        ];
        return $"<tr>{string.Concat(cells.Select((cell, column) => Cell("td", column, cell)))}</tr>";
    }

    private static string Cell(string tag, int column, string html)
    {
        string layout = column == 0 ? "text-align:left" : tag == "td" && column < 5 ? "text-align:right;white-space:nowrap" : "text-align:right";
        return $"""<{tag} style="padding:5px 6px;border-bottom:1px solid {Css(Theme.Rule)};{layout}">{html}</{tag}>""";
    }

    private static string Small(string text, string color) => $"""<span style="color:{color};font-size:12px">{HtmlEncode(text)}</span>""";

    private static string Style(TextStyle style) => style switch
    {
        TextStyle.Callout => $"margin:12px 0;padding:8px 10px;background:{Css(Theme.Wash)}",
        TextStyle.Opening => $"margin:12px 0;color:{Navy};font-size:16px",
        TextStyle.Aside => "margin:8px 0;font-size:13px",
        TextStyle.Note => $"margin:8px 0;color:{Grey};font-size:12px",
        _ => "margin:6px 0",
    };

    private static string Css(Color color) => $"#{color.Rgb:x6}";
}
