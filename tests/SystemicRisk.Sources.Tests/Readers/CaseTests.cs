namespace SystemicRisk.Sources.Tests;

/// <summary>Invented files in the shapes that analysts have, under Fixtures/Cases, each with its right result.</summary>
public class CaseTests
{
    private static readonly Quarter Autumn = new(2019, 3);

    [Theory]
    [InlineData("adjusted-column-ignored/prices.csv", "40 40", "")]
    [InlineData("bloomberg-na/prices.csv", "50 51 20", "")]
    [InlineData("bloomberg-wide-as-macro/crsp-one-firm.csv", "50 50.5", "10000 10100")]
    [InlineData("vendor-exports/bloomberg.csv", "50 51 20", "10000 10200 2000")]
    [InlineData("vendor-exports/datastream.csv", "50 51 20", "")]
    [InlineData("vendor-exports/refinitiv.csv", "50 51 20", "10000 10200 2000")]
    [InlineData("wrds-extracts/crsp.csv", "25 25.5 20 21", "10000 10200 2000 2100")]
    [InlineData("wrds-extracts/crsp-new.csv", "50 51", "10000 10200")]
    [InlineData("yahoo-files/several.csv", "50 51 20 21", "")]
    [InlineData("yahoo-files/one.csv", "50 51", "")]
    [InlineData("yahoo-files/SYA.csv", "45 45.9", "")]
    public void PricesAndMarketValuesAreRead(string file, string prices, string values)
    {
        var equity = Data(file).Equity;
        Assert.Equal((prices, values), (Files.Shown(equity.SelectMany(firm => firm.Price)), Files.Shown(equity.SelectMany(firm => firm.MarketCap))));
    }

    [Theory]
    [InlineData("bloomberg-wide-as-macro/crsp-one-firm.csv", "10001")]
    [InlineData("wrds-extracts/crsp.csv", "SYA", "SYB")]
    [InlineData("yahoo-files/SYA.csv", "SYA")]
    [InlineData("vendor-exports/datastream.csv", "U:SYA", "U:SYB")]
    public void FirmsGoByTheirLikeliestId(string file, params string[] ids) => Assert.Equal(ids, Data(file).Equity.Select(firm => firm.Id));

    [Theory]
    [InlineData("bloomberg-wide-as-macro/prices.csv", null, "values=price")]
    [InlineData("five-year-pd-as-one-year/edf5.csv", "edf5_pct", "not a one-year probability")]
    [InlineData("five-year-pd-as-one-year/tenor.csv", "tenor", "no row is a one-year probability")]
    [InlineData("fred-annual-z1-as-q1/annual.csv", "BOGZ1FL664090005Q", "annual")]
    [InlineData("web-page-saved-as-zip/BHCF20240630.ZIP", null, "web page")]
    [InlineData("yahoo-files/repeat.csv", "Volume", "SYA has another value for 2019-07-16 on line 3")]
    public void TheCauseOfARefusalIsNamed(string file, string? column, string cause)
    {
        var refusal = Assert.Throws<InputException>(() => Data(file));
        Assert.Equal((file, column), (refusal.File, refusal.Column));
        Assert.Contains(cause, refusal.Cause);
    }

    [Theory]
    [InlineData("market-cap-in-dollars/dollars.csv", "market-cap-in-dollars/balance.csv")]
    [InlineData("filing-or-balance-in-dollars/balance.csv")]
    [InlineData("filing-or-balance-in-dollars/y9c.csv")]
    public void AmountsInDollarsAreRefusedForTheirSize(params string[] files)
    {
        var refusal = Assert.Throws<InputException>(() => Data(files));
        Assert.Equal(files[0], refusal.File);
        Assert.Contains("trillion", refusal.Cause);
    }

    [Fact]
    public void TheSameMarketValuesInMillionsGiveALeverageOfTen()
    {
        var data = Data("market-cap-in-dollars/millions.csv", "market-cap-in-dollars/balance.csv");
        Assert.Equal([10.0, 10.0], data.Equity.Zip(data.BalanceSheets, (equity, books) => 1 + (books.TotalLiabilities[0] / equity.MarketCap[equity.LastRowThrough(Autumn.LastDay)])));
    }

    [Fact]
    public void ACapitalRatioIsOfNoKnownKind() => Assert.Contains("no known kind", Read("any-pct-column-becomes-edf/capital.csv").PassedOver.Single().Reason);

    [Fact]
    public void OfSeveralHorizonsTheYearIsReadAndRecorded()
    {
        var drop = Read("five-year-pd-as-one-year/horizons.csv");
        var history = Dataset.Merge([drop]).Edf.Single();
        Assert.Equal([(new DateOnly(2019, 8, 31), 0.0009), (Autumn.LastDay, 0.0011)], history.Dates.Zip(history.Probability));
        Assert.Contains(new TakenColumn("pd_12", "pd", "fractions"), drop.Summary().Tables[0].Columns);
    }

