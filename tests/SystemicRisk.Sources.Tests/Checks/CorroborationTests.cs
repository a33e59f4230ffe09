using SystemicRisk.Analysis;
using static SystemicRisk.Sources.Tests.Toy;

namespace SystemicRisk.Sources.Tests;

/// <summary>Each mistake beside the true event that looks most like it.</summary>
public class CorroborationTests
{
    private const string June = "2019-06-30", September = "2019-09-30";

    private static readonly Quarter Q3 = new(2019, 3);
    private static readonly double[] Percent = [0.3, 0.4, 0.5, 0.6, 0.8, 1.0];
    private static readonly double[] Dozen = [.. Enumerable.Range(1, 12).Select(firm => 0.2 * firm)];
    private static readonly DateOnly[] Days = [.. Enumerable.Range(0, 183).Select(new DateOnly(2019, 4, 1).AddDays).Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday))];
    private static readonly DateOnly Event = new(2019, 8, 15);

    [Fact]
    public void ADoubtNamesTheFileItsOwnColumnTheFirmTheDatesAndWhatWouldSettleIt()
    {
        var doubt = Files.Data(Daily("edf_pct", (firm, day) => firm == 2 && day >= Event ? 40 : 1), Shares((_, _) => 1)).Doubts().Single();
        Assert.Matches(
            @"^2019Q3: 1\.csv, column edf_pct: between 2019-08-14 and 2019-08-15 it moves the default probability of F2 from 0\.\d+% to \d+%, and no other source shows that\. Check those rows",
            doubt.ToString());
        Assert.Equal((NoticeTopic.UnwitnessedMove, "F2", "1.csv"), (doubt.Topic, doubt.Firms.Single().Key, doubt.Tables.Single()));
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(0.4, false)]
    public void OneFirmsProbabilityMaySoarOnlyIfItsSharesFall(double shares, bool isDoubted) => Assert.Equal(
        isDoubted,
        Files.Data(Daily("edf", (firm, day) => firm == 2 && day >= Event ? 10 : 1), Shares((firm, day) => firm == 2 && day >= Event ? shares : 1)).Doubts().Count > 0);

    [Fact]
    public void AllProbabilitiesMayQuadrupleOverWeeksButNotOvernight()
    {
        Assert.Empty(Files.Data(Daily("edf", (_, day) => Math.Pow(4, Math.Clamp((day.DayNumber - Event.DayNumber) / 20.0, 0, 1)))).Doubts());
        Assert.Contains("of 6 of 6 firms at once", Files.Data(Daily("edf", (_, day) => day >= Event ? 4 : 1)).Doubts().Single().Text);
        Assert.Contains("of 3 of 6 firms at once", Files.Data(Daily("edf", (firm, day) => firm > 3 && day >= Event ? 2 : 1)).Doubts().Single().Text);
    }

    [Theory]
    [InlineData(2, null, false)]
    [InlineData(3, null, true)]
    [InlineData(2, 1.0, true)]
    [InlineData(2, 0.85, false)]
    public void MonthlyProbabilitiesMayDoubleIfSharesFallOrThereAreNoneToAsk(double factor, double? shares, bool isDoubted)
    {
        const string August = "2019-08-31";
        string[] prices = shares is { } move ? [Joined(Prices(August, Banks), Prices(September, Banks.Times(move)))] : [];
        Assert.Equal(isDoubted, Files.Data([Joined(Edfs(August, Percent), Edfs(September, Percent.Times(factor))), .. prices]).Doubts().Count > 0);
    }

    [Theory]
    [InlineData(0.5, 1, 400, true)]
    [InlineData(0.66, 1, 400, true)]
    [InlineData(0.01, 0.01, 3, true)]
    [InlineData(0.66, 0.66, 400, false)]
    public void ASplitOrAMisplacedPointIsADoubtAndABadDayIsNot(double price, double value, int days, bool isDoubted)
    {
        Func<int, DateOnly, double> Scaled(double factor) => (firm, day) => firm == 1 && day >= Event && day < Event.AddDays(days) ? factor : 1;
        Assert.Equal(isDoubted ? ["F1"] : [], Files.Data(Shares(Scaled(price), Scaled(value))).Doubts().SelectMany(doubt => doubt.Firms).Select(firm => firm.Key));
    }

    [Theory]
    [InlineData(0.7, false)]
    [InlineData(1, true)]
    public void AllSharesMayCrashOnlyWithTheMarket(double index, bool isDoubted)
    {
        string market = "date,market_index" + string.Concat(Days.Select(day => $"|{day:O},{(3000 + day.DayOfYear) * (day >= Event ? index : 1)}"));
        Assert.Equal(isDoubted, Files.Data(Shares((_, day) => day >= Event ? 0.7 : 1), market).Doubts().Count > 0);
    }

    [Theory]
    [InlineData("frozen")]
    [InlineData("pasted")]
    public void FiguresThatWereGivenForAnEarlierDateAreStale(string how)
    {
        int turn = Array.IndexOf(Days, new(2019, 7, 1));
        string file = "date,ticker,edf" + string.Concat(
            from day in Days.Index()
            from firm in Enumerable.Range(1, 6)
            let source = day.Index < turn ? day.Index : how == "frozen" ? turn - 1 : Math.Min(day.Index - turn, turn - 3)
            select $"|{day.Item:O},F{firm},{Percent[firm - 1] * Wobble(firm, source)}");
        Assert.Equal(NoticeTopic.RepeatedData, Files.Data(file).Doubts().Single().Topic);
    }

    [Fact]
    public void ProbabilitiesAtTheirFloorAreNotStale() =>
        Assert.Empty(Files.Data("date,ticker,edf" + string.Concat(from day in Days from firm in "ABCD" select $"|{day:O},{firm},0.01")).Doubts());

    [Fact]
    public void MonthlyFiguresThatAreCarriedForwardAreNeitherStaleNorSudden() => Assert.Empty(Files.Data(
        "date,ticker,edf" + string.Concat(from day in Days from firm in Enumerable.Range(1, 6) select $"|{day:O},F{firm},{Percent[firm - 1] * Math.Pow(1.5, day.Month - 4)}")).Doubts());

    [Fact]
    public void FilingsThatAreDatedAnewAreStale() => Assert.StartsWith(
        "2.csv, column BHCK2170: for 2019-09-30 it gives the total assets of 6 of 6 firms exactly as for 2019-06-30.",
        Files.Data(Filings(June, Banks), Filings(June, Banks).Replace(June, September)).Doubts().Single().Text);

    [Fact]
    public void AColumnThatIsSortedAloneLosesItsFirms()
    {
        Assert.Equal(NoticeTopic.LostOrder, Files.Data(Edfs(June, Dozen), Edfs(September, [.. Dozen.Reverse()])).Doubts().Single().Topic);
        Assert.Empty(Files.Data(Edfs(June, Dozen), Edfs(September, Dozen.Times(2).With(1, 1.3).With(7, 1.5))).Doubts());
    }

    [Fact]
    public void ARowDatedAfterTodayIsADoubtEvenBeyondTheReportQuarter()
    {
        var later = DateOnly.FromDateTime(DateTime.UtcNow).AddDays(3);
        var data = Dataset.Merge([Files.Read($"{Edfs(September, Percent)}|{later:O},4,0.7", "edf.csv")], Q3);
        Assert.StartsWith($"edf.csv, column date: it has rows dated after today, as late as {later:O}, for 4.", data.Doubts().Single().ToString());
    }

    [Theory]
    [InlineData("edf-synthetic.csv", "", true)]
    [InlineData("edf-synthetic.csv", " (synthetic)", false)]
    [InlineData("edf.csv", " (synthetic)", false)]
    public void SyntheticAndRealInputsDoNotMix(string file, string markOfFilers, bool isDoubted)
    {
        var data = Dataset.Merge([Files.Read(Filings(September, Banks).Replace("BANK", $"BANK{markOfFilers}")), Files.Read(Edfs(September, Percent), file)]);
        Assert.Equal(isDoubted ? [NoticeTopic.MixedWithSynthetic] : [], data.Doubts().Select(doubt => doubt.Topic));
    }

    [Theory]
    [InlineData("2000,180,200,170,100,90", "columns BHCK2170 and BHCK2948: in 2019Q3 A (1) has total assets of USD 2 trillion and liabilities of USD 180 billion")]
    [InlineData("2000,2200,-200,170,100,90", "has a net worth of minus USD 200 billion")]
    [InlineData("2000,1800,200,17,100,90", "column BHCA8274: in 2019Q3 A (1) has tier 1 capital of USD 17 billion")]
    [InlineData("2000,1800,200,-170,100,90", "tier 1 capital of minus USD 170 billion")]
    [InlineData("2000,1800,200,1700,100,90", "tier 1 capital of USD 1.7 trillion")]
    [InlineData("2000,1800,200,170,100,9", "columns BHCK1771 and BHCK1754")]
    public void ALargeFirmsBooksHangTogetherWithoutAnyPast(string billions, string finding)
    {
        static string File(string first) => "RSSD9001,RSSD9999,RSSD9017,BHCK2170,BHCK2948,BHCK3210,BHCA8274,BHCK1754,BHCK1771"
            + string.Concat(new[] { first, "1000,900,100,80,50,45", "500,450,50,40,0,0" }.Select((row, firm) => $"|{firm + 1},{September},{"ABC"[firm]},{row.Replace(",", "000000,")}000000"));

        Assert.Empty(Files.Data(File("2000,1800,200,170,100,90")).Doubts());
        var doubt = Files.Data(File(billions)).Doubts().Single();
        Assert.Equal(NoticeTopic.BrokenBooks, doubt.Topic);
        Assert.Contains(finding, doubt.Text);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(0.1, false)]
    public void ALargeFirmMayTurnInsolventOnlyIfTheMarketAgrees(double shares, bool isDoubted)
    {
        string books = $"{Books(September, Banks.With(1, Gone))}|{September},1,2000000,2020000";
        Assert.Equal(isDoubted, Files.Data(Joined(Books(June, Banks), books), Prices(September, Banks.With(1, 2000 * shares))).Doubts().Count > 0);
    }

    [Fact]
    public void AWholeRowThatIsTenfoldIsADoubtUnlessASecondSourceHasItToo()
    {
        string[] filings = [Filings(June, Banks), Filings(September, Banks.With(4, 4000))];
        Assert.Contains("total assets of BANK 4 (4) from USD 400 billion to USD 4 trillion", Files.Data(filings).Doubts().Single().Text);
        Assert.DoesNotContain(
            Files.Data([.. filings, Joined(Books(June, Banks), Books(September, Banks.With(4, 4000))), Joined(Prices(June, Banks), Prices(September, Banks.With(4, 1500)))]).Doubts(),
            doubt => doubt.Firms.Any(firm => firm.Key == "4"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AMistypedConnectivityIsADoubtByItsPastOrElseByItsPeers(bool hasPast)
    {
        static string Nodes(string date, double first) => "date,id,total_assets,outside_assets,net_worth,connectivity" + string.Concat(
            from firm in Enumerable.Range(1, 12)
            let assets = (2e6 / firm) + DateOnly.Parse(date).Month
            select $"|{date},F{firm},{assets},{0.7 * assets},{0.1 * assets},{(firm == 1 ? first : 0.55 - (0.02 * firm))}");

        string[] past = hasPast ? [Nodes(June, 0.537)] : [];
        Assert.Empty(Files.Data([.. past, Nodes(September, 0.57)]).Doubts());
        Assert.Matches("column connectivity: .*F1.* 0.937", Files.Data([.. past, Nodes(September, 0.937)]).Doubts().Single().Text);
    }

    [Theory]
    [InlineData(1290, true)]
    [InlineData(1000, false)]
    [InlineData(1800, false)]
    public void AFirmThatVanishesWhileAnotherGrowsByAboutItsSizeHasLikelyMerged(double third, bool isMerger)
    {
        var data = Files.Data(Filings(June, Banks), Filings(September, Banks.With(3, third).With(4, Gone)));
        Assert.Equal(isMerger ? [] : [NoticeTopic.UnexplainedExit], data.Doubts().Select(doubt => doubt.Topic));
        Assert.Equal(
            isMerger ? ["BANK 4 has likely merged into BANK 3: it is gone with assets of USD 400 billion, and the other has grown by USD 390 billion."] : [],
            data.Notices.Where(notice => notice.Topic == NoticeTopic.LikelyMerger).Select(notice => notice.Text));
    }

    [Fact]
    public void AChangeOfVendorIsRefusedInItsOwnColumnsNameUntilItIsDeclared()
    {
        string[] files = [Edfs(June, Percent.Times(4)), Edfs(September, Percent.Times(0.1)).Replace(",edf", ",edf_pct")];
        static CheckOptions Declared(string source, string quarter) =>
            CheckSettings.OptionsOf(Settings.Load($$$"""{"checks": {"breaks": [{"source": "{{{source}}}", "quarter": "{{{quarter}}}", "reason": "A new vendor"}]}}"""));

        var refusal = Assert.Throws<InputException>(() => Checked(new() { Trusted = ["1.csv"] }, files));
        Assert.Equal(("2.csv", "edf_pct"), (refusal.File, refusal.Column));
        Assert.EndsWith("declare that under the setting checks.breaks.", refusal.Cause);
        Assert.Throws<InputException>(() => Checked(Declared("equity", "2019Q3"), files));
        Assert.Throws<InputException>(() => Checked(Declared("edf", "2018Q3"), files));

        foreach (string[] drops in new[] { files, [Joined(files)] })
        {
            var notice = Checked(Declared("edf", "2019Q3"), drops).Notices.Single();
            Assert.Equal((NoticeTopic.DeclaredBreak, false), (notice.Topic, notice.IsDoubt));
            Assert.StartsWith("2019Q3: The EDFs are on a new basis from 2019Q3: A new vendor.", notice.ToString());
        }
    }

    /// <summary>About one percent up or down, and never the same twice.</summary>
    private static double Wobble(int firm, int day) => 1 + (0.01 * Math.Sin((day * day) + firm));

    private static string Daily(string column, Func<int, DateOnly, double> factor) => $"date,ticker,{column}" + string.Concat(
        from day in Days.Index()
        from firm in Enumerable.Range(1, 6)
        select $"|{day.Item:O},F{firm},{Percent[firm - 1] * Wobble(firm, day.Index) * factor(firm, day.Item)}");

    private static string Shares(Func<int, DateOnly, double> price, Func<int, DateOnly, double>? value = null) => "date,ticker,price,market_cap" + string.Concat(
        from day in Days.Index()
        from firm in Enumerable.Range(1, 6)
        let level = Banks[firm - 1] * Wobble(firm, day.Index)
        select $"|{day.Item:O},F{firm},{level / 20 * price(firm, day.Item)},{100 * level * (value ?? price)(firm, day.Item)}");
}
