using SystemicRisk.Measures.Clearing;
using SystemicRisk.Measures.Econometrics;
using SystemicRisk.Measures.Tests.Econometrics;

namespace SystemicRisk.Measures.Tests;

/// <summary>Loops that were written for speed, each against the plain way.</summary>
public class ShortCutTests
{
    [Fact]
    public void A_draw_has_the_bits_of_its_firms_taken_one_by_one()
    {
        var shocks = new BetaShocks(shape: 20, correlation: 0.36, seed: 7);
        double[] assets = [.. Enumerable.Range(1, 103).Select(size => (double)size)], drawn = new double[assets.Length];
        for (int draw = 0; draw < 300; draw++)
        {
            var normals = new NormalStream(7, (ulong)draw);
            double common = Math.Sqrt(0.36) * normals.Next();
            shocks.Draw(draw, assets, drawn);
            Assert.Equal(Array.ConvertAll(assets, size => size * shocks.Share(common + (Math.Sqrt(1 - 0.36) * normals.Next()))), drawn);
        }
    }

    [Fact]
    public void Pairwise_tests_are_those_of_each_pair_by_itself()
    {
        var random = new Random(2);
        double[] first = random.Normals(80), noise = random.Normals(80);
        ReadOnlyMemory<double>[] series =
        [
            first, random.Normals(80), random.Normals(80), new double[80], first.ToArray(),
            first.Zip(noise, (value, error) => value + (1e-6 * error)).ToArray(),
            first.Prepend(0).Zip(noise, (earlier, error) => earlier + (1e-3 * error)).ToArray(),
            noise.Select(error => 1e4 + error).ToArray(),
        ];
        double?[,] pValues = GrangerTest.PairwisePValues(series);
        for (int cause = 0; cause < series.Length; cause++)
        {
            for (int effect = 0; effect < series.Length; effect++)
            {
                Assert.Equal(GrangerTest.Run(series[cause], series[effect], lags: 1)?.PValue ?? -1, pValues[cause, effect] ?? -1, 1e-11);
            }
        }
    }

    [Fact]
    public void A_range_sees_every_place_and_a_missing_value_in_any()
    {
        for (int place = 0; place < 19; place++)
        {
            double[] values = new double[19];
            (values[place], values[(place + 5) % 19]) = (3, -4);
            Assert.Equal((-4, 3), Spans.Range(values));
            values[place] = double.NaN;
            Assert.Equal((double.NaN, double.NaN), Spans.Range(values));
        }
    }
}
