using SystemicRisk.Analysis;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Reports.Tests;

/// <summary>Reports on public filings and share prices, without a vendor's default probabilities.</summary>
public class PublicDataTests
{
    private const string Recent = "us-2021-2025";

    [SharedTheory]
    [InlineData("2022Q3", "−0.8%")]
    [InlineData("2022Q4", "−0.1%")]
    public void Page_one_names_SVB_before_it_failed(string quarter, string ratio)
    {
        var run = Runs.Shared(Filings(), ["fair-value", "contagion"], quarter: quarter);

        var report = PrintedReport.Of(run);

        Assert.Matches("Vulnerability is high.*SVB Financial Group.* no capital left", Verdicts.Of(run).Text);
        Assert.Contains($"SVB Financial Group: With securities at market value its capital is {ratio} of assets", report.TextOf(1));
        Assert.Contains("no evidence of foresight", report.Text);
        Assert.Empty(report.Flaws());
    }

    [SharedFact]
    public void The_alert_counts_the_losses_on_securities_that_were_moved_to_held_to_maturity()
    {
        string? alert = Assert.Single(Headlines.Of(Runs.Shared(Filings(), ["fair-value"], quarter: "2022Q4"))).Alert;

        Assert.All(["Schwab Corporation (0.1%)", "U.S. Bancorp (3.8%)", "Truist Financial Corporation (3.9%)"], firm => Assert.Contains(firm, alert));
    }

    [SharedFact]
    public void No_large_firm_is_below_the_minimum_before_rates_rise()
    {
        var run = Runs.Shared(Filings(), ["fair-value"], quarter: "2021Q2");

        Assert.Null(Assert.Single(Headlines.Of(run)).Alert);
        Assert.Contains("which is a net gain", PrintedReport.Of(run).TextOf(1));
    }

    [SharedFact]
    public void Seven_measures_have_a_current_figure()
    {
        var run = Runs.Named(Recent);

        var current = Headlines.Of(run).Where(headline => headline.Period.Quarter == run.Quarter).ToList();

        Assert.Equal(["nvi", "contagion", "fire-sale", "fair-value", "stress", "merton", "market"], current.Select(headline => headline.Measure).Distinct());
        Assert.Contains(current, headline => headline.Metric == "multiplier");
        Assert.Contains("Estimated from share prices", PrintedReport.Of(Recent).TextOf(1));
        Assert.Empty(PrintedReport.Of(Recent).Flaws());
    }

    [Fact]
    public void The_multiplier_is_a_headline_only_without_the_index() => Assert.DoesNotContain(Headlines.Of(Runs.Demo), headline => headline.Metric == "multiplier");

    [Fact]
    public void Page_one_holds_both_stand_ins_and_an_alert_on_many_firms()
    {
        var run = Runs.Synthetic(new(new(2008, 4)) { Banks = 30, RatedFirms = 30, ListedFirms = 8, Dealers = 8 }, """{"fair-value": {"minimum_ratio": 0.5}, "clearing": {"draws": 2000}}""")
            .Only(result => result.Measure is not ("nvi" or "granger" or "early-warning") || result.Key is "nvi:merton-pd" or "granger:merton-dd");

        var report = PrintedReport.Of(run);

        Assert.Empty(report.Flaws());
        Assert.All(["Estimated from share prices", "Network multiplier", "large firms have capital under 50% of assets"], text => Assert.Contains(text, report.TextOf(1)));
    }

    [Fact]
    public void Distances_to_default_stand_in_for_EDFs()
    {
        var run = Runs.Demo.Only(result => result.Key == "granger:merton-dd");

        var report = PrintedReport.Of(run);

        Assert.Equal("dgc", Assert.Single(Headlines.Of(run)).Metric);
        Assert.Contains("Estimated from share prices", report.TextOf(1));
        Assert.Empty(report.Flaws());
    }

    [SharedFact]
    public void An_appendix_sets_a_real_filing_beside_the_published_figures()
    {
        var report = PrintedReport.Of("y9c-2016q4");

        Assert.Contains("All 3 of the banks' figures for 2016Q4 are within 2% of the published ones.", report.Text);
        Assert.Contains(report.Table("The banks")!, line => line.Text.EndsWith("Outside assets 2016Q4 $1,683.0 bn $1,682.6 bn 0.0%", StringComparison.Ordinal));
        Assert.Contains(report.Table("The index and its factors, 2016Q4")!, line => line.Text.EndsWith(" 1.52%", StringComparison.Ordinal));
    }

    /// <summary>JPMorgan's published outside assets are 511.3 billion in 2002Q1 and 1,682.6 in 2016Q4.</summary>
    [Fact]
    public void The_appendix_shows_the_widest_gap_of_a_history()
    {
        var run = Runs.NodeRows(["2002-03-31,1039502,JPMorgan,712000,511327,46725,0.6342,0.01", "2016-12-31,1039502,JPMorgan,2490000,1850823,254000,0.537,0.01"]);

        var report = PrintedReport.Of(run);

        Assert.Contains("1 is more than 2% from the published ones", report.Text);
        Assert.Contains(report.Table("The banks")!, line => line.Text.EndsWith("2016Q4 $1,850.8 bn $1,682.6 bn 10.0% 1 of 2", StringComparison.Ordinal));
        Assert.Empty(report.Flaws());
    }

    [Fact]
    public void Invented_firms_have_no_such_appendix() => Assert.DoesNotContain("beside the published series", PrintedReport.Of("demo").Text);

    private static IEnumerable<string> Filings() =>
        Directory.GetFiles(SharedData.PathOf($"data/{Recent}/y9c")).Order().Select(path => $"{Recent}/y9c/{Path.GetFileName(path)}");
}
