using static SystemicRisk.Sources.Tests.Toy;

namespace SystemicRisk.Sources.Tests;

public class UnitTests
{
    private const string June = "2019-06-30", September = "2019-09-30", December = "2019-12-31";

    private static readonly double[] Percent = [0.3, 0.4, 0.5, 0.6, 0.8, 1.0];

    [Fact]
    public void OfTwoFilesThatNothingElseSpeaksForTheLaterIsRefused()
    {
        var refusal = Files.Refusal(Filings(September, 0.001, 0.002, 0.003), Filings(December, 1, 2, 3));
        Assert.Equal("2.csv", refusal.File);
        Assert.Contains("about 1,000 times that in 1.csv. One of the two files has the wrong unit", refusal.Cause);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(1e3)]
    [InlineData(1e6)]
    [InlineData(0.01)]
    [InlineData(1e-3)]
    [InlineData(1e-6)]
    public void TheFileThatSlipsIsBlamedWhereverItStands(double factor)
    {
        Func<string, double[], string>[] kinds = [Filings, Books, Prices];
        foreach (int wrong in Enumerable.Range(0, kinds.Length))
        {
            string[] files = [.. kinds.Select((kind, index) => kind(September, Banks.Times(index == wrong ? factor : 1)))];
            Assert.Equal($"{wrong + 1}.csv", Files.Refusal(files).File);
            Assert.Equal($"{kinds.Length - wrong}.csv", Files.Refusal([.. files.Reverse()]).File);
        }

        foreach (var kind in kinds)
        {
            Assert.Equal("1.csv", Files.Refusal(kind(June, Banks.Times(factor)), kind(September, Banks), kind(December, Banks)).File);
        }
    }

    [Fact]
    public void TwoFilesInBillionsDoNotOutvoteTheFilings()
    {
        var doubts = Files.Data(Books(September, Banks.Times(1e-3)), Prices(September, Banks.Times(1e-3)), Filings(September, Banks)).Doubts();
        Assert.Equal(["1.csv", "2.csv"], doubts.Select(doubt => doubt.Text[..5]).Order());
    }

    [Fact]
    public void WithoutAThirdSourceItIsADoubtThatNamesBothFiles() => Assert.StartsWith(
        "1.csv: the market value of 6 of 6 firms is about 1/1,000 of the book equity in 2.csv. One of the two may have the wrong unit",
        Files.Data(Prices(September, Banks.Times(1e-3)), Books(September, Banks)).Doubts().Single().Text);

    [Fact]
    public void AFileThatAReportReliedOnIsNotOutvotedByNewcomers()
    {
        string[] files = [Books(June, Banks.Times(0.01)), Books(September, Banks), Books(December, Banks)];
        Assert.NotEqual("1.csv", Assert.Throws<InputException>(() => Checked(new() { Trusted = ["1.csv"] }, files)).File);
    }

