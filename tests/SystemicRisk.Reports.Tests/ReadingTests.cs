using SystemicRisk.Analysis;
using SystemicRisk.Reports.Composition;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Sources;
using static SystemicRisk.Analysis.VerdictLevel;
using static SystemicRisk.Reports.Tests.Histories;

namespace SystemicRisk.Reports.Tests;

/// <summary>The rules of the two readings and of alerts, on invented histories.</summary>
public class ReadingTests
{
    private static readonly VariantResult Quiet = FireSales(Around(0.2, 40, 0.85, 0.85));

    [Theory]
    [InlineData(0.85, Low)]
    [InlineData(1.0, Usual)]
    [InlineData(1.15, High)]
    [InlineData(2.1, VeryHigh)]
    public void The_most_dangerous_channel_sets_the_level(double latest, VerdictLevel level)
    {
        var verdict = Verdicts.Of(Run(Recession(Around(0.02, 40, latest)), Quiet, Contagion(Around(0.5, 40, 0.85)), Shares(Around(0.01, 40, 0.1))));

        Assert.Equal((level, Low), (verdict.Vulnerability, verdict.MarketStress));
        Assert.Equal(level >= High, verdict.Text.Contains("The danger lies in banks' exposure to a recession.", StringComparison.Ordinal));
        Assert.Equal(level >= High, verdict.Text.Contains("Market stress is not high. That is no comfort", StringComparison.Ordinal));
    }

    [Fact]
    public void Markets_never_move_vulnerability_nor_balance_sheets_market_stress()
    {
        var random = new Random(26);
        double[] Drawn(double level) => Around(level, random.Next(1, 40), 0.5 + (1.5 * random.NextDouble()));
        HashSet<VerdictLevel> seen = [];
        for (int trial = 0; trial < 60; trial++)
        {
            VariantResult[] books = [Recession(Drawn(0.02)), FireSales(Drawn(0.2))], prices = [Shares(Drawn(0.01)), Of("nvi", "benchmark", "nvi", Drawn(0.02))];
            var both = Verdicts.Of(Run([.. books, .. prices]));

            Assert.Equal((Verdicts.Of(Run(books)).Vulnerability, Verdicts.Of(Run(prices)).MarketStress), (both.Vulnerability, both.MarketStress));
            seen.Add(both.Vulnerability);
        }

        Assert.Superset(new HashSet<VerdictLevel> { Unknown, High, VeryHigh }, seen);
    }

    [Fact]
    public void Two_channels_make_it_very_high_and_two_figures_of_one_channel_do_not()
    {
        var high = Around(0.2, 40, 1.2);

        Assert.Equal(VeryHigh, Verdicts.Of(Run(Recession(high), FireSales(high))).Vulnerability);
        Assert.Equal(High, Verdicts.Of(Run(Of("runs", "benchmark", "loss_share", high), Of("fair-value", "benchmark", "loss_share", high))).Vulnerability);
        Assert.Equal(High, Verdicts.Of(Run(Shares(high), Of("nvi", "merton-pd", "nvi", high))).MarketStress);
    }

    [Fact]
    public void Thin_evidence_is_never_usual_or_low()
    {
        var calm = Around(0.02, 40, 0.85);
        var whole = Run(Recession(calm), Quiet);
        (RunRecord Run, string Why)[] cases =
        [
            (Run(Recession(calm)), "only banks' exposure to a recession can be set against a long history"),
            (Run(Recession(Around(0.02, 19, 0.85)), FireSales(Around(0.2, 19, 0.85))), "go back only to 2015Q2"),
            (Run(Shares(calm)), "no figure from balance sheets for 2019Q4"),
            (whole.Only(result => result.Measure != "runs"), "This is a partial run"),
            (Run(Recession(calm), Quiet, VariantResult.Failed("runs", "benchmark", "A fault.")), "One calculation failed"),
            (Run(Recession(Around(0.02, 40, 1.5), lag: 1), Quiet, Contagion(calm)), "no new figure for banks' exposure to a recession, which last read high"),
        ];

        Assert.Equal(Low, Verdicts.Of(whole).Vulnerability);
        Assert.All(cases, one =>
        {
            var verdict = Verdicts.Of(one.Run);
            Assert.Equal(Unknown, verdict.Vulnerability);
            Assert.StartsWith("Vulnerability cannot be judged.", verdict.Text);
            Assert.Contains(one.Why, verdict.Text);
        });
        Assert.Contains("This is a partial edition", EmailBody.Create(whole, ["stress"]).Text);
        Assert.Equal(High, Verdicts.Of(Run(Recession(Around(0.02, 40, 1.2))).Only(result => result.Measure == "stress")).Vulnerability);
    }

    [Theory]
    [InlineData(0.05, 0, Low, "")]
    [InlineData(0.039, 0.2, Usual, "")]
    [InlineData(0.03, 10, High, "Alder has capital under 4% of assets")]
    [InlineData(-0.001, 0.2, High, "Alder has no capital left")]
    public void A_large_firm_below_the_minimum_needs_no_history(double ratio, double shortfall, VerdictLevel level, string words)
    {
        var verdict = Verdicts.Of(Run(Recession(Around(0.02, 40, 0.85)), Quiet, FairValue((ratio, shortfall))));

        Assert.Equal(level, verdict.Vulnerability);
        Assert.Contains(words, verdict.Text);
    }

