using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using SystemicRisk.Analysis.Tests.Markets;
using SystemicRisk.Sources;
using static SystemicRisk.Analysis.Tests.Markets.MarketInputs;

namespace SystemicRisk.Analysis.Tests.EarlyWarning;

/// <summary>The second stage on planted first-stage results: one measure leads industrial production by five months, and one is noise.</summary>
public class EarlyWarningTests
{
    private const int Months = 240;
    private const string Last = "2019Q4";
    private const string Leader = "series:turbulence", Noise = "series:dgc", Output = "series:industrial_production";

    private readonly double[] _leader, _noise, _growth;

    public EarlyWarningTests()
    {
        var random = new Random(5);
        (_leader, _noise) = (random.Autoregression(Months, 0.3), random.Autoregression(Months, 0.3));
        _growth = [.. random.Autoregression(Months, 0, 0.004).Select((own, month) => own - (month < 5 ? 0 : 0.006 * _leader[month - 5]))];
    }

    [Fact]
    public void The_second_stage_reads_only_variants_that_exist_and_runs_after_them() => Assert.All(Catalog.FindMeasure("early-warning")!.Variants.Where(variant => variant.Name != "failures"), variant =>
    {
        Assert.Equal(2, variant.Stage);
        Assert.All(variant.Reads, key => Assert.Equal(1, Catalog.Find(key)?.Stage));
    });

