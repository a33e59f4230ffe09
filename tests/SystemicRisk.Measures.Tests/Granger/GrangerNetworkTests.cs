using MathNet.Numerics;
using SystemicRisk.Measures.Granger;

namespace SystemicRisk.Measures.Tests.Granger;

public class GrangerNetworkTests
{
    public static TheoryData<Shape, bool> ShapesAndWidths()
    {
        var cases = new TheoryData<Shape, bool>();
        foreach (var shape in Enum.GetValues<Shape>())
        {
            cases.Add(shape, false);
            cases.Add(shape, true);
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(ShapesAndWidths))]
    public void The_screen_gives_exactly_the_links_of_the_full_regressions(Shape shape, bool wide)
    {
        // One instance serves sizes on both sides of a vector and of a word, as it does from month to month.
        var network = new GrangerNetwork(new(), capacity: 300, wide);
        foreach (int firms in new[] { 300, 2, 15, 17, 64, 65, 129 })
        {
            AssertLinksFollowFromTests(network.Estimate(Panels.Of(shape, firms, 62, seed: firms)));
        }
    }

    [Theory]
    [InlineData(10, 2)]
    [InlineData(36, 1)]
    [InlineData(240, 2)]
    [InlineData(60, 3)]
    public void So_it_does_for_other_windows_and_lags(int rows, int lags) =>
        AssertLinksFollowFromTests(new GrangerNetwork(new(rows, lags, 0.1, 0.01), 90).Estimate(Panels.Of(Shape.Ordinary, 90, rows + lags)));

    [Theory]
    [InlineData(Shape.Ordinary)]
    [InlineData(Shape.NearlyCollinear)]
    public void A_pair_a_billionth_from_the_critical_value_falls_on_the_right_side(Shape shape)
    {
        double[][] panel = Panels.Of(shape, firms: 8, 62);
        var plain = new GrangerNetwork(new(), 8).Estimate(panel);
        Assert.All(Panels.Pairs(8), pair => Assert.All([-1e-9, 1e-9], nudge =>
        {
            var test = plain.Regressions.Test(pair.Source, pair.Target)!.Value;
            var design = new GrangerDesign(LinkLevel: PValue(test.F * (1 + nudge), 2), SignLevel: PValue(test.T * test.T * (1 + nudge), 1) / 2);
            AssertLinksFollowFromTests(new GrangerNetwork(design, 8).Estimate(panel));
        }));
    }

    [Fact]
    public void The_screen_decides_nearly_all_ordinary_pairs()
    {
        var network = new GrangerNetwork(new(), 200).Estimate(Panels.Of(Shape.Ordinary, 200, 62));
        Assert.InRange(network.ExactPairs, 0, network.Pairs / 200);
    }