    [Theory]
    [InlineData("date,symbol,totalAssets,totalLiabilities|2019-09-30,SYA,2400000000000,2130000000000", "USD 2,400,000 trillion")]
    [InlineData("RSSD9001,RSSD9999,BHCK2170,BHCK2948,BHCK3210|9000001,20190930,2400000000000,2130000000000,270000000000", "USD 2,400 trillion")]
    [InlineData("date,ticker,close,marketCap|2019-09-16,SYA,50.0,10000000000|2019-09-16,SYB,20.0,2000000000", "USD 10,000 trillion")]
    public void DollarsTakenForMillionsOrThousandsAreAnImpossibleSize(string file, string size)
    {
        var refusal = Files.Refusal(file, Books(June, 100, 20));
        Assert.Equal("1.csv", refusal.File);
        Assert.Contains($"would be {size}", refusal.Cause);
        Assert.NotEmpty(Checked(new() { LargestFirm = 1e13 }, file).Files);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void FractionsUnderAPercentHeadingAreBlamedWhetherTheyCameFirstOrLast(int wrong)
    {
        var refusal = Files.Refusal(Edfs(September, Percent.Times(wrong == 0 ? 0.01 : 1)), Edfs(December, Percent.Times(wrong == 1 ? 0.01 : 1)));
        Assert.Equal($"{wrong + 1}.csv", refusal.File);
        Assert.Contains("about 1/100 of", refusal.Cause);
    }

    [Theory]
    [InlineData(0.01, "below 0.01%")]
    [InlineData(100, "above 15%")]
    public void AFirstFileOfProbabilitiesIsJudgedByItself(double factor, string finding) =>
        Assert.Contains(finding, Files.Data(Edfs(September, Percent.Times(factor))).Doubts().Single().Text);

    [Fact]
    public void RowsAddedInAnotherUnitAreADoubt()
    {
        var data = Files.Data(Joined(Edfs("2019-07-31", Percent), Edfs("2019-08-31", Percent.Times(0.01)), Edfs(September, Percent)));
        Assert.StartsWith("1.csv, column edf: between 2019-07-31 and 2019-08-31 it moves the default probability of 6 of 6 firms at once", data.Doubts().Single().Text);
    }

    [Fact]
    public void OneColumnInAnotherUnitIsADoubt()
    {
        static string WithLoans(string date, double factor) =>
            "RSSD9001,RSSD9999,BHCK2170,BHCK2948,BHCK0081" + string.Concat(Banks.Times(date == June ? 1 : 1.01).Select((assets, firm) => $"|{firm + 1},{date},{assets * 1e6},{assets * 9e5},{assets * 1e5 * factor}"));

        Assert.Contains("2.csv, column BHCK0081: between 2019-06-30 and 2019-09-30 it moves", Files.Data(WithLoans(June, 1), WithLoans(September, 1e-3)).Doubts().Single().Text);
        Assert.Contains("total liabilities of 3 of 3 firms", Files.Data(
            "date,id,total_assets,total_liabilities|2019-09-30,A,1000,0.9|2019-09-30,B,2000,1.8|2019-09-30,C,3000,2.7").Doubts().Single().Text);
    }

    [Theory]
    [InlineData(1e3)]
    [InlineData(0.01)]
    public void TheFinancialAccountsAreBlamedAndNotTheFilersThatExceedThem(double factor) => Assert.StartsWith(
        "2.csv: series 794090005 stands at", Files.Data(Filings(September, Banks), $"date,FL794090005.Q|2019:Q3,{1e8 * factor:0}").Doubts().Single().Text);

    [Fact]
    public void FilersThatExceedAllFinancialAssetsAreADoubt() => Assert.StartsWith(
        "1.csv: in 2019Q3 the firms hold about 4 times all financial assets",
        Files.Data(Filings(September, [.. Enumerable.Range(0, 10).Select(firm => 40_000.0 + firm)]), "date,FL794090005.Q|2019:Q3,100000000").Doubts().Single().Text);

    [Fact]
    public void FilersThatAreASpeckOfAllFinancialAssetsAreADoubtUnlessTheyAmendALargerFile()
    {
        const string Accounts = "date,FL794090005.Q|2019:Q3,100000000";
        Assert.Contains("most firms may be missing", Files.Data(Filings(September, Banks.Times(0.01)), Accounts).Doubts().Single().Text);
        Assert.Empty(Files.Data(Filings(September, Banks), Filings(September, Gone, Gone, Gone, Gone, Gone, 201), Accounts).Doubts());
    }

    [Fact]
    public void ConnectivitiesUnderAPercentHeadingAreADoubt() => Assert.Contains("no firm owes more than 1%", Files.Data(
        "date,id,total_assets,outside_assets,net_worth,connectivity_pct|2019-09-30,A,100,80,10,0.5|2019-09-30,B,90,70,9,0.4|2019-09-30,C,80,60,8,0.3").Doubts().Single().Text);

    [Fact]
    public void ARateThatWasDividedTwiceIsADoubt()
    {
        Assert.Contains("stays below 0.1%", Files.Data("date,risk_free|2019-09-27,0.0002|2019-09-30,0.0002").Doubts().Single().Text);
        Assert.Empty(Files.Data("date,risk_free|2014-09-29,0.0002|2014-09-30,0.0002").Doubts());
    }

    [Fact]
    public void OneFirmsJumpIsADoubtOnlyWhereEitherFigureIsLarge()
    {
        double[] before = [.. Banks, 0.001];
        Assert.Equal(NoticeTopic.UnitJump, Files.Data(Filings(June, before), Filings(September, before.With(7, 1))).Notices.Single().Topic);

        var doubt = Files.Data(Filings(June, before), Filings(September, before.With(2, 1.5))).Doubts().Single();
        Assert.StartsWith(
            "2019Q3: 2.csv, column BHCK2170: between 2019-06-30 and 2019-09-30 it moves the total assets of BANK 2 (2) from USD 1.5 trillion to USD 1.5 billion", doubt.ToString());
        Assert.Equal("2", doubt.Firms.Single().Key);
    }

    [Fact]
    public void ACrisisIsNotAUnitSlip()
    {
        // Probabilities rise twentyfold, shares lose four fifths, and one firm's lose nearly all as its probability soars.
        var data = Files.Data(
            Filings(June, Banks),
            Filings(September, Banks),
            Edfs(June, Percent.With(4, 0.05)),
            Edfs(September, Percent.Times(25).With(4, 35)),
            Joined(Prices(June, Banks), Prices(September, Banks.Times(0.2).With(4, 1))));
        Assert.Empty(data.Doubts());
    }

    [Fact]
    public void DecadesOfGrowthAreNotAUnitSlip() => Assert.Empty(Files.Data(Filings("1990-03-31", Banks.Times(1 / 40.0)), Filings(September, Banks)).Doubts());
}
