using SystemicRisk.Analysis;

namespace SystemicRisk.Sources.Tests;

public class VendorTests
{
    [Theory]
    [InlineData("Ticker,SYA,SYA,SYB,SYB|Price,Close,Adj Close,Close,Adj Close|Date,,,,|2019-07-15,60,50,30,20|2019-07-16,61,51,,", "")]
    [InlineData(",Adj Close,Adj Close,Close,Close|,SYA,SYB,SYA,SYB|Date,,,,|2019-07-15 00:00:00-04:00,50,20,60,30|2019-07-16 00:00:00-04:00,51,,61,", "")]
    [InlineData("Price,Close,,Volume,|Ticker,SYA,SYB,SYA,SYB|Date,,,,|2019-07-15,50,20,9000000,9000000|2019-07-16,51,,9000000,", "")]
    [InlineData("Index,SYA.Open,SYA.Close,SYA.Adjusted,SYB.Open,SYB.Close,SYB.Adjusted|2019-07-15,1,60,50,1,30,20|2019-07-16,1,61,51,NA,NA,NA", "")]
    [InlineData("Date,Close_SYA,Close_SYB|2019-07-15,50,20|2019-07-16,51,", "")]
    [InlineData("Date,\"('Close', 'SYA')\",\"('Close', 'SYB')\"|2019-07-15,50,20|2019-07-16,51,", "")]
    [InlineData(",SYA US Equity,SYB US Equity|Dates,PX_LAST,PX_LAST|7/15/2019,50,20|7/16/2019,51,#N/A Field Not Applicable", "")]
    [InlineData("SYA US Equity,,,,SYB US Equity,,|Date,PX_LAST,CUR_MKT_CAP,,Date,PX_LAST,CUR_MKT_CAP|7/15/2019,50,10000,,7/16/2019,20,2000|7/16/2019,51,10200,,,,", "10000 10200 2000")]
    [InlineData("Start,15/07/2019,,,|End,16/07/2019,,,|Frequency,D,,,|Name,ALDER,ALDER - MARKET VALUE,BRACK,BRACK - MARKET VALUE|Code,U:SYA(P),U:SYA(MV),U:SYB(P),U:SYB(MV)|CURRENCY,U$,U$,U$,U$"
        + "|15/07/2019,50,10000,20,2000|16/07/2019,51,10200,NA,NA", "10000 10200 2000")]
    [InlineData("Name,ALDER,BRACK,TOKYO,#ERROR|Code,U:SYA(P),U:SYB(P),J:SYJ(P),|CURRENCY,U$,U$,Y,|15/07/2019,50,20,900,\"$$ER: E100,INVALID CODE\"|16/07/2019,51,NA,910,", "")]
    [InlineData(",SYA.N,SYA.N,SYB.O,SYB.O|Date,Price Close,Company Market Cap,Price Close,Company Market Cap|2019-07-15,50,1e10,20,2e9|2019-07-16,51,1.02e10,NULL,NULL", "10000 10200 2000")]
    [InlineData("gvkey,iid,datadate,tic,prccd,ajexdi,cshoc,curcdd|1001,01,20190715,SYA,100,2,100000000,USD|1001,01,20190716,SYA,51,1,200000000,USD|1002,01,20190715,SYB,20,1,100000000,USD", "10000 10200 2000")]
    [InlineData("date,ticker,price,market_cap_usd_bn|2019-07-15,SYA,50,10|2019-07-16,SYA,51,10.2|2019-07-15,SYB,20,2", "10000 10200 2000")]
    [InlineData("date,ticker,price,market_cap,unit|2019-07-15,SYA,50,10,USD billions|2019-07-16,SYA,51,10200,millions|2019-07-15,SYB,20,2000000,thousands", "10000 10200 2000")]
    [InlineData("date,ticker,close,split_adjusted_close,Market Cap ($B)|2019-07-15,SYA,100,50,10|2019-07-16,SYA,51,51,10.2|2019-07-15,SYB,20,20,2", "10000 10200 2000")]
    [InlineData("values=price|Name,SYA,SYB|15/07/2019,50,20|16/07/2019,51,NA", "")]
    [InlineData("values=price|date,variable,value|2019-07-15,SYA,50|2019-07-16,SYA,51|2019-07-15,SYB,20", "")]
    [InlineData(",SYA US Equity,SYB US Equity|,,|Dates,PX_LAST,PX_LAST||43661,50,20|43662,51,#N/A N/A", "")]
    [InlineData("Close,Close,Price|SYB,SYA,Ticker|,,Date|20,50,2019-07-15|,51,2019-07-16", "")]
    [InlineData("values=price|,SYA,SYB|2019-07-15,50,20|2019-07-16,51,", "")]
    public void TheSameTwoFirmsComeInEachVendorsShape(string text, string values)
    {
        var data = Files.Data(text);
        Assert.Equal(("50 51 20", values), (Files.Shown(data.Equity.SelectMany(firm => firm.Price)), Files.Shown(data.Equity.SelectMany(firm => firm.MarketCap))));
        Assert.Equal([data.Firms.Find("SYA"), data.Firms.Find("SYB")], data.Equity.Select(firm => firm.Firm));
    }

