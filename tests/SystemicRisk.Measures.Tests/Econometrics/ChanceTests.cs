using MathNet.Numerics;
using SystemicRisk.Measures.EarlyWarning;
using SystemicRisk.Measures.Econometrics;
using SystemicRisk.Measures.Granger;

namespace SystemicRisk.Measures.Tests.Econometrics;

/// <summary>What each test finds where there is nothing to find: in independent series that share only a year of crisis.</summary>
public class ChanceTests
{
    private const int Months = 200;
    private const double Level = 0.05;

    private static readonly WildBootstrap Bootstrap = new(Months, 99, seed: 1);

    [Theory]
    [InlineData(12, 0.5, 3, 0.25, 0.07)]
    [InlineData(2, 0.97, 6, 0.3, 0.12)]
    [InlineData(12, 0.5, 1, 0.02, 0.08)]
    public void The_bootstrap_keeps_near_its_level_where_the_plain_test_does_not(int lags, double persistence, double crisis, double plainAtLeast, double bootstrapAtMost)
    {
        var random = new Random(2);
        var tests = Enumerable.Range(0, 400)
            .Select(_ => LeadTest.Run(WithCrisis(random, persistence, crisis), WithCrisis(random, persistence, crisis), lags, Bootstrap)!.Value).ToList();

        Assert.InRange(Share(tests, test => test.Plain.PValue < Level), plainAtLeast, 1);
        Assert.InRange(Share(tests, test => test.BootstrapPValue <= Level), 0.015, bootstrapAtMost);
    }

    [Fact]
    public void The_bootstrap_still_finds_a_real_lead_and_its_sign()
    {
        var random = new Random(3);
        double[] cause = WithCrisis(random, 0.5, 3), effect = WithCrisis(random, 0, 3);
        for (int month = 1; month < Months; month++)
        {
            effect[month] -= cause[month - 1];
        }

        var test = LeadTest.Run(cause, effect, 2, Bootstrap)!.Value;

        Assert.Equal((0.01, 2, Months - 1), (test.BootstrapPValue, test.First, test.Last));
        double[][] lags = [.. Enumerable.Range(2, Months - 2).Select(month => new[] { effect[month - 1], effect[month - 2], cause[month - 1], cause[month - 2] })];
        Assert.Equal(Fit.MultiDim(lags, effect[2..], intercept: true)[3..].Sum(), test.SumOfLags, 1e-9);
        Assert.True(test.SumOfLags < 0);
    }

    [Fact]
    public void The_bootstrap_agrees_with_refitting_every_replication()
    {
        const int Rows = 30, Replications = 99;
        var random = new Random(4);
        double[] kept = random.Normals(Rows), tested = random.Normals(Rows), outcome = [.. random.Normals(Rows).Select((error, row) => error * kept[row])];
        var (intercept, slope) = Fit.Line(kept, outcome);
        double mean = kept.Average(), spread = kept.Sum(x => (x - mean) * (x - mean));
        double LeftOut(int row) => (outcome[row] - intercept - (slope * kept[row])) / (1 - (1.0 / Rows) - (Math.Pow(kept[row] - mean, 2) / spread));
        var design = LeastSquares.On(Rows, kept, tested)!;
        double F(double[] signs) => design.Fit([.. signs.Select((sign, row) => intercept + (slope * kept[row]) + (sign * LeftOut(row)))]).TestLast(1).F;

        var seeds = new Random(7);
        double observed = design.Fit(outcome).TestLast(1).F;
        int reached = Enumerable.Range(0, Replications).Count(_ => F(WildBootstrap.Signs(new Random(seeds.Next()), Rows)) >= observed);

        Assert.InRange(reached, 1, Replications - 1);
        Assert.Equal((reached + 1) / 100.0, new WildBootstrap(Rows, Replications, seed: 7).PValueOfLast(design.Fit(outcome), 1));
    }

