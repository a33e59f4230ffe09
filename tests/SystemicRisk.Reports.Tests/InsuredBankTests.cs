namespace SystemicRisk.Reports.Tests;

/// <summary>The chapters on a recession and on a run, and the record against failures.</summary>
public class InsuredBankTests
{
    [Fact]
    public void A_hit_is_never_told_without_the_misses_the_false_alarms_and_the_hindsight()
    {
        var report = PrintedReport.Of("demo");
        string text = string.Join(' ', Enumerable.Range(1, report.Pages.Count).Select(report.TextOf));
        double caught = Runs.Demo.Results.Find("early-warning", "failures")!.Value(Runs.Demo.Quarter, "caught", "record:stress")!.Value;

        Assert.Contains($"held on average {100 * caught:0}% of the firms that failed within two years, and missed {100 * (1 - caught):0}%.", text);
        Assert.All(["did not fail", "the record up to 2011 has hindsight", "The largest failures, and where each ranked"], words => Assert.Contains(words, text));
        Assert.Contains("does not cover hedge funds, money funds, borrowers or asset valuations", report.TextOf(1));
    }

    [Fact]
    public void A_scenario_is_printed_with_what_was_asked_and_its_limits()
    {
        var run = Runs.Synthetic(
            new(new(2008, 2)) { First = new(2007, 1), Banks = 15, RatedFirms = 5, ListedFirms = 2, Dealers = 2 },
            """{"clearing": {"draws": 200}, "stress": {"scenarios": {"crash": {"loss_rates": {"residential": 0.3}, "failed_firms": ["9000002"]}}}}""");

        var report = PrintedReport.Of(run.Only(result => result.Measure == "stress"));

        string text = string.Join(' ', Enumerable.Range(1, report.Pages.Count).Select(report.TextOf));
        double below = run.Results.Find("stress")!.Value(run.Quarter, "banks_below_minimum", "scenario:crash")!.Value;
        Assert.Empty(report.Flaws());
        Assert.All(["Residential 30%", $"insured banks, {below} would have capital under 4%", "Defaults among firms would cost", "a direction and no likely size"], words => Assert.Contains(words, text));
    }
}
