namespace SystemicRisk.Sources.Tests;

public class DatedLinkTests
{
    private const string Links = "name,inst_type,entity,permco,dt_start,dt_end|";
    private const string Nic = "#ID_RSSD_PARENT,ID_RSSD_OFFSPRING,DT_START,DT_END,CTRL_IND,PCT_EQUITY,RELN_LVL|";

    [Fact]
    public void AFilersIdPassesFromOneFirmToAnotherInAMerger()
    {
        var data = Files.Data(
            "PERMCO,date,PRC|1,19931231,10|1,19941230,11|2,19931231,20",
            $"{Links}Key,BHC,70,1,19860630,19940301|Key,BHC,80,1,19940302,20240930|Society,BHC,80,2,19860630,19940301|Other,BHC,90,3,19860630,19940301");
        var (key, society) = (data.Firms.Find("1"), data.Firms.Find("2"));
        Assert.Equal(2, data.Firms.All.Count);
        Assert.Equal([key, society, null, key], new[] { ("70", 1993), ("80", 1993), ("70", 1994), ("80", 1994) }.Select(filer => data.Firms.ByRssd(filer.Item1, new(filer.Item2, 4))));
        Assert.Equal(("80", null), (key!.Rssd, society!.Rssd));
        Assert.Equal(new DateOnly(1994, 3, 1), data.Firms.LinkEnd("70", new(1994, 1)));
        Assert.Equal("70", data.Through(new(1993, 4)).Firms.Find("1")!.Rssd);
    }

    [Fact]
    public void TheDayOnWhichATableWasMadeEndsNoLink()
    {
        string rows = string.Join('|', Enumerable.Range(1, 10).Select(firm => $"F,BHC,{firm + 100},{firm},19900101,20240930"));
        Assert.NotNull(Files.Data("PERMCO,date,PRC|1,20250630,10", Links + rows).Firms.ByRssd("101", new(2025, 2)));
    }

    [Fact]
    public void IdsChainFromCompustatThroughCrspToTheFiler()
    {
        var data = Files.Data(
            "gvkey,datadate,atq,ltq|1001,20191231,100,90|1002,20191231,200,180",
            "PERMNO,date,PRC|10001,20191231,10|10002,20191231,20",
            "date,rssd,pd|2019-12-31,77,0.01",
            "GVKEY,LINKTYPE,LPERMNO,LPERMCO,LINKDT,LINKENDDT|001001,LC,10001,501,20000101,E|001002,LC,10001,501,19900101,19991231|001002,LX,10002,502,20000101,E",
            $"{Links}Alder,BHC,77,501,19860630,20231231");
        Assert.All([data.BalanceSheets[0].Firm, data.Equity[0].Firm, data.Edf[0].Firm], firm => Assert.Same(data.Firms.ByRssd("77", new(2019, 4)), firm));
        Assert.Equal(3, data.Firms.All.Count);
    }

    [Theory]
    [InlineData("cusip", "12345A10", "12345A109")]
    [InlineData("cik", "0000019617", "19617")]
    [InlineData("gvkey", "2968", "002968")]
    [InlineData("ticker", "BRK/B US Equity", "BRK-B")]
    public void AnIdLinksInAnySpelling(string scheme, string inData, string inFirms) =>
        Assert.Equal("77", Files.Data($"date,{scheme},pd|2019-12-31,{inData},0.01", $"{scheme},rssd|{inFirms},77").Edf[0].Firm.Rssd);

    [Fact]
    public void ALinkWithoutDatesWins()
    {
        var data = Files.Data("PERMCO,TICKER,date,PRC|1,SYA,20191231,10|2,SYB,20191231,10", $"{Links}A,BHC,70,1,19860630,20231231|B,BHC,80,2,19860630,20231231", "ticker,rssd|SYA,80");
        Assert.Equal(["80", null], data.Equity.Select(firm => firm.Firm.Rssd));
        Assert.Null(data.Firms.ByRssd("70"));
        Assert.Contains(data.Notices, notice => notice.Text.Contains("permco 1, permco 2"));
    }

    [Fact]
    public void ATickerThatWasReissuedDoesNotJoinTwoVendorsFirms() =>
        Assert.Equal(2, Files.Data("PERMNO,TICKER,date,PRC|1,SYA,19951229,10", "gvkey,tic,datadate,atq,ltq|7,SYA,20191231,100,90").Firms.All.Count);

    [Fact]
    public void TheEndOfALinkExplainsAnExit()
    {
        string filings = string.Concat(Enumerable.Range(1, 12).SelectMany(filer => new[] { "20191231", "20200331" }.Take(filer == 1 ? 1 : 2), (filer, date) => $"|{filer},{date},{1000 + filer}000,900000"));
        var data = Files.Data($"RSSD9001,RSSD9999,BHCK2170,BHCK2948{filings}", "PERMCO,date,PRC|501,20191231,10", $"{Links}Alder,BHC,1,501,19860630,20200214");
        Assert.Contains("its link ended on 2020-02-14", data.Notices.Single(notice => notice.Topic == NoticeTopic.FirmExit).Text);
    }

    [Fact]
    public void NicSettlesForeignOwnershipByDate()
    {
        var ownership = Files.Data(
            $"{Nic}3,2,20100101,20210531,1,100,1|4,2,20210601,99991231,1,100,1|2,1,20000101,99991231,1,100,1|3,4,20000101,99991231,2,9,1|1,2,20000101,99991231,1,1,2",
            "#ID_RSSD,NM_LGL,CNTRY_NM|1,ALDER BANK,UNITED STATES|2,ALDER USA,UNITED STATES|3,BANCO ALDER,SPAIN|4,BRACKHOLT,PUERTO RICO|5,LONE,UNITED STATES").Ownership;
        Assert.Equal(["2", "3"], ownership.Holders("1", new(2021, 1)));
        Assert.Equal([false, true, false], new Quarter[] { new(2009, 4), new(2021, 1), new(2021, 2) }.Select(quarter => ownership.IsForeignOwned("2", quarter)));
        Assert.Null(ownership.IsForeignOwned("5", new(2021, 1)));
    }
}