    [Fact]
    public void A_measure_that_only_echoes_the_EDF_seldom_seems_to_pick_out_firms()
    {
        var random = new Random(5);
        LinearFit Regression()
        {
            double[] edfs = [.. random.Normals(100).Select(z => 0.02 * Math.Exp(z))];
            double[] measure = [.. edfs.Zip(random.Normals(100, 0.7), (edf, noise) => edf * Math.Exp(noise))];
            return LeastSquares.On(100, edfs, measure)!.Fit([.. edfs.Select(edf => random.NextDouble() < 3 * edf ? 1.0 : 0)]);
        }

        var fits = Enumerable.Range(0, 400).Select(_ => Regression()).Where(fit => !fit.IsPerfect).ToList();

        Assert.InRange(Share(fits, fit => fit.Coefficients[2] > 0 && fit.PValue(2) < Level), 0.08, 1);
        Assert.InRange(Share(fits, fit => fit.Coefficients[2] > 0 && Bootstrap.PValueOfLast(fit, 1) <= Level), 0, 0.035);
    }

    [Fact]
    public void The_rotation_test_keeps_near_its_level_for_a_persistent_predictor()
    {
        var random = new Random(6);
        var forecaster = new TailForecaster(WithCrisis(random, 0.3, 4), maximumOrder: 3, tau: 0.2, shockMonths: 3);
        var pValues = Enumerable.Range(0, 150).Select(_ => forecaster.RotationPValue(TailMethod.Direct, [WithCrisis(random, 0.95, 1)], 6)).ToList();

        Assert.InRange(Share(pValues, pValue => pValue <= Level), 0.005, 0.1);
    }

    [Theory]
    [InlineData(0.3, 1, 0.03, 0.07)]
    [InlineData(0.97, 1, 0.09, 0.16)]
    [InlineData(0.97, 3, 0.2, 1)]
    public void The_degree_by_chance_is_near_that_of_firms_which_really_are_independent(double persistence, double crisis, double least, double most)
    {
        const int Firms = 25, Panels = 20, LastMonth = 120;
        var (random, design) = (new Random(7), new GrangerDesign());
        double found = 0, estimated = 0;
        for (int panel = 0; panel < Panels; panel++)
        {
            MonthlySeries[] firms = [.. Enumerable.Range(0, Firms).Select(_ => new MonthlySeries(0, WithCrisis(random, persistence, crisis)))];
            found += new RollingNetworks(design, firms).Estimate([LastMonth], (_, network) => NetworkDegrees.Of(network.Links).Density)[0] / Panels;
            estimated += ChanceDegree.Estimate(design, firms, LastMonth, replications: 25) / Panels;
        }

        Assert.InRange(found, least, most);
        Assert.InRange(estimated, 0.75 * found, 1.15 * found);
    }

    [Fact]
    public void A_look_alike_keeps_its_gaps_and_is_wild_in_the_same_months()
    {
        var random = new Random(8);
        double[] series = WithCrisis(random, 0.5, 20);
        series[50] = double.NaN;

        double[] drawn = new LookAlike(series, 2).Draw(WildBootstrap.Signs(random, Months));

        Assert.Equal(series[50..53], drawn[50..53]);
        Assert.NotEqual(series[53..], drawn[53..]);
        Assert.True(Moments.StandardDeviation(drawn.AsSpan(80..92)) > 4 * Moments.StandardDeviation(drawn.AsSpan(120..)));
    }

    private static double Share<T>(List<T> cases, Func<T, bool> holds) => (double)cases.Count(holds) / cases.Count;

    private static double[] WithCrisis(Random random, double persistence, double crisis)
    {
        double[] series = random.Normals(Months);
        for (int month = 1; month < Months; month++)
        {
            series[month] = (persistence * series[month - 1]) + (series[month] * (month is >= 80 and < 92 ? crisis : 1));
        }

        return series;
    }
}