    [Theory]
    [InlineData("SYA.csv", "", "SYA")]
    [InlineData("prices/BRK-B_daily (1).csv.gz", "", "BRK-B")]
    [InlineData("HistoricalData_SYA.csv", "", "SYA")]
    [InlineData("sya.us.txt", "", "SYA")]
    [InlineData("export.csv", "ticker=SYB|", "SYB")]
    [InlineData("SYA.csv", "Security,SYB US Equity|Start Date,7/1/2019|Currency,USD||", "SYB US Equity")]
    public void ATableOfOneFirmIsNamedAboveItOrByItsFile(string name, string above, string id) =>
        Assert.Equal(id, Dataset.Merge([Files.Read($"{above}Date,Close,Volume|2019-07-15,50,9000000", name)]).Equity.Single().Id);

    [Theory]
    [InlineData("prices.csv", "ticker=SYA")]
    [InlineData("data.csv", "ticker=SYA")]
    [InlineData("^GSPC.csv", "market_index")]
    public void ANameThatIsNoTickerIsNotTakenForOne(string name, string advice) =>
        Assert.Contains(advice, Assert.Throws<InputException>(() => Files.Read("Date,Close,Volume|2019-07-15,50,1000", name)).Cause);

    [Fact]
    public void ClassesOfSharesAreOneFirm()
    {
        var firm = Files.Data("PERMNO,PERMCO,date,PRC,SHROUT|1,9,20190715,10,1000|1,9,20190716,11,1000|1,9,20190717,12,1000|2,9,20190715,100,900|2,9,20190717,110,900").Equity.Single();
        Assert.Equal(("100 110", "100 101 111"), (Files.Shown(firm.Price), Files.Shown(firm.MarketCap)));
    }

    [Fact]
    public void OfCompustatsFormatsTheStandardOneWinsAndTheOthersFillIn() => Assert.Equal(
        "5000 7000",
        Files.Shown(Files.Data("gvkey,datadate,indfmt,datafmt,at,lt|1,20191231,FS,STD,5001,4500|1,20191231,INDL,STD,5000,4500|1,20191231,INDL,SUMM_STD,4900,|2,20191231,FS,STD,7000,6400")
            .BalanceSheets.SelectMany(firm => firm.TotalAssets)));

    [Theory]
    [InlineData("date,ticker,total_assets (EUR m),total_liabilities (EUR m)|2019-12-31,A,10,9", "EUR")]
    [InlineData("date,ticker,total_assets_jpy_mn,total_liabilities_jpy_mn|2019-12-31,A,10,9", "JPY")]
    [InlineData("Amounts in millions of euros|date,ticker,total_assets,total_liabilities|2019-12-31,A,10,9", "EUROS")]
    [InlineData("gvkey,datadate,curcdq,atq,ltq|1,20191231,CAD,10,9", "CAD")]
    [InlineData("date,debtor,creditor,amount,currency|2019-12-31,A,B,1,USD|2019-12-31,B,A,1,EUR", "several currencies")]
    [InlineData("date,ticker,total_assets,total_liabilities,unit|2019-12-31,A,10,9,millions|2019-12-31,B,10,9,crore", "'crore' is not a unit")]
    [InlineData("Date,SYA US Equity|2019-07-15,50", "values=price")]
    [InlineData(",SYB US Equity,,SYA US Equity,|CUR_MKT_CAP,PX_LAST,CUR_MKT_CAP,PX_LAST,Dates|2000,20,10000,50,2019-07-15", "no column identifies the firm")]
    [InlineData("Security,SYJ JP Equity|Currency,JPY|Date,PX_LAST,CUR_MKT_CAP|2019-07-15,900,7000000", "JPY")]
    [InlineData("values=price|Date,SYA US Equity|2019-07-15,#N/A Requesting Data...", "is not a number")]
    [InlineData("Date,HSBA LN,BARC LN,8306 JP|2019-07-15,50,20,4", "values=price")]
    [InlineData("Date,Aldermere Inc,Brackholt Bancorp|2019-07-15,50,20", "values=price")]
    [InlineData("date,ticker,total_assets,total_liabilities,scale|2019-12-31,A,10,9,lakh", "not a known unit")]
    [InlineData(",SPX Index,VIX Index|Dates,PX_LAST,PX_LAST|2019-07-15,3000,12", "not shares")]
    [InlineData("date,series_id,value|2016-01-01,BOGZ1FL664090005Q,1|2017-01-01,BOGZ1FL664090005Q,2", "annual")]
    [InlineData("DATE,BOGZ1FL664090005Q|2016-01-01,1|2016-07-01,2|2017-01-01,3", "semiannual")]
    public void WhatWouldBeMisreadIsRefused(string text, string cause) => Assert.Contains(cause, Files.Refusal(text).Cause);

