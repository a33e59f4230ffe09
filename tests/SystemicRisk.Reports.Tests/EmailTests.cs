using System.Net;
using System.Text.RegularExpressions;

namespace SystemicRisk.Reports.Tests;

public class EmailTests
{
    [Fact]
    public void Both_bodies_carry_page_ones_figures_and_the_synthetic_mark()
    {
        var email = EmailBody.Create(Runs.Demo);
        string html = WebUtility.HtmlDecode(Regex.Replace(email.Html, "(<[^>]*>)+", " "));
        var headlines = Headlines.Of(Runs.Demo);

        Assert.Equal(11, headlines.Count);
        Assert.All(headlines, headline =>
        {
            string row = Regex.Match(email.Text, $@"{Regex.Escape(headline.Label)}( †)?: (.*?)( ALERT)?\n.*\n.*quarter: (.*)\n.*year: (.*)\n.*change: (.*) on ") is { Success: true } match
                ? $"{match.Groups[2]} {match.Groups[6]} {match.Groups[4]} {match.Groups[5]}"
                : "absent";
            Assert.Contains(row, PrintedReport.Of("demo").TextOf(1));
            Assert.Contains(row, Regex.Replace(html, @" ALERT| on (\w+ \d{4}|\d{4}Q\d)", ""));
        });
        Assert.All([email.Subject, email.Text, html], text => Assert.Contains("SYNTHETIC", text));
        Assert.All([email.Text, html], text => Assert.Contains("is an upper bound", text));
        Assert.DoesNotMatch("src=|href=|url\\(", email.Html);
    }

    [Fact]
    public void A_revision_says_which_figures_moved_and_why()
    {
        var before = Runs.Nodes(["First", "Second", "Third"], "2019Q3");
        var after = Runs.Nodes(["First", "Second", "Third"], "2019Q2", "2019Q3");

        var email = EmailBody.Create(after, revision: new(before, ["nodes.csv"]));

        Assert.StartsWith("Revised: ", email.Subject);
        Assert.Contains($"This replaces run {before.Id}. New or changed input: nodes.csv.", email.Text);
        Assert.Contains("Network Vulnerability Index is now 1.00%; it was 0.80%.", email.Text);
        Assert.Contains("No headline figure moved.", EmailBody.Create(before, revision: new(before, [])).Text);
    }
}
