namespace SystemicRisk.Sources.Tests;

public class SeriesEvidenceTests
{
    [Theory]
    [InlineData("observation_date,ABC")]
    [InlineData("DATE,DEXCAUS")]
    [InlineData("date,T10YIE")]
    [InlineData("date,UNRATE")]
    [InlineData("date,INDPRO,UNRATE,MYOWN")]
    [InlineData("date,gz_spread,ebp,est_prob")]
    [InlineData("date,credit_gap,fsr")]
    [InlineData("date,house_prices")]
    [InlineData("date,my_indicator")]
    [InlineData("date,bank_assets_to_gdp")]
    [InlineData("Date,Financial Stress Index,Credit-to-GDP gap,Lending standards")]
    [InlineData("Date,House Prices,Oil Price")]
    [InlineData("date,CreditGap,TermSpread")]
    [InlineData("Date,S&P 500,^VIX")]
    [InlineData("Date,1 Mo,3 Mo,1 Yr,30 Yr")]
    [InlineData("Time Period,RIFLGFCY10_N.B")]
    [InlineData("values=series|Date,SYA,SYB")]
    public void SeriesAreReadOnEvidence(string header) => Assert.Equal([InputKind.Series], Files.Read(Table(header)).Kinds);

    [Theory]
    [InlineData("Date,SYA", "values=price")]
    [InlineData("date,sya,syb", "values=price")]
    [InlineData("DATE,SYA,SYB", "values=price")]
    [InlineData("Date,SYA,SPX", "values=price")]
    [InlineData("Date,Aldermere,Brackholt", "values=price")]
    [InlineData("Date,ALDERMERE,BRACKHOLT", "values=price")]
    [InlineData("Date,Credit Suisse,Bank of Aldermere", "values=price")]
    [InlineData("Date,Federal Housing Trust,Consumer Bancorp,VIX", "values=price")]
    [InlineData("date,aldermere_holdings,brackholt_bancorp", "values=price")]
    [InlineData("date,first_aldermere,north_brackholt", "values=price")]
    [InlineData("date,price_aldermere,price_brackholt", "values=price")]
    [InlineData("Date,10001,10002", "values=market_cap")]
    [InlineData("Date,US0000000001,US0000000002", "values=price")]
    [InlineData("Date,SYA.L,SYB.PA", "values=price")]
    [InlineData("Date,SYA 1Y,SYA 5Y", "values=pd")]
    [InlineData("Date,1Y,5Y", "values=cds_spread")]
    [InlineData("Date,Value", "values=series")]
    [InlineData("Date,Schlusskurs", "values=price")]
    [InlineData("ticker=SYA|Date,Rate", "values=pd")]
    [InlineData("Date,Open,High,Low,Close", "ticker=")]
    [InlineData("Date,PX_LAST", "ticker=")]
    [InlineData("Date,Total Liabilities", "ticker=")]
    [InlineData("Date,Probability of default", "ticker=")]
    [InlineData("Date,pd_1,pd_12", "ticker=")]
    [InlineData("Date,cds_5y", "ticker=")]
    [InlineData("values=price|Date,Close", "ticker=")]
    [InlineData("values=pd|Date,1Y,5Y", "ticker=")]
    public void AnythingElseIsAsked(string header, string answer)
    {
        Assert.Contains(answer, Assert.Throws<InputException>(() => Files.Read(Table(header), "download.csv")).Answers);
        if (!header.Contains('='))
        {
            var stored = DropReader.Read("download.csv", () => new MemoryStream(Files.Bytes(Table(header))), Files.Options with { WasAcceptedUnasked = true });
            Assert.Equal([InputKind.Series], stored.Kinds);
        }
    }

    [Theory]
    [InlineData("DATE,PSAVE|2019-07-01,1|2019-08-01,2", "in.csv")]
    [InlineData("date,DRCCLACBS|2019-07-01,1|2019-10-01,2", "in.csv")]
    [InlineData("date,WRESBAL|2019-07-03,1", "WRESBAL.csv")]
    [InlineData("date,own_z_score|2019-07-03,-1", "in.csv")]
    [InlineData("date,indicator,value|2019-07-03,Aldermere Barometer,1", "in.csv")]
    [InlineData("DATAFLOW,FREQ,REF_AREA,TIME_PERIOD,OBS_VALUE,UNIT_MULT|X:Y(1.0),Q,US,2019-Q3,1,0", "in.csv")]
    public void DatesValuesAndTheFilesNameAreEvidenceToo(string text, string name) => Assert.Single(Dataset.Merge([Files.Read(text, name)]).Series);

    [Theory]
    [InlineData("date,name,value|2019-07-15,Aldermere,1|2019-07-15,Brackholt,2")]
    [InlineData("date,variable,value|2019-07-15,SYA,1")]
    [InlineData("date,series,value|2019-07-15,SYA,1|2019-07-15,SYB,2")]
    public void ALongTableOfFirmsIsAskedToo(string text)
    {
        Assert.Contains("values=price", Files.Refusal(text).Answers);
        Assert.NotEmpty(Files.Data($"values=price|{text}").Equity);
    }

    [Fact]
    public void WithoutAKeyTheDimensionsOfSdmxNameTheSeries() => Assert.Equal(
        ["Q.DE", "Q.US"],
        Files.Data("DATAFLOW,FREQ,REF_AREA,TIME_PERIOD,OBS_VALUE,DECIMALS|X:Y(1.0),Q,US,2019-Q3,1,4|X:Y(1.0),Q,DE,2019-Q3,2,4").Series.Select(series => series.Name));

    [Fact]
    public void AColumnThatPassesInTheCompanyOfSeriesIsNamed() =>
        Assert.EndsWith("because the others in the table are: SYA.", Files.Data(Table("date,INDPRO,UNRATE,SYA")).Notices.Single().Text);

    private static string Table(string header)
    {
        string cells = string.Concat(Enumerable.Repeat(",0.02", header.Split('|')[^1].Count(',')));
        return $"{header}|2019-07-15{cells}|2019-07-16{cells}";
    }
}
