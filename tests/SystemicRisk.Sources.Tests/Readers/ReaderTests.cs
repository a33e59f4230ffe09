namespace SystemicRisk.Sources.Tests;

public class ReaderTests
{
    private const string Y9c = "RSSD9001^RSSD9999^BHCK2170^BHCK2948^BHCK3210^RSSD9017|";
    private const string Nodes = "date,id,total_assets,outside_assets,net_worth,connectivity,pd|";

    private static readonly Quarter YearEnd = new(2019, 4);

    [Fact]
    public void FilingsAreInMillionsWithoutSmallFormRows()
    {
        var filings = Files.Data(Files.Sample("y9c.txt")).Y9c[YearEnd];
        Assert.Equal(["9000001", "9000002", "9000003"], filings.Filings.Select(filing => filing.Rssd));
        Assert.Equal(2_450_123.456, filings.Filings[0]["BHCK2170"]);
        Assert.Equal((0, null), (filings.Filings[1]["BHCK3163"], filings.Filings[1].Reported("BHCK3163")));
        Assert.Equal(3, filings.Filings[2]["BHCK9802"]);
        Assert.False(filings.HasColumn("BHCK0397"));
    }

    [Fact]
    public void AQuotationMarkInACaretFileIsText() =>
        Assert.Equal(["\"A BANK", "B\" BANK"], Files.Data($"{Y9c}1^20191231^10^9^1^\"A BANK|2^20191231^20^9^11^B\" BANK").Y9c[YearEnd].Filings.Select(filing => filing.Name));

    [Fact]
    public void ASingleFilingEqualsItsRowOfTheBulkFile()
    {
        Filing Of(string sample) => Files.Data(Files.Sample(sample)).Y9c[YearEnd].Find("9000003")!;
        Assert.All(["BHCK0081", "BHCK2170", "BHCK2948"], code => Assert.Equal(Of("y9c.txt")[code], Of("y9c-single.csv")[code]));
    }

    [Fact]
    public void AFilerThatDoesNotBalanceIsNamed() => Assert.Contains(
        "do not equal liabilities plus equity for C (line 4)",
        Files.Data($"{Y9c}1^20191231^100^90^10^A|2^20191231^200^180^20^B|3^20191231^300^200^30^C").Notices.Single(notice => !notice.IsDoubt).Text);

    [Fact]
    public void FlowsAndAnnualSeriesAreNeverTakenForLevels()
    {
        var accounts = Files.Data("date,FA794090005.Q,FL794090005.Q,FU664090005.Q,FL514090005.A|2019:Q3,7,100,8,9|2019:Q4,7,ND,8,9").Accounts;
        Assert.Equal(100, accounts.Level("794090005", YearEnd - 1));
        Assert.Null(accounts.Level("794090005", YearEnd));
        Assert.Null(accounts.Latest("664090005", YearEnd));
        Assert.Null(accounts.Latest("514090005", YearEnd));
    }

    [Theory]
    [InlineData("observation_date,BOGZ1FL664090005Q|2019-10-01,3500")]
    [InlineData("DATE,BOGZ1LM664090005Q|2019-07-01,.|2019-10-01,3500")]
    [InlineData("\"Series Description\",\"Security brokers and dealers; total financial assets\"|\"Unit:\",\"Currency\"|\"Multiplier:\",\"1000000\"|\"Currency:\",\"USD\"|"
        + "\"Unique Identifier: \",\"Z1/Z1/FL664090005.Q\"|\"Time Period\",\"FL664090005.Q\"|2019Q4,3500")]
    [InlineData("\"Multiplier:\",\"1e+09\"|\"Time Period\",\"FL664090005.Q\"|2019Q4,3.5")]
    [InlineData("\"Descriptions:\",\"Unit:\",\"Multiplier:\",\"Currency:\",\"Unique Identifier:\",\"Series Name:\",2019Q3,2019Q4|"
        + "\"Security brokers and dealers; total financial assets\",\"Currency\",\"1000000\",\"USD\",\"Z1/Z1/FL664090005.Q\",\"FL664090005.Q\",ND,3500")]
    public void TheAccountsComeInEachPublishersLayout(string text) => Assert.Equal(3500, Files.Data(text).Accounts.Level("664090005", YearEnd));

    [Fact]
    public void TheWholeReleaseIsReadAndItsOtherFilesListed()
    {
        var drop = Files.Read(
            Files.Zip(
                ("csv/l108.csv", Files.Bytes("date,FL794090005.Q,FL664090005.Q|2019:Q4,100000000,3500000")),
                ("csv/l130.csv", Files.Bytes("date,FL664090005.Q|2019:Q4,3500000")),
                ("csv/f130.csv", Files.Bytes("date,FA664090005.Q|2019:Q4,12")),
                ("csv/s6a.csv", Files.Bytes("date,FL664090005.A|2019,77")),
                ("data_dictionary/l130.txt", Files.Bytes("FL664090005.Q\tSecurity brokers and dealers; total financial assets\tLine 1\tL.130\tBillions of dollars"))),
            "z1_csv_files.zip");
        var data = Dataset.Merge([drop]);
        Assert.Equal(3_500_000, data.Accounts.Level("664090005", YearEnd));
        Assert.Equal(3, drop.PassedOver.Count);
        Assert.Empty(data.Notices);
    }

