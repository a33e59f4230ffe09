namespace SystemicRisk.Sources.Tests;

/// <summary>Currencies, horizons, contracts and classes of shares belong to one firm, whatever their headings.</summary>
public class DimensionTests
{
    [Theory]
    [InlineData("date,ticker,pd,Laufzeit|2019-09-30,SYA,0.05,5Y|2019-09-30,SYA,0.01,1Y")]
    [InlineData("date,ticker,period,pd|2019-09-30,SYA,3 months,0.002|2019-09-30,SYA,12 months,0.01")]
    [InlineData("values=pd|date,SYA 5Y,SYA 1Y|2019-09-30,0.05,0.01")]
    [InlineData("values=pd|date,SYA_pd_3m,SYA_pd_12m|2019-09-30,0.002,0.01")]
    [InlineData("values=pd|date,1Y_SYA,5Y_SYA|2019-09-30,0.01,0.05")]
    [InlineData("values=edf|,SYA,SYA|Date,5Y,1Y|2019-09-30,5,1")]
    [InlineData("values=pd|ticker=SYA|date,1,3,6,12,24|2019-09-30,0.001,0.002,0.005,0.01,0.02")]
    [InlineData("values=pd|ticker=SYA|date,Aldermere Holdings|2019-09-30,0.01")]
    [InlineData("ticker=SYA|date,pd_1,pd_12|2019-09-30,0.001,0.01")]
    [InlineData("ticker=SYA|date,company,pd|2019-09-30,Aldermere Holdings,0.01")]
    public void OfAFirmsHorizonsTheYearIsRead(string text) => Assert.Equal(("SYA", 0.01), Files.Data(text).Edf.Select(firm => (firm.Id, firm.Probability.Single())).Single());

    [Theory]
    [InlineData("date,ticker,Rank,Denom,Doc,cds_5y|2019-09-30,SYA,SUBLT2,USD,XR14,200|2019-09-30,SYA,SNRFOR,EUR,XR14,70|2019-09-30,SYA,SNRFOR,USD,MR14,65|2019-09-30,SYA,SNRFOR,USD,XR14,60")]
    [InlineData("date,ticker,coupon,tenor,spread|2019-09-30,SYA,500,5Y,61|2019-09-30,SYA,100,5Y,60")]
    [InlineData("values=cds_spread|Date,SYA CDS EUR SR 5Y D14,SYA CDS USD SR 5Y D14 CBIN Curncy|2019-09-30,70,60")]
    [InlineData("values=cds_spread|,SYA CDS USD SUB 5Y,SYA CDS USD SR 5Y|Dates,PX_LAST,PX_LAST|2019-09-30,200,60")]
    [InlineData("values=cds_spread|Name,SYA SNR MM14 5Y E - CDS PREM. MID,SYA SNR XR14 5Y $ - CDS PREM. MID|30/09/2019,70,60")]
    [InlineData("values=cds_spread|Date,SYA10YUSAX=R,SYA5YUSAX=R|2019-09-30,90,60")]
    [InlineData("values=cds_spread|ticker=SYA|Date,3Y,5Y,10Y|2019-09-30,50,60,90")]
    public void OfAFirmsSwapsTheSeniorOneInDollarsIsRead(string text) =>
        Assert.Equal(("SYA", 1 - Math.Exp(-0.006 / 0.6)), Files.Data(text).Edf.Select(firm => (firm.Id, firm.Probability.Single())).Single());

    [Fact]
    public void ClausesInColumnsAreJoinedByDate() => Assert.Equal(
        Files.Shown([1 - Math.Exp(-0.006 / 0.6), 1 - Math.Exp(-0.012 / 0.6)]),
        Files.Shown(Files.Data("values=cds_spread|Date,SYA SNR XR 5Y,SYA SNR XR14 5Y|2014-06-30,60,|2014-12-31,100,120").Edf.Single().Probability));

    [Fact]
    public void WordsOfAContractCanBeFirms() =>
        Assert.Equal(["3M", "CAD", "SR", "Senior Housing Corp"], Files.Data("values=cds_spread|Date,3M,CAD,SR,Senior Housing Corp|2019-09-30,60,60,60,60").Edf.Select(firm => firm.Id));

    [Theory]
    [InlineData("date,ticker,price,market_cap,Waehrung|2019-09-30,SYJ,900,7000,Japanese yen|2019-09-30,SYA,50,100,US Dollar")]
    [InlineData("date,ticker,price,market_cap,fx|2019-09-30,SYA,50,100,USD|2019-09-30,SYT,900,7000,TRY")]
    [InlineData("date,ticker,price,market_cap,Basis|2019-09-30,SYA,50,100000,USD thousands|2019-09-30,SYJ,900,7000,JPY millions")]
    [InlineData("date,ticker,price,market_cap,Issue|2019-09-30,SYA,50,100,Common Stock|2019-09-30,SYAN,25,30,Preferred")]
    [InlineData("date,ticker,price,market_cap|2019-09-30,SYA,50,100|2019-09-30,SYA-PB,25,30|2019-09-30,^SYX,2900,")]
    [InlineData("date,ticker,class,price,market_cap|2019-09-30,SYA,A,50,70|2019-09-30,SYA,B,5,30")]
    [InlineData("date,ticker,price,market_cap|2019-09-30,SYA.A,50,70|2019-09-30,SYA.B,5,30")]
    [InlineData("date,ticker,price,market_cap|2019-09-30,SYA-A,50,100|2019-09-30,SYA-B,5,99")]
    public void OnlyCommonSharesInDollarsMakeAFirmsValue(string text)
    {
        var data = Files.Data(text);
        Assert.Equal((50, 100), data.Equity.Select(firm => (firm.Price.Single(), firm.MarketCap.Single())).Single());
        Assert.NotEmpty(data.Notices);
    }

