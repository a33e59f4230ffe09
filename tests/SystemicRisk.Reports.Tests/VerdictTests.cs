using System.Text.RegularExpressions;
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

    [Theory]
    [InlineData(2.5, "is very high by its own history, which goes back only to 2017: the one figure is above its median, and there is an alert on contagion through the network.", "has risen since 2018Q4")]
    [InlineData(1.55, "is high by its own history", "has risen since 2018Q4 in contagion through the network, mainly from default risk.")]
    [InlineData(1.4, "is near its usual level", "has not moved since 2018Q4.")]
    [InlineData(1.05, "is low by its own history, which goes back only to 2017: the one figure is below its median.", "has fallen since 2018Q4")]
    public void The_verdict_gives_level_direction_and_channel(double latest, string level, string direction)
    {
        string verdict = Verdict(Banks([.. History, latest]).Only(result => result.Measure == "nvi"));

        Assert.StartsWith($"Vulnerability {level}", verdict);
        Assert.Contains($"Like for like it {direction}", verdict);
        Assert.EndsWith("The inputs used passed their checks, but 1 figure rests on assumptions for missing data.", verdict);
    }

    [Fact]
    public void Figures_that_disagree_give_no_direction()
    {
        // More capital lowers the contagion index while default risk rises.
        var run = Runs.NodeRows([.. Rows(new(2019, 2), 1.0), .. Rows(new(2019, 3), 2.0, netWorth: 120)]);

        Assert.StartsWith(
            "There is too little comparable history to say whether vulnerability is high or low. Like for like it has no clear direction since 2019Q2, with 1 of 2 figures up and 1 down; "
                + "the most unusual move is a rise in contagion through the network, mainly from default risk.",
            Verdict(run));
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

        Assert.Contains("The inputs are in doubt on one point, set out below; also, the files for 2019Q1 are incomplete", Verdict(run));
        Assert.Contains("Check the inputs. A large firm is gone. The next quarter has four filers.", PrintedReport.Of(run).TextOf(1));
    }

    [Theory]
    [InlineData(NoticeTopic.General, "The checks of the inputs noted one point, set out below", "Check the inputs. A finding.")]
    [InlineData(NoticeTopic.BrokenBooks, "The inputs are in doubt on one point", "Check the inputs. A finding.")]
    [InlineData(NoticeTopic.LargeRestatement, "Some figures differ greatly from those mailed before", "Restated. A finding.")]
    [InlineData(NoticeTopic.Restatement, "The inputs used passed their checks", "Restated. A finding.")]
    [InlineData(NoticeTopic.LikelyMerger, "The inputs used passed their checks", "Breaks. A finding.")]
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

        Assert.StartsWith("No headline figure reaches 2019Q2, so there is no verdict on it. The inputs used passed their checks, but 2 figures are from an earlier quarter", Verdict(run));
    }

    [Fact]
    public void The_page_and_the_email_open_with_the_same_two_or_three_sentences()
    {
        string verdict = Verdict(Runs.Demo);
        string[] email = EmailBody.Create(Runs.Demo).Text.Split("\n\n");

        Assert.InRange(Regex.Count(verdict, @"\.( |$)"), 2, 3);
        Assert.Contains($"Fourth quarter 2014 {verdict}", PrintedReport.Of("demo").TextOf(1));
        Assert.Equal(verdict, email.Skip(1).First(paragraph => !paragraph.StartsWith("SYNTHETIC", StringComparison.Ordinal)));
    }

    [Fact]
    public void There_are_at_most_five_findings_and_five_firms_and_no_trivia()
    {
        var lists = Summary.Rest(new Edition(Runs.Demo, null)).OfType<Findings>().ToList();

        Assert.Equal([5, 5], lists.Select(list => list.Items.Count));
        Assert.All(lists[1].Items, firm => Assert.Matches(@"\(synthetic\): \w.*\.$", $"{firm.Lead} {firm.Text}"));
        Assert.DoesNotContain("mean correlation", EmailBody.Create(Runs.Demo).Text);
    }

    [Theory]
    [InlineData(1.39, 130, "The largest contagion index")]
    [InlineData(0.5, 99, "The NVI fell")]
    public void The_most_unusual_finding_comes_first(double probability, double netWorth, string first)
    {
        // Net worth has gone up and down by 4, and the probability by up to 0.6 points.
        var earlier = History.SelectMany((percent, index) => Rows(new Quarter(2017, 1) + index, percent, netWorth: index % 2 == 0 ? 96 : 100));
        var run = Runs.NodeRows([.. earlier, .. Rows(new(2019, 1), 1.3), .. Rows(new(2019, 2), probability, netWorth)]);

        var findings = TopFindings.Of(new Edition(run, null)).Items;

        Assert.StartsWith(first, findings[0].Text);
        Assert.EndsWith("The move is its largest on record.", findings[0].Text);
    }

    [Fact]
    public void A_large_firm_whose_probability_doubles_is_the_first_to_watch()
    {
        var run = Runs.NodeRows([.. Rows(new(2019, 2), 0.5), .. Rows(new(2019, 3), 0.5).SkipLast(1), "2019-09-30,C,Cedar,400000,300000,40000,0.3,0.012"]);

        var first = FirmsToWatch.Of(new Edition(run, null)).Items[0];

        Assert.Equal("Cedar:", first.Lead);
        Assert.StartsWith("Its mean default probability rose to 1.20%, from 0.50% in 2019Q2.", first.Text);
    }

    private static string Verdict(RunRecord run) => Summary.Opening(new Edition(run, null)).Text;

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
