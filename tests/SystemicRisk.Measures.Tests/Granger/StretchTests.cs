using SystemicRisk.Measures.Granger;

namespace SystemicRisk.Measures.Tests.Granger;

/// <summary>Months that are screened together must have the links that each pair's own regression gives.</summary>
public class StretchTests
{
    [Theory]
    [MemberData(nameof(GrangerNetworkTests.ShapesAndWidths), MemberType = typeof(GrangerNetworkTests))]
    public void Firms_that_come_and_go_have_the_links_of_the_full_regressions(Shape shape, bool wide)
    {
        // Most firms are ordinary, or the stretch would be given up as no gain.
        var random = new Random(5);
        var panel = Panels.Of(Shape.Ordinary, 140, 100, seed: 2).Concat(Panels.Of(shape, 12, 100, seed: 3)).OrderBy(_ => random.Next());
        MonthlySeries[] series = [.. panel.Select(values => random.Next(3) == 0 && random.Next(20) is var start ? new(start, values[start..^random.Next(20)]) : new MonthlySeries(0, values))];
        var design = new GrangerDesign();
        var rolling = new RollingNetworks(design, series);
        var network = new GrangerNetwork(design, series.Length, wide);
        IStretchScreen screen = wide ? new StretchScreen<WideLanes>(design, series.Length, 13) : new StretchScreen<PortableLanes>(design, series.Length, 13);
        foreach (int[] months in rolling.Months.Chunk(13))
        {
            Assert.True(screen.TryLoad(series, months[0], [.. months.Select(rolling.Members)]));
            foreach (int month in months)
            {
                network.Regressions.Clear();
                Array.ForEach(rolling.Members(month), firm => network.Regressions.Add(series[firm].Window(month, design.Months)));
                network.Estimate(screen, month - months[0]);
                Assert.Equal(0, Disagreements(network));
            }
        }

        Assert.All(rolling.Estimate(rolling.Months, (_, estimated) => Disagreements(estimated), wide), count => Assert.Equal(0, count));
    }

    [Theory]
    [InlineData(Shape.Spiking)]
    [InlineData(Shape.Floored)]
    [InlineData(Shape.NearlyCollinear)]
    [InlineData(Shape.BarelyMoving)]
    public void So_do_panels_in_which_every_firm_is_hard(Shape shape)
    {
        var rolling = Panels.Rolling(Panels.Of(shape, 70, 110));
        Assert.All(rolling.Estimate(rolling.Months, (_, network) => Disagreements(network)), count => Assert.Equal(0, count));
    }

    [Fact]
    public void A_pair_a_billionth_from_the_critical_value_falls_on_the_right_side()
    {
        double[][] panel = Panels.Of(Shape.Ordinary, 40, 80);
        var last = new GrangerNetwork(new(), 40).Estimate(panel.Select(values => values[^62..]));
        MonthlySeries[] series = [.. panel.Select(values => new MonthlySeries(0, values))];
        foreach (var (source, target) in Panels.Pairs(5))
        {
            // With two restrictions, P(F > f) = (1 + 2f / ν)^(-ν / 2).
            double f = last.Regressions.Test(source, target)!.Value.F;
            foreach (double nudge in new[] { -1e-9, 1e-9 })
            {
                var rolling = new RollingNetworks(new(LinkLevel: Math.Pow(1 + (2 * f * (1 + nudge) / 55), -27.5)), series);
                Assert.Equal(nudge < 0, rolling.Estimate(rolling.Months, (_, network) => network.Links[source, target])[^1]);
            }
        }
    }

    [Fact]
    public void Nearly_all_ordinary_pairs_are_decided_without_their_regression()
    {
        var rolling = Panels.Rolling(Panels.Of(Shape.Ordinary, 100, 120));
        Assert.InRange(rolling.Estimate(rolling.Months, (_, network) => (double)network.ExactPairs / network.Pairs).Average(), 0, 0.01);
    }

    [Fact]
    public void Bits_under_a_mask_move_together() => Assert.Equal(0b1101UL, Bits.Extract((1UL << 63) | 0b0100_0110, (1UL << 63) | 0b0101_0010));

    private static int Disagreements(GrangerNetwork network)
    {
        int wrong = 0, tested = 0;
        foreach (var (source, target) in Panels.Pairs(network.Firms))
        {
            var test = network.Regressions.Test(source, target);
            tested += test is null ? 0 : 1;
            var expected = (test?.F > network.CriticalF, test?.T > network.CriticalT, test?.T < -network.CriticalT);
            wrong += expected == (network.Links[source, target], network.Forcing[source, target], network.Damping[source, target]) ? 0 : 1;
        }

        return wrong + (int)Math.Abs(tested - network.TestedPairs);
    }
}