    [Fact]
    public void AMixOfCurrenciesInASystemIsRefusedUnderAnyHeading() =>
        Assert.Contains("several currencies", Files.Refusal("date,debtor,creditor,amount,in|2019-12-31,A,B,1,USD|2019-12-31,B,A,1,EUR").Cause);

    [Theory]
    [InlineData("SYA.N^C23", "SYA")]
    [InlineData("SYAb.N", "SYA.B")]
    [InlineData("NYSE:SYA", "SYA")]
    [InlineData("SYA-US", "SYA")]
    [InlineData("SYA.", "SYA")]
    public void AVendorsCodeIsItsTicker(string code, string ticker) =>
        Assert.Equal("9000001", Files.Data($"ticker,rssd|{ticker},9000001", $"date,ticker,price|2019-09-30,{code},50").Equity.Single().Firm.Rssd);

    [Fact]
    public void ADeadCodeIsNotTheFirmThatHasItsTickerNow() =>
        Assert.Equal([20, 50], Files.Data("date,ticker,price|2009-09-30,SYA.N^C10,20|2019-09-30,SYA.N,50").Equity.Select(firm => firm.Price.Single()).Order());

    [Theory]
    [InlineData("date,ticker,price,Assets|2019-09-30,SYA,50,1000", "Assets")]
    [InlineData("date,ticker,price,mcap,open,high|2019-09-30,SYA,50,1000,1,1", "mcap")]
    [InlineData("date,ticker,pd,price|2019-09-30,SYA,0.01,50", "price")]
    [InlineData("date,ticker,price,cds_5y|2019-09-30,SYA,50,60", "cds_5y")]
    [InlineData("date,ticker,adj_close,volume|2019-09-30,SYA,50,1000", "volume")]
    [InlineData("date,ticker,price,log_return|2019-09-30,SYA,50,0.01", "log_return")]
    [InlineData("date,market_index,SYA,VIX|2019-09-30,2900,50,12", "SYA, VIX")]
    [InlineData(",SYA US Equity,|Dates,PX_LAST,TOT_RETURN_INDEX_GROSS_DVDS|2019-09-30,50,70", "SYA US Equity TOT_RETURN_INDEX_GROSS_DVDS")]
    public void AnInputThatIsNotUsedIsNamed(string text, string columns) => Assert.Contains($"not used: {columns}. ", Files.Data(text).Notices.Single().Text);

    [Theory]
    [InlineData("ticker=SYA|Date,Open,High,Low,Close,Adj Close,Volume|2019-09-30,1,1,1,50,50,9000000")]
    [InlineData("PERMNO,date,PRC,RET,CFACPR,SHROUT|1,20190930,50,0.01,1,1000")]
    [InlineData("date,ticker,pd_1y,pd_5y,rating|2019-09-30,SYA,0.01,0.05,A")]
    public void AColumnWithAStandInIsNot(string text) => Assert.Empty(Files.Data(text).Notices);

    [Fact]
    public void DatastreamsNamesCarryItsDatatypes()
    {
        var firm = Files.Data("values=price|Name,ALDER,ALDER - MARKET VALUE,ALDER - PER|15/07/2019,50,2000,11").Equity.Single();
        Assert.Equal((50, 2000), (firm.Price.Single(), firm.MarketCap.Single()));
    }

    [Fact]
    public void TradedValueTakesThePriceThatIsAdjustedAsTheVolumeIs() => Assert.Contains(
        "price: mean 5000 of 1 values\n  traded_value: sum 50 of 1",
        DropDescription.Of(Files.Read("Code,U:SYA(RI),U:SYA(UP),U:SYA(P),U:SYA(VO)|15/07/2019,5000,200,50,1000")));

    [Theory]
    [InlineData("50 51 51", "PERMNO,DlyCalDt,DlyPrc,DlyRet|1,20190715,200,C|1,20190716,51,0.02|1,20190717,-51,-99")]
    [InlineData("49.5 50 51 52", "PERMNO,date,PRC,RETX|1,20181228,198,0|1,20181231,200,0.010101", "PERMNO,date,PRC,RETX|1,20190102,204,0.02|1,20190103,52,0.019608")]
    [InlineData("100 101 150 151.5", "PERMNO,date,PRC,RET|1,20190102,100,0|1,20190103,101,0.01|1,20190701,150,0.02|1,20190702,151.5,0.01")]
    [InlineData("100 110 121", "date,ticker,price,return|2019-01-02,SYA,100,1|2019-01-03,SYA,110,10|2019-01-04,SYA,121,10")]
    public void ReturnsAdjustPricesAcrossFilesButNotAcrossGapsOrUnits(string prices, params string[] files) =>
        Assert.Equal(prices, Files.Shown(Files.Data(files).Equity.Single().Price.Select(price => Math.Round(price, 3))));

    [Fact]
    public void InsuredDepositsFollowTheChainOfHoldersBelowAForeignParent()
    {
        const string Banks = "REPDTE,CERT,RSSDID,RSSDHCR,DEPINS|20190930,1,801,999,5000|20190930,2,802,0,7000|20190930,3,803,903,1000";
        const string Chain = "ID_RSSD_PARENT,ID_RSSD_OFFSPRING,CTRL_IND,DT_START,DT_END|999,901,1,20000101,99991231|901,801,1,20000101,99991231|902,802,1,20000101,99991231";
        double?[] Insured(Dataset data) => [.. "901 902 903 999".Split(' ').Select(holder => data.InsuredDeposits.Of(holder, new(2019, 3)))];
        Assert.Equal([5, 7, 1, 5], Insured(Files.Data(Banks, Chain)));
        Assert.Equal([null, null, 1, 5], Insured(Files.Data(Banks)));
    }
}
