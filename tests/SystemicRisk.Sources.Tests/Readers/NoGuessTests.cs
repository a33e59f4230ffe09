namespace SystemicRisk.Sources.Tests;

/// <summary>The invented files under Fixtures/Cases that invite a wrong guess. Each is read rightly, or asks a question whose answer has it read rightly.</summary>
public class NoGuessTests
{
    [Theory]
    [InlineData("parquet-time-zone-day-early/prices.parquet", "dates: 2019-09-27 to 2019-10-01")]
    [InlineData("parquet-time-zone-day-early/same-frame.csv", "dates: 2019-09-27 to 2019-10-01")]
    [InlineData("na-formula-read-as-zero/graph.xls", "value: sum 7.8 of 3 values")]
    [InlineData("horizons-as-series-or-firms/stated.csv", "firms: 1\n  SYA\n", "pd: mean 0.003 of 2 values")]
    [InlineData("cds-contracts-as-firms/bloomberg.csv", "firms: 2\n  SYA\n  SYB\n", "pd: mean 0.01487574647 of 4 values")]
    [InlineData("assets-beside-prices-dropped/liabilities-only.csv", "market_cap: sum 20200 of 2 values")]
    [InlineData("caret-in-index-ticker/index.csv", "series: 1\n  ^SYX ", "sum 5810.75 of 2 values")]
    [InlineData("sdmx-columns-as-series/data.csv", "series: 1\n  SYN.D.US.STRESS (0.012 on 2019-07-16)")]
    [InlineData("cds-clause-changes/markit.csv", "dates: 2007-06-29 to 2015-03-31", "rows: 6")]
    [InlineData("datastream-unpadded/prices.csv", "firms: 2", "price: mean 30.275 of 4 values")]
    [InlineData("refinitiv-price-history/Price History.xlsx", "firms: 1\n  SYA.N\n", "price: mean 51 of 3 values")]
    public void ItIsReadAsItComes(string file, params string[] lines) => Assert.All(lines, line => Assert.Contains(line, DropDescription.Of(Read(file))));

    [Theory]
    [InlineData("horizons-as-series-or-firms/PD_Aldermere Holdings.csv", "values=pd|ticker=SYA", "firms: 1\n  SYA\n", "pd: mean 0.003 of 2 values")]
    [InlineData("firm-data-as-macro-series/SYA/Close.xlsx", "ticker=SYA", "firms: 1\n  SYA\n", "price: mean 50.5 of 2 values")]
    [InlineData("firm-data-as-macro-series/SYA/TR.TotalAssets.xlsx", "ticker=SYA", "kind: balance sheets", "firms: 1\n  SYA\n")]
    [InlineData("firm-data-as-macro-series/names.csv", "values=price", "firms: 3", "price: mean 33.83333333 of 6 values")]
    [InlineData("firm-data-as-macro-series/two-tickers.csv", "values=price", "firms: 2", "price: mean 35.5 of 4 values")]
    [InlineData("caret-in-index-ticker/yfinance.csv", "values=market_index", "market_index (2910.25 on 2019-07-16)")]
    [InlineData("caret-in-index-ticker/yfinance.csv", "values=series", "series: 1\n  ^SYX ", "sum 5810.75 of 2 values")]
    [InlineData("stata-day-numbers/crsp.csv", "dates=stata", "dates: 2019-07-15 to 2019-07-16")]
    [InlineData("datastream-names-only/cds.xlsx", "values=cds_spread", "firms: 2", "pd: mean 0.01389063043 of 5 values")]
    [InlineData("wide-parquet-no-way-in/prices.parquet", "values=price", "price: mean 33.83333333 of 6 values")]
    [InlineData("wide-parquet-no-way-in/time.parquet", "values=price", "price: mean 33.83333333 of 6 values")]
    [InlineData("message-misses-cause/matrix.csv", "debtors=rows|as_of=2019-09-30", "A1/B2\n  B2/A1\n  C3/A1\n", "amount: sum 239.5 of 3 values")]
    [InlineData("message-misses-cause/matrix.csv", "debtors=columns|as_of=2019-09-30", "A1/B2\n  A1/C3\n  B2/A1\n")]
    public void ItAsksUntilItHasItsAnswers(string file, string answers, params string[] lines)
    {
        string given = "";
        foreach (string answer in answers.Split('|'))
        {
            var question = Assert.Throws<InputException>(() => Read(file, given));
            Assert.Contains(question.Answers, offered => offered == answer || offered == answer[..(answer.IndexOf('=') + 1)]);
            Assert.Contains($"{Path.GetFileName(file)}.about", question.Cause);
            Assert.Equal(file.EndsWith(".parquet", StringComparison.Ordinal), !question.Cause.Contains("above the header"));
            given += $"{answer}|";
        }

        Assert.All(lines, line => Assert.Contains(line, DropDescription.Of(Read(file, given))));
    }