    [Fact]
    public void A_record_is_not_high_where_it_is_noise_harmless_or_slight_in_a_short_history()
    {
        double[] creeping = [.. Enumerable.Range(0, 40).Select(index => 0.02 * (1 + (0.001 * index)))];

        Assert.Equal(Usual, Verdicts.Of(Run(Recession(creeping), Quiet)).Vulnerability);
        Assert.All(Headlines.Of(Run(Recession(creeping))), headline => Assert.Null(headline.Alert));
        Assert.Equal(Usual, Verdicts.Of(Run(Recession(Around(0.001, 40, 3)), Quiet)).Vulnerability);
        Assert.Equal([Unknown, High], new[] { 1.15, 1.3 }.Select(latest => Verdicts.Of(Run(Recession(Around(0.02, 12, latest)))).Vulnerability));
    }

    [Fact]
    public void A_high_figure_stays_high_until_it_has_clearly_come_down()
    {
        VerdictLevel After(double before) => Verdicts.Of(Run(Recession(Around(0.02, 60, before, 1.085)), Quiet)).Vulnerability;

        Assert.Equal((Usual, High), (After(1), After(1.2)));
    }

    [Theory]
    [InlineData(new[] { 1.0, 1, 1, 1, 0.97 }, "None of its figures has moved much since 2019Q3.", "a year ago")]
    [InlineData(new[] { 1.0, 1, 1, 1, 0.6 }, "Since 2019Q3 there has been a marked fall in banks' exposure to a recession.", "None of its")]
    [InlineData(new[] { 1.0, 1.3, 1.6, 1.9, 1.85 }, "The figures on banks' exposure to a recession are well above those of a year ago.", "marked fall")]
    public void A_move_counts_only_if_it_is_large_for_the_figure(double[] last, string said, string unsaid)
    {
        string text = Verdicts.Of(Run(Recession(Around(0.02, 40, last)), FireSales(Around(0.2, 40, 1, 1, 1, 1, 1)))).Text;

        Assert.Contains(said, text);
        Assert.DoesNotContain(unsaid, text);
    }

    [Theory]
    [InlineData(0.05, 0, 1, "This alert is new.", true)]
    [InlineData(0.03, 1, 2, "This alert has stood since 2019Q3, and is worsening.", true)]
    [InlineData(0.03, 2, 1, "This alert has stood since 2019Q3.", false)]
    public void An_alert_has_an_age_and_leads_only_if_new_or_worsening(double ratioBefore, double before, double now, string age, bool leads)
    {
        var run = Run(FairValue((0.05, 0), (ratioBefore, before), (0.03, now)));

        var (headline, mail) = (Headlines.Of(run).Single(), EmailBody.Create(run));

        Assert.EndsWith(age, headline.Alert);
        Assert.Equal((leads, leads), (headline.AlertLeads, mail.Subject.Contains("1 alert", StringComparison.Ordinal)));
        Assert.Equal(leads, mail.Text.IndexOf(age, StringComparison.Ordinal) < mail.Text.IndexOf("FIRMS TO WATCH", StringComparison.Ordinal));
    }

    [Fact]
    public void The_record_judges_each_quarter_without_later_values()
    {
        double[] values = [.. Around(0.02, 30, 1.3, 1.4), .. Around(0.05, 10), .. Around(0.02, 20)];
        var edition = new Edition(Run(Recession(values), FireSales(Around(0.2, 60))), null);

        var record = edition.Record(Gauge.Vulnerability).ToList();

        // A run that ends in a quarter cannot know more. The histories are moved so that it is their last.
        var asThen = Enumerable.Range(1, 60).Select(count => Verdicts.Of(Run(Recession(values[..count]), FireSales(Around(0.2, 60)[..count]))).Vulnerability).ToList();
        Assert.Equal(asThen, record.Select(past => past.Judgement.Level));
        Assert.Contains($"read high in {asThen.Count(level => level >= High)} of the 60 quarters since 2005Q1", Summary.Note(edition));
        Assert.Equal(60, Overview.Of(edition).Elements.OfType<Strip>().Single().Rows.Single().Cells.Count);
    }

    [Fact]
    public void A_revision_says_that_a_reading_changed()
    {
        var mail = EmailBody.Create(Run(Recession(Around(0.02, 40, 1.2)), Quiet), revision: new(Run(Recession(Around(0.02, 40, 1)), Quiet), []));

        Assert.Contains("2019Q4: vulnerability high", mail.Subject);
        Assert.Contains("Vulnerability now reads high; it read usual.", mail.Text);
    }

    [Fact]
    public void What_to_supply_is_left_to_the_appendix()
    {
        const string Text = "banks.csv: it lacks Alder. Supply the whole file. After a merger add the quarter to checks.complete_quarters.";
        var run = Run(Quiet) with { Notices = [new(NoticeKind.DataQuality, Text, [Last]) { Topic = NoticeTopic.UnexplainedExit }] };

        Assert.Contains("Check the inputs. banks.csv: it lacks Alder.\n", EmailBody.Create(run).Text);
        Assert.Contains("checks.complete_quarters", PrintedReport.Of(run).Text);
    }
}
