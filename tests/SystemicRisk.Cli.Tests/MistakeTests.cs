using SystemicRisk.Benchmarks.Mistakes;
using SystemicRisk.Sources;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Cli.Tests;

/// <summary>A quick part of the benchmark <c>mistakes</c>.</summary>
public class MistakeTests
{
    [Fact]
    public void Of_the_demos_mistakes_that_move_a_headline_nine_in_ten_are_held()
    {
        using var folder = new Workspace();
        var demo = DataSet.Demo(folder["drops"], new(new(2014, 3)) { First = new(2011, 1), Banks = 24, RatedFirms = 25, ListedFirms = 10, Dealers = 10, UnusedColumns = 0 });
        AssertStopped([.. new Scene(demo, new(2014, 3), new(2014, 2)).Trials(seed: 1)], leastMoved: 12);
    }

    [SharedFact]
    public void So_are_those_in_real_holdings() =>
        AssertStopped([.. new Scene(DataSet.Real("banks-2001-2015"), new(2003, 2), new(2003, 1)).Trials(seed: 1)], leastMoved: 4);

    /// <summary>One merge gives the doubts of every quarter, but for staleness and the headlines' own moves.</summary>
    [SharedTheory]
    [InlineData("us-2019", "2019Q4", 68)]
    [InlineData("us-2021-2025", "2025Q3", 18)]
    [InlineData("banks-2001-2015", "2015Q3", 59)]
    public void At_most_one_sound_quarter_in_twenty_is_doubted_and_none_of_the_crisis(string name, string last, int quarters)
    {
        var notices = Dataset.Merge(DataSet.Real(name).Files.Select(file => file.Drop), Quarter.Parse(last)).Notices;
        List<Notice> doubts = [.. notices.Where(notice => notice.IsDoubt && notice.Topic != NoticeTopic.UnexplainedExit)];

        Assert.All(doubts, doubt => Assert.NotEmpty(doubt.Periods));
        Assert.InRange(doubts.SelectMany(doubt => doubt.Periods).Distinct().Count(), 0, quarters / 20);
        Assert.DoesNotContain(doubts.SelectMany(doubt => doubt.Periods), period => period.Quarter >= new Quarter(2007, 3) && period.Quarter <= new Quarter(2009, 1));
    }

    [SharedFact]
    public void Real_mergers_are_named_and_a_real_failure_is_taken_for_none()
    {
        static List<string> Mergers(string name) =>
            [.. Dataset.Merge(DataSet.Real(name).Files.Select(file => file.Drop)).Notices.Where(notice => notice.Topic == NoticeTopic.LikelyMerger).Select(notice => $"{notice}")];

        Assert.Contains(Mergers("banks-2001-2015"), merger => merger.StartsWith("2009Q4: NATIONAL CITY BANK has likely merged into PNC BANK", StringComparison.Ordinal));
        Assert.DoesNotContain(Mergers("us-2021-2025"), merger => merger.Contains("SVB", StringComparison.Ordinal));
    }

    private static void AssertStopped(List<Trial> trials, int leastMoved)
    {
        var moved = trials.FindAll(trial => trial.Moved is not null);
        var missed = moved.FindAll(trial => trial.Fate == Fate.Passed);
        Assert.InRange(moved.Count, leastMoved, int.MaxValue);
        Assert.True(missed.Count * 10 <= moved.Count, string.Join('\n', missed));
    }
}
