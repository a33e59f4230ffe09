using SystemicRisk.Analysis;
using SystemicRisk.Reports.Composition;
using SystemicRisk.Reports.Content;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Tests;

/// <summary>Page one's opening, its findings and its firms, against the rules that the manual states.</summary>
public class VerdictTests
{
    /// <summary>Eight quarters of default probabilities, in percent.</summary>
    private static readonly double[] History = [1.0, 1.3, 1.2, 1.6, 1.5, 1.1, 1.7, 1.4];

    [Fact]
    public void Default_probabilities_show_as_market_stress_with_their_cause()
    {
        string verdict = Verdict(Banks([.. History, 2.5]));

        Assert.StartsWith("Vulnerability cannot be judged.", verdict);
        Assert.Contains("Market stress is high. It shows in default probabilities. The reading was not high in 2018Q4.", verdict);
        Assert.Contains("Since 2018Q4 there has been a marked rise in contagion through the network. It came mainly from default risk.", verdict);
        Assert.EndsWith("The inputs used passed their checks. One figure rests on assumptions for missing data.", verdict);
    }

    [Fact]
    public void Doubts_and_an_incomplete_later_quarter_are_in_the_verdict_and_on_the_page()
    {
        var run = Banks(History);
        run = run with
        {
            Notices =
            [
                new(NoticeKind.DataQuality, "The next quarter has four filers.", [run.Quarter + 1]) { Topic = NoticeTopic.IncompleteQuarter },
                new(NoticeKind.DataQuality, "A large firm is gone.", [run.Quarter]) { Topic = NoticeTopic.UnexplainedExit },
            ],
        };

        Assert.Contains("The inputs are in doubt on one point, set out below. The files for 2019Q1 are incomplete", Verdict(run));
        Assert.Contains("Check the inputs. A large firm is gone. The next quarter has four filers.", PrintedReport.Of(run).TextOf(1));
    }

    [Theory]
    [InlineData(NoticeTopic.General, "The checks of the inputs noted one point, set out below", "Check the inputs. A finding.")]
    [InlineData(NoticeTopic.BrokenBooks, "The inputs are in doubt on one point", "Check the inputs. A finding.")]
    [InlineData(NoticeTopic.LargeRestatement, "Some figures differ greatly from those mailed before", "Restated. A finding.")]
    [InlineData(NoticeTopic.Restatement, "The inputs used passed their checks", "Restated. A finding.")]
    [InlineData(NoticeTopic.LikelyMerger, "The inputs used passed their checks", "Changes in firms and sources. A finding.")]
    public void The_inputs_are_said_to_have_passed_only_where_nothing_is_to_be_checked(NoticeTopic topic, string verdict, string beneath)
    {
        var run = Banks(History);
        string mail = EmailBody.Create(run with { Notices = [new(NoticeKind.DataQuality, "A finding.", [run.Quarter]) { Topic = topic }] }).Text.ReplaceLineEndings(" ");

        Assert.Contains(verdict, mail);
        Assert.Contains(beneath, mail);
        Assert.Equal(verdict.Contains("passed", StringComparison.Ordinal), mail.Contains("passed their checks", StringComparison.Ordinal));
    }

    [Fact]
    public void A_figure_from_an_earlier_quarter_gives_no_verdict()
    {
        var run = Banks(History) with { Quarter = new(2019, 2) };

        Assert.StartsWith("No headline figure reaches 2019Q2, so there is no verdict on it. The inputs used passed their checks. 2 figures are from an earlier quarter", Verdict(run));
    }

    [Fact]
    public void The_page_and_the_email_open_with_the_same_plain_sentences()
    {
        string verdict = Verdict(Runs.Demo);

        Assert.Empty(PlainWords.Faults(Runs.Demo));
        Assert.Contains($"Fourth quarter 2014 {verdict}", PrintedReport.Of("demo").TextOf(1));
        Assert.Contains($"are invented {verdict}", EmailBody.Create(Runs.Demo).Text.Replace("\n\n", " "));
    }

    [Fact]
    public void There_are_at_most_five_findings_and_five_firms_and_no_trivia()
    {
        var lists = Summary.Rest(new Edition(Runs.Demo, null)).OfType<Findings>().ToList();

        Assert.All(lists, list => Assert.InRange(list.Items.Count, 1, 5));
        Assert.All(lists[^1].Items, firm => Assert.Matches(@"\(synthetic\): \w.*\.$", $"{firm.Lead} {firm.Text}"));
        Assert.DoesNotContain("mean correlation", EmailBody.Create(Runs.Demo).Text);
    }

    [Theory]
    [InlineData(1.39, 130, "The failure of Alder")]
    [InlineData(0.5, 99, "Contagion could add")]
    public void The_most_unusual_finding_comes_first(double probability, double netWorth, string first)
    {
        // Net worth has gone up and down by 4, and the probability by up to 0.6 points.
        var earlier = History.SelectMany((percent, index) => Rows(new Quarter(2017, 1) + index, percent, netWorth: index % 2 == 0 ? 96 : 100));
        var run = Runs.NodeRows([.. earlier, .. Rows(new(2019, 1), 1.3), .. Rows(new(2019, 2), probability, netWorth)]);

        var findings = TopFindings.Of(new Edition(run, null)).Items;

        Assert.StartsWith(first, findings[0].Text);
        Assert.Contains("That is its largest move since the data begin in 2017.", findings[0].Text);
    }

    [Fact]
    public void A_large_firm_whose_probability_doubles_is_the_first_to_watch()
    {
        var run = Runs.NodeRows([.. Rows(new(2019, 2), 0.5), .. Rows(new(2019, 3), 0.5).SkipLast(1), "2019-09-30,C,Cedar,400000,300000,40000,0.3,0.012"]);

        var first = FirmsToWatch.Of(new Edition(run, null)).Items[0];

        Assert.Equal("Cedar:", first.Lead);
        Assert.StartsWith("Its default probability rose to 1.20%, from 0.50% in 2019Q2.", first.Text);
    }

    [Fact]
    public void Being_the_largest_is_no_reason_to_be_watched() => Assert.Empty(FirmsToWatch.Of(new Edition(Banks(History), null)).Items);

    private static string Verdict(RunRecord run) => Verdicts.Of(run).Text;

    private static RunRecord Banks(double[] percents) => Runs.NodeRows(percents.SelectMany((percent, index) => Rows(new Quarter(2017, 1) + index, percent)));

    /// <summary>The books grow by a trifle each quarter, as they would be in doubt if they stood still.</summary>
    private static string[] Rows(Quarter quarter, double percent, double netWorth = 100)
    {
        double grown = 1 + (1e-9 * quarter.Index);
        return
        [
            $"{quarter.LastDay:O},A,Alder,{1e6 * grown},800000,{1000 * netWorth * grown},0.5,{percent / 100}",
            $"{quarter.LastDay:O},B,Birch,{5e5 * grown},400000,{5e4 * grown},0.4,{percent / 100}",
            $"{quarter.LastDay:O},C,Cedar,{4e5 * grown},300000,{4e4 * grown},0.3,{percent / 100}",
        ];
    }
}