    [Theory]
    [InlineData("assets-beside-prices-dropped/bloomberg.csv", "not used: SYA US Equity BS_TOT_ASSET")]
    [InlineData("assets-beside-prices-dropped/liabilities-only.csv", "no date with both total assets and total liabilities, and so no balance sheet: SYA")]
    [InlineData("return-index-times-volume/datastream.csv", "not used: U:SYA(VO)")]
    [InlineData("currency-under-another-name/balance.csv", "1 in JPY, from line 3")]
    [InlineData("preferred-shares-added/compustat.csv", "not of common shares")]
    [InlineData("cds-clause-changes/markit.csv", "No one clause and coupon covers the history of SYA")]
    public void WhatIsLeftOutIsNamed(string file, string text) => Assert.Contains(Data(file).Notices, notice => notice.Text.Contains(text));

    [Fact]
    public void TheFdicsFinancialsAreReadWithAnyOfTheirFields() =>
        Assert.Equal([100, 200], Data("message-misses-cause/fdic-financials.csv").Banks.Quarters[new(2019, 1)]["DEPUNINS"].ToArray());

    [Theory]
    [InlineData("prices.dta", "a Stata file, which is not read. Export it as CSV.")]
    [InlineData("matrix.csv", "date,debtor,creditor,amount")]
    [InlineData("sya_us_d.csv", "a server's message")]
    [InlineData("delta.parquet", "DELTA_BINARY_PACKED")]
    public void TheMessageNamesTheCause(string file, string cause)
    {
        string message = Files.WhyUnread(() => Read($"message-misses-cause/{file}"));
        Assert.Contains(cause, message);
        Assert.DoesNotContain("damaged", message);
    }

    [Fact]
    public void AReturnIndexGivesNoTradedValue() => Assert.DoesNotContain("traded_value", DropDescription.Of(Read("return-index-times-volume/datastream.csv")));

    [Fact]
    public void YenUnderAnyHeadingAreNoDollars() => Assert.Equal("SYA", Data("currency-under-another-name/balance.csv").BalanceSheets.Single().Id);

    [Fact]
    public void TheVendorsReturnsUndoASplit() => Assert.Equal("50 51 51", Files.Shown(Data("returns-column-ignored/crsp.csv").Equity.Single().Price));

    [Fact]
    public void APreferredIssueIsNoPartOfMarketValue() => Assert.Equal([50_000, 51_000], Data("preferred-shares-added/compustat.csv").Equity.Single().MarketCap);

    [Fact]
    public void ADeadCodeIsItsTicker() =>
        Assert.Equal(["9000001", "9000002"], Data("vendor-ticker-not-linked/firms.csv", "vendor-ticker-not-linked/prices.csv").Equity.Select(firm => firm.Firm.Rssd));

    [Theory]
    [InlineData("cds-from-wrds/coupons.csv", 0.0045)]
    [InlineData("cds-from-wrds/currencies.csv", 0.0045, 0.0052)]
    [InlineData("cds-clause-changes/markit.csv", 0.0010, 0.0380, 0.0200, 0.0020, 0.0020, 0.0022)]
    public void OfAFirmsSwapsTheUsualOneIsRead(string file, params double[] spreads) =>
        Assert.Equal(Files.Shown(spreads.Select(spread => 1 - Math.Exp(-spread / 0.6))), Files.Shown(Data(file).Edf.Single().Probability));

    private static ParsedDrop Read(string file, string about = "") => Files.Fixture($"Cases/{file}", about);

    private static Dataset Data(params string[] files) => Dataset.Merge(files.Select(file => Read(file)));
}