    [Fact]
    public void Planted_links_are_found_with_their_direction_and_sign()
    {
        // Each even firm leads the next: half of them force it and half damp it.
        var random = new Random(3);
        double[][] panel = [.. Enumerable.Range(0, 200).Select(_ => Panels.Autoregression(random, 62, 0.5))];
        int[] leaders = [.. Enumerable.Range(0, 100).Select(pair => 2 * pair)];
        foreach (int leader in leaders)
        {
            for (int month = 1; month < 62; month++)
            {
                panel[leader + 1][month] += (leader % 4 == 0 ? 1.2 : -1.2) * panel[leader][month - 1];
            }
        }

        var network = new GrangerNetwork(new(), 200).Estimate(panel);
        Assert.All(leaders, leader => Assert.Equal(
            (true, leader % 4 == 0, leader % 4 != 0),
            (network.Links[leader, leader + 1], network.Forcing[leader, leader + 1], network.Damping[leader, leader + 1])));
        Assert.InRange(leaders.Count(leader => network.Links[leader + 1, leader]), 0, 12);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.5)]
    public void Independent_series_give_about_five_percent(double persistence)
    {
        var random = new Random(4);
        double[][] panel = [.. Enumerable.Range(0, 400).Select(_ => Panels.Autoregression(random, 62, persistence))];
        var network = new GrangerNetwork(new(), 400).Estimate(panel);
        Assert.InRange(NetworkDegrees.Of(network.Links).Density, 0.045, 0.06);
        Assert.InRange(NetworkDegrees.Of(network.Forcing).Density, 0.021, 0.03);
        Assert.InRange(NetworkDegrees.Of(network.Damping).Density, 0.021, 0.03);
        Assert.InRange(new GrangerNetwork(new() { ControlFalseDiscoveries = true }, 400).Estimate(panel).Links.CountLinks(), 0, 3);
    }

    [Theory]
    [InlineData(Shape.Ordinary)]
    [InlineData(Shape.Floored)]
    [InlineData(Shape.Spiking)]
    public void False_discovery_control_rejects_what_sorting_the_p_values_would(Shape shape)
    {
        var network = new GrangerNetwork(new() { ControlFalseDiscoveries = true }, 120).Estimate(Panels.Of(shape, 120, 62));
        var tested = Panels.Pairs(120).Select(pair => (Pair: pair, Test: network.Regressions.Test(pair.Source, pair.Target))).Where(one => one.Test is not null).ToList();
        List<(int, int)> Rejected(Func<PairTest, double> pValue)
        {
            var sorted = tested.Select(one => (one.Pair, P: pValue(one.Test!.Value))).OrderBy(one => one.P).ToList();
            int count = Enumerable.Range(1, sorted.Count).LastOrDefault(k => sorted[k - 1].P <= 0.05 * k / sorted.Count);
            return [.. sorted.Take(count).Select(one => one.Pair).Order()];
        }

        Assert.NotEqual(0, network.Links.CountLinks());
        Assert.Equal(Rejected(test => PValue(test.F, 2)), Panels.Pairs(120).Where(pair => network.Links[pair.Source, pair.Target]));
        Assert.Equal(
            Rejected(test => PValue(test.T * test.T, 1)),
            Panels.Pairs(120).Where(pair => network.Forcing[pair.Source, pair.Target] || network.Damping[pair.Source, pair.Target]));
    }

    [Fact]
    public void A_month_allocates_nothing()
    {
        var network = new GrangerNetwork(new(), 100).Estimate(Panels.Of(Shape.Spiking, 100, 62));
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            network.Estimate();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // A collection that another test sets off can add to this thread's count.
        Assert.Equal(0, Enumerable.Range(0, 5).Min(_ => Allocated()));
    }

    [Fact]
    public void A_firm_is_in_the_network_exactly_while_it_has_the_whole_window()
    {
        double[][] panel = Panels.Of(Shape.Ordinary, firms: 4, months: 140);
        panel[3][70] = double.NaN;
        var rolling = new RollingNetworks(new(), [new(0, panel[0]), new(0, panel[1][..65]), new(5, panel[2][..70]), new(0, panel[3])]);
        Assert.Equal([.. Enumerable.Range(61, 14), .. Enumerable.Range(132, 8)], rolling.Months);
        Assert.Equal([[], [0, 1, 3], [0, 3], [0, 2, 3], [0, 2], [], [0, 3]], new[] { 60, 64, 65, 66, 70, 131, 132 }.Select(rolling.Members));
    }

    private static double PValue(double f, int restrictions) => SpecialFunctions.BetaRegularized(27.5, restrictions / 2.0, 55 / (55 + (restrictions * f)));

    private static void AssertLinksFollowFromTests(GrangerNetwork network)
    {
        long tested = 0;
        int[] inDegrees = new int[network.Firms];
        foreach (var (source, target) in Panels.Pairs(network.Firms))
        {
            var test = network.Regressions.Test(source, target);
            var expected = (test?.F > network.CriticalF, test?.T > network.CriticalT, test?.T < -network.CriticalT);
            if (expected != (network.Links[source, target], network.Forcing[source, target], network.Damping[source, target]))
            {
                Assert.Fail($"The links from {source} to {target} do not follow from {test}.");
            }

            tested += test is null ? 0 : 1;
            inDegrees[target] += expected.Item1 ? 1 : 0;
        }

        Assert.Equal((tested, inDegrees.Sum()), (network.TestedPairs, network.Links.CountLinks()));
        Assert.Equal(inDegrees, Enumerable.Range(0, network.Firms).Select(network.Links.InDegree));
    }
}