    [Fact]
    public void EdfsKeepTheirIdsAndIndustries()
    {
        var firms = Files.Data(Files.Sample("edf.csv")).Edf;
        Assert.Equal([("000017", Sectors.Insurance), ("000230", Sectors.Dealers)], firms.Select(firm => (firm.Id, firm.Firm.Sector)));
        Assert.Equal([0.1225, 0.115], firms[1].Probability);
    }

    [Fact]
    public void AFirmGoesByItsLatestNameInAnyOrderOfRows() =>
        Assert.Equal("New", Files.Data("date,id,name,pd|2019-06-30,A,Old,0.01|2019-03-31,A,New,0.01|2019-09-30,A,New,0.01|2019-01-31,A,Old,0.01").Edf[0].Firm.Name);

    [Fact]
    public void ALongHistoryInReverseKeepsEveryValueWithItsDay()
    {
        var first = new DateOnly(2015, 1, 1);
        var rows = Enumerable.Range(0, 1000).Reverse().Select(day => $"|{first.AddDays(day):M/d/yyyy},A,{day}e-4,{day}");
        var history = Files.Data($"date,id,pd,total_assets{string.Concat(rows)}").Edf.Single();
        Assert.Equal(
            Enumerable.Range(0, 1000).Select(day => (first.AddDays(day), day / 1e4, (double)day)),
            history.Dates.Select((date, row) => (date, history.Probability[row], history.TotalAssets[row])));
    }

    [Fact]
    public void AWideTableIsReadOnceItSaysWhatItHolds() =>
        Assert.Equal([0.01, 0.02, 0.03], Files.Data("values=edf|date,AAA,BBB,CCC|2019-12-31,1,2,3").Edf.Select(firm => firm.Probability[0]));

    [Fact]
    public void Y15ItemsAreKeptWhicheverPrefixWasFiled() =>
        Assert.Equal([310_200, 7853], Files.Data(Files.Sample("y15.csv")).Y15[YearEnd].Filings.Select(filing => filing["M362"]));

    [Fact]
    public void ProjectionsAreLeftOutOfTheCcarHistory() =>
        Assert.Single(Files.Data("Scenario Name,Date,Prime rate|Actual,2019 Q4,4.8|Supervisory Severely Adverse,2020 Q1,3.1").FindSeries("Prime rate")!.Dates);

    [Theory]
    [InlineData("measure,variant,period,entity,metric,value|nvi,benchmark,2019Q4,A,outside_assets,800|nvi,benchmark,2019Q4,A,pd,0.01")]
    [InlineData("item,from,to,code|total-assets,1996Q1,,BHCK2170|total-liabilities,1996Q1,,BHCK2948")]
    [InlineData("Date,Author|last week,the desk")]
    [InlineData("date,desk,comment|2019-12-31,rates,late|2019-12-31,credit,revised")]
    public void OtherTablesArePassedOverThoughTheyHoldTellingWords(string text) => Assert.Single(Files.Read(text).PassedOver);

    [Theory]
    [InlineData("RSSD9001^RSSD9999^BHCK2170|1^20191231^10", "BHCK2948", "missing")]
    [InlineData(Y9c + "1^20191130^10^9^1^A", "RSSD9999", "last day of a quarter")]
    [InlineData(Y9c + "1^20191231^10^9^1^A|2^20191231^10", "BHCK2948", "truncated")]
    [InlineData(Y9c + "1^20191231^100^1^9^A|2^20191231^200^2^18^B", "BHCK2170", "2 of 2 filers")]
    [InlineData("date,id,pd|2019-12-31,A,1.5", "pd", "name it edf")]
    [InlineData("date,id,edf|2019-12-31,A,-1", "edf", "negative")]
    [InlineData("date,id,probability|2019-12-31,A,0.5", "probability", "unit cannot be told")]
    [InlineData("date,id,edf_05yr_pct|2019-12-31,A,0.5", "edf_05yr_pct", "one-year")]
    [InlineData("date,id,pd|2019-12-31,system,0.5", "id", "reserved")]
    [InlineData(Nodes + "2019-12-31,A,100,80,10,1.2,0.01", "connectivity", "outside 0 to 1")]
    [InlineData(Nodes + "2019-12-31,A,100,180,10,0.2,0.01", "outside_assets", "above total_assets")]
    [InlineData("date,debtor,creditor,amount|2019-12-31,A,B,-1", "amount", "negative")]
    [InlineData("date,debtor,creditor,amount|2019-12-31,A,a,1", "creditor", "lend to itself")]
    [InlineData("date,dealer,asset_class,collateral,loan|2019-12-31,A,treasuries,100,101", "loan", "above its collateral")]
    [InlineData("date,dealer,asset_class,collateral,loan|2019-12-31,A,tresuries,100,99", "asset_class", "treasuries")]
    [InlineData("date,risk_free,market_index|2019-12-31,1.55,3230", "risk_free", "looks like percent")]
    [InlineData("ticker,name,sector|A,Alder,insurence", "sector", "insurance")]
    [InlineData("\"IDRSSD\"\tRCON2200|1\t100", null, "date only in its name")]
    public void ImpossibleValuesAreRefused(string text, string? column, string cause)
    {
        var refusal = Files.Refusal(text);
        Assert.Equal(column, refusal.Column);
        Assert.Contains(cause, refusal.Cause);
    }
}