    [Fact]
    public void Macro_causality_finds_the_lead_in_its_direction_and_at_its_lag()
    {
        var result = Run("macro-causality");
        Assert.InRange(result.Number(Last, "granger_p", $"{Leader}>{Output}"), 0, 1e-10);
        Assert.All([$"{Output}>{Leader}", $"{Noise}>{Output}"], link => Assert.InRange(result.Number(Last, "granger_p", link), 0.01, 1));
        Assert.Equal(Months - 13, result.Number(Last, "observations", $"{Leader}>{Output}"));
        Assert.Equal(5, Enumerable.Range(0, 25).MinBy(month => result.Number(Last, $"response_{month}m", $"{Leader}>{Output}")));
        Assert.Equal(-0.006, result.Number(Last, "response_5m", $"{Leader}>{Output}"), 3 * result.Number(Last, "response_error_5m", $"{Leader}>{Output}"));
        Assert.Equal(result.Rows, Run("macro-causality").Rows);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_lead_is_a_warning_only_where_more_risk_goes_before_less_output(int sign)
    {
        Array.ConvertAll(_leader, value => sign * value).CopyTo(_leader, 0);
        var (macro, tail) = (Run("macro-causality"), Run("tail-forecast"));

        Assert.Equal(0.002, macro.Number(Last, "granger_bootstrap_p", $"{Leader}>{Output}"));
        Assert.Equal((sign, sign), (macro.Number(Last, "warning_sign", $"{Leader}>{Output}"), tail.Number(Last, "warning_sign_3m", Leader)));
        Assert.Equal((200102, 201912), (macro.Number(Last, "first_month", $"{Leader}>{Output}"), macro.Number(Last, "last_month", $"{Leader}>{Output}")));
        Assert.Equal(201909, tail.Number(Last, "last_month_3m", Leader));
        Assert.Equal(
            MonthNumber.ToMonth(201909) - MonthNumber.ToMonth(tail.Number(Last, "first_forecast_3m", Leader)) + 1,
            tail.Number(Last, "forecasts_3m", Leader));
    }

    [Fact]
    public void Tests_that_are_too_short_share_one_notice()
    {
        var notice = Assert.Single(Run("macro-causality", months: 50).Notices, notice => notice.Topic == NoticeTopic.ShortHistory);
        Assert.Contains("needs 23 consecutive quarters of both series: Merton score, Model C. Impulse responses need", notice.Text);
    }

    [Fact]
    public void A_random_walk_is_differenced_before_it_is_tested()
    {
        new Random(1).Autoregression(Months, 1).CopyTo(_noise, 0);
        var result = Run("macro-causality");
        Assert.Equal((1, 0), (result.Number(Last, "differences_monthly", Noise), result.Number(Last, "differences_monthly", Leader)));
    }

    [Fact]
    public void Comparison_meets_a_quarterly_measure_at_its_own_frequency()
    {
        var result = Run("comparison");
        Assert.Equal(Correlation.Pearson(_leader, _noise), result.Number(Last, "correlation", $"{Leader}>{Noise}"), 1e-12);
        Assert.Equal(
            Correlation.Pearson(_leader.Chunk(3).Select(quarter => quarter.Average()), _noise.Chunk(3).Select(quarter => quarter[0])),
            result.Number(Last, "correlation", $"{Leader}>series:merton_c"),
            1e-12);
        Assert.Equal((3, 78), (result.Number(Last, "step_months", $"{Leader}>series:merton_c"), result.Number(Last, "observations", $"{Leader}>series:merton_c")));
    }

    [Fact]
    public void The_tail_forecast_finds_the_lead_only_at_the_horizon_that_publication_leaves()
    {
        var result = Run("tail-forecast");
        Assert.InRange(result.Number(Last, "slope_3m", Leader), -1, -0.003);
        Assert.InRange(result.Number(Last, "p_value_3m", Leader), 0, 1e-4);
        Assert.InRange(result.Number(Last, "out_of_sample_r_squared_3m", Leader), 0.05, 1);
        Assert.InRange(result.Number(Last, "out_of_sample_r_squared_12m", Leader), -1, 0.02);
        Assert.InRange(result.Number(Last, "out_of_sample_r_squared_3m", Noise), -1, 0.02);
        Assert.InRange(result.Number(Last, "r_squared_3m", "composite:multiple_qr"), result.Number(Last, "balanced_r_squared_3m", Leader), 1);
        Assert.InRange(result.Number(Last, "p_value_3m", "composite:multiple_qr"), 0.01, 0.03);
        Assert.All(["pcqr1", "pcqr2", "pqr"], id => Assert.InRange(result.Number(Last, "r_squared_3m", $"composite:{id}"), 0, result.Number(Last, "r_squared_3m", "composite:multiple_qr")));
    }

    [Theory]
    [InlineData(0, 2)]
    [InlineData(2, 4)]
    public void No_forecast_uses_a_quarterly_measure_before_it_is_published(int publicationLag, int horizon)
    {
        // The measure is the shock of the month that is one short of the publication lag plus the horizon after the quarter's
        // end. To see it, a forecast must be made a month before the measure is out.
        var random = new Random(8);
        double[] shocks = random.Autoregression(Months + 12, 0, 0.004);
        var merton = new ResultWriter("merton", "model-c");
        for (int month = 2; month < Months; month += 3)
        {
            merton.Add((Start + month).Quarter, "score", shocks[month + publicationLag + horizon - 1]);
        }

        string macro = Csv("observation_date,INDPRO", Enumerable.Range(0, Months).Select(month => $"{(Start + month).FirstDay:O},{100 * Math.Exp(shocks[..(month + 1)].Sum())}"));
        string settings = $$"""{"early-warning": {"tail_forecast": {"publication_lag_months": {{publicationLag}}, "horizons": [{{horizon}}], "shock_months": 1} } }""";
        var result = Runner.Run(Context([macro], settings, Last).WithEarlier(new([merton.Finish()])), Catalog.Find("early-warning:tail-forecast")!);

        Assert.InRange(result.Number(Last, $"r_squared_{horizon}m", "series:merton_c"), 0, 0.015);
        Assert.Equal(Months - 2 - 3 - publicationLag - horizon, result.Number(Last, $"observations_{horizon}m", "series:merton_c"));
    }

    [Theory]
    [InlineData("macro-causality", 12, "needs 23 consecutive quarters")]
    [InlineData("macro-causality", 45, "needs 47 consecutive months")]
    [InlineData("comparison", 9, "needs 17 consecutive months")]
    [InlineData("tail-forecast", 45, "needs 60 months")]
    public void A_short_sample_is_skipped_with_the_observations_that_it_needs(string variant, int months, string words)
    {
        var result = Run(variant, months);
        Assert.Equal(VariantStatus.Skipped, result.Status);
        Assert.Contains(words, result.Reason);
    }

    [Fact]
    public void Exceedance_is_a_linear_probability_model_on_the_initial_EDF_and_one_measure()
    {
        // Firms with a high Out pass 10% within the year, except F29, which goes bankrupt first; F0 passes only in the thirteenth month.
        double[][] edfs = Edfs(firms: 30, months: 24);
        var granger = new ResultWriter("granger", "benchmark");
        for (int firm = 0; firm < 30; firm++)
        {
            granger.Firm($"F{firm}", $"F{firm}", $"F{firm}");
            granger.Add(Start + 5, $"F{firm}", "out", firm / 30.0);
            edfs[firm][firm == 0 ? 18 : 17] = firm is 0 or (>= 20 and < 29) ? 0.2 : 0.01;
        }

        VariantResult Exceedance(string settings) => Runner.Run(
            Context([EdfFile(edfs), "ticker,name,bankruptcy_date\nF29,Gone,2000-10-10\n"], settings).WithEarlier(new([granger.Finish()])), Catalog.Find("early-warning:exceedance")!);
        var result = Exceedance("""{"early-warning": {"exceedance": {"month": "2000-06"}}}""");
        double[] plain = Fit.MultiDim([.. edfs.Select((edf, firm) => new[] { edf[5], firm / 30.0 })], [.. Enumerable.Range(0, 30).Select(firm => firm >= 20 ? 1.0 : 0)], intercept: true);

        Assert.Equal(10, result.Number("2000-06", "exceedances"));
        Assert.Equal(plain[1], result.Number("2000-06", "edf_coefficient", "series:out"), 1e-6);
        Assert.Equal(plain[2], result.Number("2000-06", "coefficient", "series:out"), 1e-8);
        result.Says("went bankrupt counts as passing");
        Assert.Equal(Period.Parse("2000-12"), Exceedance("{}").Rows.Periods[^1]);
        Assert.StartsWith("Supply EDFs for each month from 2001-01 to 2002-01", Exceedance("""{"early-warning": {"exceedance": {"month": "2001-01"}}}""").Reason);
    }

    [Theory]
    [InlineData(30, 12, "Supply 13 consecutive months")]
    [InlineData(12, 24, "Supply EDFs of 13 firms")]
    public void Exceedance_says_how_many_months_or_firms_it_needs(int firms, int months, string words) =>
        Assert.StartsWith(words, Context([EdfFile(Edfs(firms, months))]).Compute("early-warning:exceedance").Reason);

    /// <summary>The measures have results for the last <paramref name="months"/> months.</summary>
    private VariantResult Run(string variant, int months = Months)
    {
        ResultWriter market = new("market", "benchmark"), granger = new("granger", "benchmark"), merton = new("merton", "model-c");
        for (int month = Months - months; month < Months; month++)
        {
            market.Add(Start + month, "turbulence", _leader[month]);
            granger.Add(Start + month, "dgc", _noise[month]);
            if (month % 3 == 0)
            {
                merton.Add((Start + month).Quarter, "score", _noise[month]);
            }
        }

        string macro = Csv("observation_date,INDPRO", _growth.Select((_, month) => $"{(Start + month).FirstDay:O},{100 * Math.Exp(_growth[..(month + 1)].Sum())}"));
        return Runner.Run(Context([macro], quarter: Last).WithEarlier(new([market.Finish(), granger.Finish(), merton.Finish()])), Catalog.Find($"early-warning:{variant}")!);
    }
}
