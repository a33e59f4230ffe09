using SystemicRisk.Analysis;
using static SystemicRisk.Sources.Tests.Toy;

namespace SystemicRisk.Sources.Tests;

public class CompletenessTests
{
    private const string March = "2019-03-31", June = "2019-06-30", September = "2019-09-30";

    private static readonly Quarter Q1 = new(2019, 1), Q2 = new(2019, 2), Q3 = new(2019, 3);
    private static readonly double[] Percent = [0.3, 0.4, 0.5, 0.6, 0.8, 1.0];

    [Fact]
    public void AnIncompleteQuarterIsAGapAndTheNextIsHeldAgainstTheLastCompleteOne()
    {
        var data = Files.Data(Filings(March, Banks), Filings(June, Banks.With(2, Gone)), Filings(September, Banks));

        Assert.Equal([Q1, Q3], data.Y9c.Keys);
        Assert.Equal(
            new(InputKind.Y9c, Q2, "The FR Y-9C filings of 2019Q2 are incomplete: they lack 1 of the 6 firms of 2019Q1, which held 28% of the assets: BANK 2 (2)."),
            data.Incomplete.Select(gap => (gap.Kind, gap.Quarter, gap.Cause)).Single());
        Assert.DoesNotContain(data.Doubts(), doubt => doubt.AppliesTo(Q3));
    }

    [Theory]
    [InlineData(InputKind.Y9c)]
    [InlineData(InputKind.Edf)]
    [InlineData(InputKind.Equity)]
    public void ItIsNotTheDefaultQuarterAndIsRefusedByName(InputKind kind)
    {
        double[] Of(InputKind own, double[] values) => own == kind ? values[..1] : values;
        string[] files =
        [
            Filings(June, Banks), Edfs(June, Percent), Prices(June, Banks),
            Filings(September, Of(InputKind.Y9c, Banks)), Edfs(September, Of(InputKind.Edf, Percent)), Prices(September, Of(InputKind.Equity, Banks)),
        ];
        List<ParsedDrop> drops = [.. files.Select((text, index) => Files.Read(text, $"{index}.csv"))];

        var run = RunRecord.From(RunContext.Create(drops), ResultSet.Empty);
        Assert.Equal(Q2, run.Quarter);
        Assert.Empty(run.Doubts);
        Assert.EndsWith("That quarter is not reported.", run.IncompleteQuarters.Single().Text);

        Assert.StartsWith($"The {kind.Title()} of 2019Q3 are incomplete", Assert.Throws<SettingsException>(() => RunContext.Create(drops, null, Q3)).Cause);
        foreach (string waiver in new[] { """{"checks": {"complete_quarters": ["2019Q3"]}}""", """{"checks": {"missing_share": 0.9}}""" })
        {
            Assert.Equal(Q3, RunContext.Create(drops, Settings.Load(waiver)).Quarter);
        }
    }

    [Fact]
    public void ARiseOfTheThresholdForFilingIsNoGapAndNoDoubt()
    {
        // Two of every three small filers leave, from all over the file.
        double[] before = [.. Enumerable.Range(0, 20).Select(firm => 500.0 + firm), .. Enumerable.Range(0, 300).Select(firm => 1 + (firm / 1000.0))];
        double[] after = [.. before.Select((assets, firm) => firm < 20 || firm % 3 == 0 ? assets : Gone)];
        Assert.Empty(Files.Data(Filings(June, before), Filings(September, after)).Notices);

        var cut = Files.Data(Filings(June, before), Filings(September, before[..^5])).Doubts().Single();
        Assert.Equal("The FR Y-9C filings of 2019Q3 lack the last 5 firms of 2019Q2, as a file that was cut short would.", cut.Text);
    }

    [Fact]
    public void AQuarterMoreThanAYearOnIsNoGapButADoubtIfTheSystemHasHalved()
    {
        var data = Files.Data(Filings("2018-06-30", Banks), Filings(September, Banks[..1]));
        Assert.Empty(data.Incomplete);
        Assert.Contains("with 38% of the assets that the 6 of 2018Q2 had", data.Doubts().Single().Text);
    }

    [Fact]
    public void ASeriesThatIsLeftBehindIsADoubt()
    {
        const string All = "date,FL794090005.Q|2019:Q2,100000000|2019:Q3,100000000";
        Assert.EndsWith("but not for series 664090005.", Files.Data(All, "date,FL664090005.Q|2019:Q2,3000000").Doubts().Single().Text);
        Assert.StartsWith("The market index stops on 2019-08-30", Files.Data(Prices(September, Banks), "date,market_index|2019-08-30,100").Doubts().Single().Text);
    }

    [Fact]
    public void AFileCutInItsLastMonthIsIncomplete() => Assert.Equal(
        (InputKind.Edf, Q3),
        Files.Data(Joined(Edfs("2019-05-31", Percent), Edfs(June, Percent), Edfs("2019-08-31", Percent), Edfs(September, Percent[..3])))
            .Incomplete.Select(gap => (gap.Kind, gap.Quarter)).Single());

    [Fact]
    public void ALargeFirmThatVanishesOrLosesItsEdfIsADoubt()
    {
        var data = Files.Data(Filings(June, Banks), Filings(September, Banks.With(4, Gone)), Edfs(June, Percent), Edfs(September, Percent.With(4, Gone).With(5, Gone)));
        Assert.Equal(
            [
                "2019Q3: Among the 20 largest firms of 2019Q2, gone from the FR Y-9C filings: BANK 4 (4). No input says why.",
                "2019Q3: Among the 20 largest firms of 2019Q2, no longer linked to an EDF: BANK 5 (5).",
            ],
            data.Doubts().Select(notice => notice.ToString()));
    }

    [Theory]
    [InlineData("rssd,bankruptcy_date|1,2019-08-15", "bankrupt on 2019-08-15")]
    [InlineData("rssd,bankruptcy_date|1,2019-10-20", "bankrupt on 2019-10-20")]
    [InlineData("repdte,fed_rssd,rssdhcr|20190630,71,1|20190930,71,2", "its banks have had other owners since 2019Q3")]
    public void AnExitThatTheInputsExplainIsNeitherAGapNorADoubt(string explanation, string words)
    {
        var data = Files.Data(Filings(June, Banks), Filings(September, Banks.With(1, Gone)), explanation);
        Assert.Equal(Q3, data.DefaultQuarter);
        Assert.Empty(data.Doubts());
        Assert.EndsWith($"BANK 1 (1), {words}.", data.Notices.Single(notice => notice.Topic == NoticeTopic.FirmExit).Text);
    }

    [Fact]
    public void ABankruptcyLongAfterExplainsNothing() =>
        Assert.Single(Files.Data(Filings(June, Banks), Filings(September, Banks.With(1, Gone)), "rssd,bankruptcy_date|1,2021-01-01").Incomplete);
}
