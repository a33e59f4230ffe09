namespace SystemicRisk.Sources.Tests;

public class ProbabilityTests
{
    [Theory]
    [InlineData("edf", "2")]
    [InlineData("EDF (%)", "2")]
    [InlineData("edf_pct", "2")]
    [InlineData("EDF1", "2")]
    [InlineData("edf9_pct", "2")]
    [InlineData("annualized_edf_01yr_pct", "2")]
    [InlineData("ANNUALIZEDEDF01YRPCT", "2")]
    [InlineData("1-Year EDF %", "2")]
    [InlineData("OneYearPD", "0.02")]
    [InlineData("pd_1y", "0.02")]
    [InlineData("pd_1_pct", "2")]
    [InlineData("pd_12m", "0.02")]
    [InlineData("pd_bps", "200")]
    [InlineData("default_probability_pct", "2")]
    [InlineData("Probability of Default (%)", "2")]
    [InlineData("probability_pct", "2")]
    [InlineData("default_risk_pct", "2")]
    [InlineData("BB_1YR_DEFAULT_PROB", "0.02")]
    [InlineData("edf5,edf1,edf10", "9,2,20")]
    [InlineData("pd_1,pd_2,pd_3,pd_5", "0.02,0.04,0.06,0.1")]
    [InlineData("pd_1m,pd_12m,pd_60m", "0.001,0.02,0.1")]
    [InlineData("tier1_pct,edf_pct,edf_change_pct", "12,2,40")]
    [InlineData("rn_pd,pd", "0.09,0.02")]
    [InlineData("pd,unit", "2,percent")]
    [InlineData("edf,units", "200,bps")]
    [InlineData("default_probability,unit", "0.02,decimal")]
    [InlineData("horizon,pd", "12M,0.02")]
    [InlineData("horizon_months,pd", "12,0.02")]
    [InlineData("horizon_days,pd", "365,0.02")]
    [InlineData("maturity,pd", "2030-06-30,0.02")]
    public void AOneYearProbabilityIsKnownByItsName(string headings, string cells)
    {
        var history = Files.Data($"date,ticker,{headings}|2019-12-31,SYA,{cells}").Edf.Single();
        Assert.Equal((0.02, false), (history.Probability.Single(), history.IsRiskNeutral));
    }

    [Theory]
    [InlineData("roe_pct")]
    [InlineData("CET1 (%)")]
    [InlineData("repo-and-fed-funds")]
    [InlineData("FEDFUNDS_pct")]
    [InlineData("hedged_fraction_pct")]
    [InlineData("default_rate_pct")]
    [InlineData("loss_given_default_pct")]
    [InlineData("loans_90_days_pd_pct")]
    [InlineData("prepayment_probability_pct")]
    [InlineData("edf_percentile")]
    [InlineData("updated_pct")]
    public void NoOtherColumnIsTakenForOne(string heading) => Assert.Empty(Files.Read($"date,ticker,{heading}|2019-12-31,SYA,0.5").Tables);

    [Theory]
    [InlineData("date,id,pd_5y|2019-12-31,A,0.1", "one-year")]
    [InlineData("date,id,PD (5-year)|2019-12-31,A,0.1", "one-year")]
    [InlineData("date,id,five_year_edf|2019-12-31,A,1", "one-year")]
    [InlineData("date,id,pd_60|2019-12-31,A,0.1", "one-year")]
    [InlineData("date,id,pd_3m_pct|2019-12-31,A,0.1", "one-year")]
    [InlineData("date,id,lifetime_pd|2019-12-31,A,0.1", "one-year")]
    [InlineData("date,id,pd_1,pd_3,pd_6|2019-12-31,A,0.1,0.2,0.3", "one-year")]
    [InlineData("date,id,pd_1|2019-12-31,A,0.1", "one month or one year")]
    [InlineData("date,id,edf|,,5 years|2019-12-31,A,1", "one-year")]
    [InlineData("5-year EDFs of banks|date,id,edf|2019-12-31,A,1", "the title says")]
    [InlineData("date,id,horizon_months,pd|2019-12-31,A,1,0.1", "one-year")]
    [InlineData("date,id,years,pd|2019-12-31,A,5,0.1", "one-year")]
    [InlineData("date,id,Forecast Horizon,pd|2019-12-31,A,3Y,0.1", "one-year")]
    [InlineData("date,id,pd_q|2019-12-31,A,0.1", "risk_neutral_pd")]
    [InlineData("date,id,total_assets,outside_assets,net_worth,connectivity,pd,horizon|2019-12-31,A,100,80,10,0.2,0.05,5", "one-year")]
    [InlineData("date,id,tenor,pd|2019-12-31,A,long,0.1", "not a horizon")]
    [InlineData("date,ticker,cds_spread|2019-12-31,A,0.8", "unit of spreads")]
    public void AnotherHorizonOrAnUnknownUnitIsRefused(string text, string cause) => Assert.Contains(cause, Files.Refusal(text).Cause);