    [Theory]
    [InlineData("gvkey,datadate,atq|1,20191231,10", "column ltq: the column is missing. The table has gvkey, datadate, atq.")]
    [InlineData("date,ticker,total_assets,totl_liabilities|2019-12-31,A,10,9", "column total_liabilities: the column is missing. If 'totl_liabilities' is that column, rename it.")]
    [InlineData("PERMNO,day,PRC|1,20191231,10", "column date: the column is missing. The table has PERMNO, day, PRC.")]
    [InlineData("date,Bank,edf_pct|2019-12-31,Alder,1", "no column identifies the firm among date, Bank, edf_pct")]
    [InlineData("REPDTE,CERT,RSSDHCR,DEP|20191231,1,2,3", "nearly a table of FDIC insured deposits, but the column DEPINS is missing")]
    [InlineData("date,lender,borrower,amount|2019-12-31,A,B,10", "Name the borrower debtor")]
    [InlineData("date,ticker,prices|2019-12-31,A,10", "The column price is missing. If 'prices' is that column, rename it.")]
    public void ANearMissIsToldWhatItLacks(string text, string message) => Assert.Contains(message, Files.WhyUnread(() => Files.Read(text)));

    [Fact]
    public void ALongTableKeepsTheLatestVintageAndItsLevelsOfTheAccounts()
    {
        var data = Files.Data("realtime_start,date,series_id,value|2020-02-01,2019-10-01,INDPRO,2|2020-01-01,2019-10-01,INDPRO,1|2020-01-01,2019-10-01,BOGZ1FL664090005Q,3500|2020-01-01,2019-11-01,INDPRO,.");
        Assert.Equal((2, 3500), (data.Series.Single().Values.Single(), data.Accounts.Level("664090005", new(2019, 4))));
    }

    [Theory]
    [InlineData("symbol,date,price|SYA,2019-07-01,50|SYA,2019-08-01,51|GDP,2019-07-01,5|SYB,2019-07-01,9", 3, 0)]
    [InlineData("symbol,date,price|SYA,2019-07-15,50|DGS10,2019-07-15,2", 1, 1)]
    [InlineData("symbol,date,price|WPU0911,2019-07-01,50|RSAFSNA,2019-07-01,2", 0, 2)]
    [InlineData("date,WTI_Close,VIX_Close|2019-07-01,50,12", 0, 2)]
    [InlineData("date,GDP US,CPI US,GDP JP|2019-07-01,1,2,3", 0, 3)]
    [InlineData("date,name,value|2019-07-01,UNRATE,3.7|2019-07-01,GDP,21000", 0, 2)]
    [InlineData("date,symbol,value|2019-07-01,UNRATE,3.7", 0, 1)]
    public void SharesAndSeriesUnderOneHeadingAreToldApart(string text, int firms, int series) =>
        Assert.Equal((firms, series), (Files.Data(text).Equity.Count, Files.Data(text).Series.Count));

    [Fact]
    public void TotalsAndUnitsInAFirmsFileAreNoFirms() => Assert.Equal(
        ["SUM", "TTE"],
        Files.Data("ticker,name,rssd|text,text,(id)|SUM,Summit,1|TTE,Total,|Total,,1").Firms.All.Select(firm => firm.Ids[0]));

    [Fact]
    public void AnIdInTwoLetterCasesIsOneFirm() => Assert.Contains("firms: 1\n", DropDescription.Of(Files.Read("date,ticker,pd|2019-11-29,sya,0.01|2019-12-31,SYA,0.01")));

    [Fact]
    public void NaIsNoTickerWhereSeveralFirmsHaveIt() =>
        Assert.Equal(["1", "2"], Files.Data("date,ticker,rssd,pd|2019-12-31,NA,1,0.01|2019-12-31,NA,2,0.02").Edf.Select(firm => firm.Id));

    [Fact]
    public void AUsersOwnExportIsReadThroughATemplate()
    {
        static ReadOptions With(string rows) => Templates.With(new Dictionary<string, byte[]> { ["vendors/desk.csv"] = Files.Bytes($"column,holds,unit|{rows}") }).ReadOptions;
        var options = With("Stichtag,date,|Kuerzel,ticker,|Boersenwert,market_cap,billions|AW,pd,bp");
        Dataset Read(string text) => Dataset.Merge([DropReader.Read("in.csv", () => new MemoryStream(Files.Bytes(text)), options)]);
        Assert.Equal(10_200, Read("Stichtag,Kuerzel,Boersenwert|2019-12-31,SYA,10.2").Equity.Single().MarketCap[0]);
        Assert.Equal(0.0045, Read("Stichtag,Kuerzel,AW|2019-12-31,SYA,45").Edf.Single().Probability[0]);
        Assert.NotEqual(Files.Options.Fingerprint, options.Fingerprint);
        Assert.Contains("vendors/desk.csv, line 2, column holds: unknown meaning 'prise'; the nearest is 'price'", Assert.Throws<InputException>(() => With("Kurs,prise,")).Message);
    }
}