    [Fact]
    public void YenAreLeftOutWithANotice()
    {
        var data = Data("currency-column-ignored/balance.csv");
        Assert.Equal("SYA", data.BalanceSheets.Single().Id);
        Assert.Contains("1 in JPY, from line 3", data.Notices.Single().Text);
    }

    [Theory]
    [InlineData("tidy.csv", "INDPRO", "UNRATE")]
    [InlineData("series_id.csv", "INDPRO", "UNRATE")]
    [InlineData("negative.csv", "INDPRO", "NFCI", "UNRATE")]
    public void LongTablesOfFredAreMacroSeries(string file, params string[] names)
    {
        var data = Data($"long-fred-as-equity/{file}");
        Assert.Equal(names, data.Series.Select(series => series.Name));
        Assert.Equal([3.7, 3.6], data.FindSeries("UNRATE")!.Values);
        Assert.Empty(data.Equity);
    }

    [Fact]
    public void TheTickerNaIsAFirm() => Assert.Equal([("NA", "9000002"), ("SYA", "9000001")], Data("ticker-na-dropped/edf.csv").Edf.Select(firm => (firm.Id, firm.Firm.Rssd)));

    [Fact]
    public void ATickerFromTheFilesNameIsANotice() => Assert.Contains("file's name", Data("yahoo-files/SYA.csv").Notices.Single().Text);

    [Fact]
    public void CompustatGivesBalanceSheets()
    {
        var books = Data("wrds-extracts/compustat.csv").BalanceSheets;
        Assert.Equal(("5000 5100 7000", "4500 4590 6400"), (Files.Shown(books.SelectMany(firm => firm.TotalAssets)), Files.Shown(books.SelectMany(firm => firm.TotalLiabilities))));
    }

    [Fact]
    public void TheThreeExtractsOfWrdsMakeOneFirmWithADatedLink()
    {
        var data = Data("wrds-extracts/crsp.csv", "wrds-extracts/compustat.csv", "wrds-extracts/permco-rssd.csv");
        Assert.Same(data.Equity[0].Firm, data.BalanceSheets[0].Firm);
        Assert.Equal([new FirmLink("9000001", new(1986, 6, 30), new(2023, 12, 31), null), new FirmLink("9000002", new(1999, 3, 31), new(2008, 12, 31), null)], data.Equity.SelectMany(firm => firm.Firm.Links));
        Assert.Equal((data.Equity[0].Firm, null), (data.Firms.ByRssd("9000001", Autumn), data.Firms.ByRssd("9000002", Autumn)));
    }

    [Fact]
    public void CdsSpreadsAreRiskNeutralProbabilities()
    {
        var data = Data("vendor-exports/cds.csv");
        Assert.Equal([1 - Math.Exp(-0.0045 / 0.6), 1 - Math.Exp(-0.0052 / 0.6)], data.Edf.Single().Probability);
        Assert.True(data.Edf[0].IsRiskNeutral);
        Assert.Single(data.Notices, notice => notice.Topic == NoticeTopic.RiskNeutral);
        Assert.Contains("risk-neutral", DropDescription.Of(Read("vendor-exports/cds.csv")));
    }

    [Fact]
    public void AFullY15FilingIsRead()
    {
        var filing = Data("y15-single-filing/y15.csv").Y15[new(2024, 4)].Find("9000001")!;
        Assert.Equal((300, 400, 6000), (filing["M362"], filing["M370"], filing["Y832"]));
    }

    [Fact]
    public void NicLinksBanksToHoldersAndNamesThem()
    {
        var calls = Files.Read("IDRSSD,date,RCON2200,RCON5597|8000001,20190930,900000,200000|8000002,20190930,500000,100000");
        var data = Dataset.Merge([Read("nic-structure/attributes.csv"), Read("nic-structure/relationships.csv"), calls, Files.Read("date,rssd,pd|2019-09-30,9000001,0.01")]);
        Assert.Equal((700, 400), (data.InsuredDeposits.Of("9000001", Autumn), data.InsuredDeposits.Of("9000002", Autumn)));
        Assert.Equal(("ALDERMERE HOLDINGS INC", "USA"), (data.Edf[0].Firm.Name, data.Edf[0].Firm.Country));
    }

    [Fact]
    public void ClosedBanksWithoutADateOrAnIdAreLeftOut() =>
        Assert.Contains("banks: 1\n  8000001\nrows: 1\n", DropDescription.Of(Read("fdic-directory-blank-date/institutions.csv")));

    private static ParsedDrop Read(string file) => Files.Read(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Fixtures", "Cases", file)), file);

    private static Dataset Data(params string[] files) => Dataset.Merge(files.Select(Read));
}