    [Theory]
    [InlineData("1", "5")]
    [InlineData("12", "1")]
    [InlineData("1Y", "6M")]
    public void OfRowsWithHorizonsOnlyTheYearsAreRead(string year, string other) =>
        Assert.Equal([0.02], Files.Data($"date,id,tenor,pd|2019-12-31,A,{other},0.3|2019-12-31,A,{year},0.02").Edf.Single().Probability);

    [Fact]
    public void AssetsInAnotherCurrencyGoAndTheirProbabilityStays()
    {
        var history = Files.Data("date,id,pd,total_assets,CURRENCY_CD|2019-12-31,A,0.02,311000000,JPY").Edf.Single();
        Assert.Equal((0.02, false), (history.Probability[0], history.TotalAssets.HasValues));
    }

    [Theory]
    [InlineData("date,ticker,cds_spread|2019-12-31,SYA,120", 0.4)]
    [InlineData("date,ticker,cds_5y_bps,recovery|2019-12-31,SYA,120,25", 0.25)]
    [InlineData("date,ticker,CDS spread (%)|2019-12-31,SYA,1.2", 0.4)]
    [InlineData("date,ticker,spread,recovery_rate|2019-12-31,SYA,0.012,35%", 0.35)]
    [InlineData("Date,Ticker,Tier,Ccy,Spread1y,Spread5y,Recovery|31-Dec-19,SYA,SUBLT2,USD,3%,4%,20%|31-Dec-19,SYA,SNRFOR,EUR,1.1%,2%,40%|31-Dec-19,SYA,SNRFOR,USD,1.2%,2%,40%", 0.4)]
    [InlineData("date,ticker,tenor,parspread|2019-12-31,SYA,10Y,0.02|2019-12-31,SYA,5Y,0.012|2019-12-31,SYA,3Y,0.01", 0.4)]
    [InlineData("date,ticker,5Y CDS Spread (bps),cds_recovery|2019-12-31,SYA,120,0.25", 0.25)]
    [InlineData("values=cds_spread|date,SYA|2019-12-31,120", 0.4)]
    public void ASpreadOf120BasisPointsComesInManyShapes(string text, double recovery)
    {
        var history = Files.Data(text).Edf.Single();
        Assert.Equal(1 - Math.Exp(-0.012 / (1 - recovery)), history.Probability.Single(), 1e-15);
        Assert.True(history.IsRiskNeutral);
    }

    [Theory]
    [InlineData("date,id,risk_neutral_pd|2019-12-31,A,0.02")]
    [InlineData("date,id,cds_implied_pd_pct|2019-12-31,A,2")]
    [InlineData("date,id,pd,measure|2019-12-31,A,0.02,risk-neutral")]
    [InlineData("Risk-neutral default probabilities|date,id,pd|2019-12-31,A,0.02")]
    public void AProbabilityThatSaysItIsRiskNeutralIsMarked(string text) => Assert.True(Files.Data(text).Edf.Single().IsRiskNeutral);

    [Fact]
    public void SpreadsNeverReplaceRealWorldProbabilities()
    {
        var data = Files.Data("date,ticker,pd|2019-12-31,SYA,0.001", "date,ticker,cds_spread|2019-12-31,SYA,120|2019-12-31,SYB,60");
        Assert.Equal([(0.001, false), (1 - Math.Exp(-0.01), true)], data.Edf.Select(history => (history.Probability.Single(), history.IsRiskNeutral)));
        Assert.Equal("SYB", data.Notices.Single(notice => notice.Topic == NoticeTopic.RiskNeutral).Firms.Single().Key);
    }
}
