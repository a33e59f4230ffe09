namespace SystemicRisk.Sources.Tests;

/// <summary>What a format means by a cell. The files under Fixtures/Formats hold invented numbers, as pandas, Polars, XlsxWriter and xlwt write them.</summary>
public class FormatMeaningTests
{
    [Theory]
    [InlineData("polars-tokyo.parquet", "")]
    [InlineData("offset.parquet", "")]
    [InlineData("new-york-evening.parquet", "")]
    [InlineData("pandas-notes-only.parquet", "")]
    [InlineData("berlin-index.parquet", "values=price")]
    [InlineData("berlin-as-utc.parquet", "time_zone=Europe/Berlin")]
    public void AnInstantIsDatedInItsOwnZone(string file, string about) =>
        Assert.Contains("dates: 2019-09-27 to 2019-10-01", DropDescription.Of(Files.Fixture($"Formats/{file}", about)));

    [Fact]
    public void ASundayEveningWithoutAZoneIsAsked()
    {
        Assert.Contains("time_zone=", Assert.Throws<InputException>(() => Files.Fixture("Formats/berlin-as-utc.parquet")).Answers);
        Assert.Contains("time_zone=UTC", Files.Refusal("date,ticker,price|2019-09-29T15:00:00.000Z,SYA,50").Answers);
    }

    [Theory]
    [InlineData("", "2019-09-27T20:00:00Z", "2019-09-27")]
    [InlineData("", "2019-06-30T23:59:59Z", "2019-06-30")]
    [InlineData("time_zone=UTC|", "2019-09-29 22:00:00+00", "2019-09-29")]
    [InlineData("time_zone=+09:00|", "2019-09-29 15:00:00 UTC", "2019-09-30")]
    [InlineData("", "43661", "2019-07-15")]
    [InlineData("dates=sas|", "21745", "2019-07-15")]
    [InlineData("dates=stata|", "7305", "1980-01-01")]
    [InlineData("dates=unix|", "18092", "2019-07-15")]
    [InlineData("dates=excel|", "21745", "1959-07-14")]
    public void ACellIsDatedAsItsWriterMeant(string stated, string cell, string day) =>
        Assert.Equal(DateOnly.Parse(day), Files.Data($"{stated}date,ticker,price|{cell},SYA,50").Equity.Single().Dates.Single());

    [Fact]
    public void ALongHistoryShowsThatItsDaysAreExcels() =>
        Assert.Equal([new(1959, 1, 1), new DateOnly(2019, 7, 1)], Files.Data("date,INDPRO|21551,22|43647,102").Series.Single().Dates);

    [Theory]
    [InlineData("na-stored-as-zero.xlsx", "sum 5 of 2 values")]
    [InlineData("calculated.xlsx", "sum 10 of 3 values")]
    public void AFormulaCountsAsItsResult(string file, string total) => Assert.Contains(total, DropDescription.Of(Files.Fixture($"Formats/{file}")));

    [Theory]
    [InlineData("never-calculated.xlsx", "line 3, column DGS10: 'a formula that was never calculated'")]
    [InlineData("error-cell.xls", "error-cell.xls/Data, line 3, column DGS10: '#DIV/0!'")]
    [InlineData("stata-118.dta", "a Stata file")]
    [InlineData("frame.feather", "a Feather file")]
    public void WhatCannotBeReadIsNamed(string file, string cause) => Assert.Contains(cause, Files.WhyUnread(() => Files.Fixture($"Formats/{file}")));

    [Theory]
    [InlineData("Thank you for calling. Your plan allows 25 requests a day, so try tomorrow.\n", "a server's message")]
    [InlineData("[{\"date\":\"2019-09-30\",\"ticker\":\"SYA\",\"price\":50,\"price\":5}]\n", "record 1 has two fields of one name")]
    [InlineData(",A,B|A,1,0.5|B,0.5,1", "no header of a known kind")]
    [InlineData("debtors=rows|as_of=2019Q3|,A,B,C|A,0,1,2|B,3,0,4", "column C: this firm has a column and no row")]
    public void NorIsTextTakenForWhatItIsNot(string text, string cause) => Assert.Contains(cause, Files.WhyUnread(() => Files.Read(text)));
}
