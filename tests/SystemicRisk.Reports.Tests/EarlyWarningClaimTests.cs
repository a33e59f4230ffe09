using System.Text.RegularExpressions;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Reports.Tests;

/// <summary>On US firms from 2002 to 2019, where the plain tests and the unsigned fits flatter the measures.</summary>
public class EarlyWarningClaimTests
{
    private static string Text => PrintedReport.Of("us-2019").Text;

    [SharedFact]
    public void A_forecaster_with_the_wrong_sign_is_neither_counted_nor_the_best()
    {
        Assert.Contains("2 of 26 measures warned", Text);
        Assert.Contains("The best of those is “Out.plus-weighted book capital ratio”", Text);
        Assert.Contains("leaves out 7 that beat history with the wrong sign", Text);
    }

    [SharedFact]
    public void Leads_are_counted_by_the_bootstrap()
    {
        var match = Regex.Match(Text, @"in (\d+) of 208 Granger tests, where chance alone would give about (\d+)");

        Assert.InRange(int.Parse(match.Groups[1].Value), 10, 30);
        Assert.InRange(int.Parse(match.Groups[2].Value), 4, 14);
        Assert.Matches(@"plain F test rejects (2[5-9]|3\d)% of the time", Text);
    }

    [SharedFact]
    public void The_networks_degree_is_set_against_what_drifting_series_give() => Assert.Matches(@"Chance alone would give about 1\d% on series like these", Text);

    [SharedFact]
    public void Only_a_response_that_keeps_growing_carries_a_warning()
    {
        var crisis = Runs.Shared(["us-2019/equity.csv", "us-2019/market.csv", "us-2019/2026-01-MD.csv"], ["market", "early-warning"], quarter: "2008Q3");

        Assert.Contains("The response keeps growing", PrintedReport.Of(crisis).Text);
        Assert.DoesNotContain("The response keeps growing", Text);
    }
}
