using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using SystemicRisk.Measures.Clearing;

namespace SystemicRisk.Measures.Tests.Clearing;

public class LossSimulationTests
{
    [Fact]
    public void Results_are_the_same_to_the_bit_for_any_number_of_threads()
    {
        var network = Networks.Random(new Random(3));
        LossSimulation Run(int threads) =>
            LossSimulation.Run(network, new LossRule(0.1), new BetaShocks(20, 0.5, 7), 5250, new ParallelOptions { MaxDegreeOfParallelism = threads });

        var (one, many) = (Run(1), Run(7));

        Assert.True(one.ContagionProbability > 0);
        Assert.Equal((one.ExpectedLoss, one.LossRatioStandardError, one.ContagionProbability), (many.ExpectedLoss, many.LossRatioStandardError, many.ContagionProbability));
        Assert.Equal(one.Firms, many.Firms);
    }

    [Fact]
    public void Rules_that_share_their_draws_get_to_the_bit_what_each_gets_alone()
    {
        var network = Networks.Random(new Random(3));
        LossRule[] rules = [default, new(0.5), new(0, 0.08, 0.25)];
        int drawn = 0;
        void Draw(int draw, Span<double> shocks)
        {
            Interlocked.Increment(ref drawn);
            Networks.Shocks(network, new Random(draw)).CopyTo(shocks);
        }

        var together = LossSimulation.RunAll([.. rules.Select(rule => (network, rule))], Draw, 1200);

        Assert.Equal((1200, 3), (drawn, together.DistinctBy(one => one.ExpectedLoss).Count()));
        Assert.All(rules.Select(rule => LossSimulation.Run(network, rule, Draw, 1200)).Zip(together), pair =>
        {
            Assert.Equal((pair.First.ExpectedLoss, pair.First.LossRatioStandardError), (pair.Second.ExpectedLoss, pair.Second.LossRatioStandardError));
            Assert.Equal(pair.First.Firms, pair.Second.Firms);
        });
    }

    [Fact]
    public void A_reused_solver_gives_what_clearing_each_draw_afresh_gives()
    {
        var (network, rule) = (Networks.Random(new Random(5)), new LossRule(0.3, 0.05, 0.3));
        double[] Shocks(int draw) => Networks.Shocks(network, new Random(draw));
        var outcomes = Enumerable.Range(0, 700).Select(draw => new ClearingOutcome(network, Shocks(draw), rule)).ToList();

        var simulation = LossSimulation.Run(network, rule, (draw, shocks) => Shocks(draw).CopyTo(shocks), outcomes.Count);

        Assert.Equal(1, outcomes.Average(outcome => outcome.TotalLoss) / simulation.ExpectedLoss, 1e-12);
        Assert.Equal(1, outcomes.Average(outcome => outcome.DisconnectedLoss) / simulation.ExpectedDisconnectedLoss, 1e-12);
        Assert.Equal(outcomes.Average(outcome => outcome.Waves.Max() > 1 ? 1.0 : 0), simulation.ContagionProbability, 1e-12);
        Assert.Equal(outcomes.Average(outcome => outcome.Waves[1] > 0 ? 1.0 : 0), simulation.Firms[1].DefaultProbability, 1e-12);
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(0.1, 0, 0)]
    [InlineData(1.5, 0, 0)]
    [InlineData(0, 0.05, 0.4)]
    [InlineData(0.5, 0.08, 1)]
    public void Clearing_a_draw_at_once_gives_what_clearing_by_waves_gives(double cost, double cushion, double markDown)
    {
        var rule = new LossRule(cost, cushion, markDown);
        var cleared = new List<Type>();
        Seeds.ForAll(150, random =>
        {
            var network = Networks.Random(random);
            var solver = DrawSolver.For(network, rule)()!;
            for (int draw = 0; draw < 5; draw++)
            {
                double[] shocks = Networks.Shocks(network, random);
                if (!solver.TryClear(shocks))
                {
                    continue;
                }

                cleared.Add(solver.GetType());
                var expected = new ClearingOutcome(network, shocks, rule);
                int[] affected = [.. solver.Affected];
                Assert.Equal(expected.DefaultSet, affected.Where(solver.Defaults).Order());
                for (int node = 0; node < network.Count; node++)
                {
                    Assert.Equal(expected.Shortfalls[node], affected.Contains(node) ? solver.Shortfalls[node] : 0, 1e-13 * network.Firms[node].Liabilities);
                    Assert.Equal(expected.Waves[node] == 1, solver.DefaultsAt(node, shocks[node]));
                }
            }
        });
        Assert.InRange(cleared.Count(type => type == typeof(DenseDrawSolver)), 100, 750);
        Assert.InRange(cleared.Count(type => type == typeof(SparseDrawSolver)), 100, 750);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(70)]
    public void Losses_that_die_out_slowly_are_still_cleared_exactly(int count)
    {
        // Each firm owes 99.9% of its liabilities to the others, so a shortfall of 0.05 comes back as 0.05 / 0.001.
        var links = new MatrixLinks(count, [..
            from debtor in Enumerable.Range(0, count)
            from creditor in Enumerable.Range(0, count)
            where debtor != creditor
            select (debtor, creditor, 999.0 / (count - 1))]);
        var network = new FinancialNetwork([.. Enumerable.Repeat(new BalanceSheet(2, 1000, 1), count)], links);

        var simulation = LossSimulation.Run(network, default, (_, shocks) => shocks.Fill(1.05), 2);

        Assert.All(simulation.Firms, firm => Assert.Equal(50, firm.ExpectedShortfall, 1e-8));
    }

    [Fact]
    public void One_firm_has_the_closed_form_loss_ratio_and_an_honest_standard_error()
    {
        // For Beta(1, q), E[(X - w)+] / E[X] is (1 - w/c)^(q + 1).
        var alone = new FinancialNetwork([new BalanceSheet(100, 90, 10)], new MatrixLinks(1, []));

        var runs = Enumerable.Range(0, 60).Select(seed => LossSimulation.Run(alone, default, new BetaShocks(20, 0.5, seed), 4000)).ToList();

        double error = runs.Average(run => run.LossRatioStandardError);
        Assert.Equal(1 + Math.Pow(0.9, 21), runs.Average(run => run.LossRatio), 4 * error / Math.Sqrt(runs.Count));
        Assert.InRange(runs.Select(run => run.LossRatio).StandardDeviation() / error, 0.75, 1.25);
        Assert.Equal(Math.Pow(0.9, 20), runs.Average(run => run.Firms[0].DirectDefaultProbability), 0.003);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(35)]
    [InlineData(2000)]
    public void The_share_lost_is_the_beta_quantile_of_the_normal_variate(double shape)
    {
        var shocks = new BetaShocks(shape, 0, 1);

        for (double normal = -9; normal < 9; normal += 0.0137)
        {
            Assert.Equal(1 - Math.Pow(Normal.CDF(0, 1, -normal), 1 / shape), shocks.Share(normal), 2e-10);
        }
    }

    [Fact]
    public void Draws_have_beta_margins_and_the_copulas_rank_correlation()
    {
        const int Draws = 40_000;
        var shocks = new BetaShocks(10, 0.5, 11);
        double[][] draws = [.. Enumerable.Range(0, Draws).Select(_ => new double[2])];
        for (int draw = 0; draw < Draws; draw++)
        {
            shocks.Draw(draw, [1, 1], draws[draw]);
        }

        double distance = draws.Select(draw => draw[1]).Order().Select((share, rank) => Math.Abs(Beta.CDF(1, 10, share) - ((rank + 0.5) / Draws))).Max();
        Assert.InRange(distance * Math.Sqrt(Draws), 0, 1.63);
        Assert.Equal(6 / Math.PI * Math.Asin(0.25), Correlation.Spearman(draws.Select(draw => draw[0]), draws.Select(draw => draw[1])), 0.015);
    }

    [Fact]
    public void Normal_variates_have_the_right_tails()
    {
        const int Count = 4_000_000;
        double[] limits = [0.5, 2, 3.5, 4];
        int[] beyond = new int[limits.Length];
        var normals = new NormalStream(1, 2);
        for (int i = 0; i < Count; i++)
        {
            double size = Math.Abs(normals.Next());
            for (int k = 0; k < limits.Length && size > limits[k]; k++)
            {
                beyond[k]++;
            }
        }

        foreach (var (limit, count) in limits.Zip(beyond))
        {
            double expected = 2 * Count * Normal.CDF(0, 1, -limit);
            Assert.Equal(expected, count, 4 * Math.Sqrt(expected));
        }
    }

    [Fact]
    public void The_shape_matches_the_weighted_default_probability_or_is_absent()
    {
        BalanceSheet[] firm = [new(100, 90, 10)];

        Assert.Equal(Math.Log(0.01) / Math.Log(0.9), BetaShocks.ShapeFor(firm, 0.01)!.Value, 1e-8);
        Assert.Null(BetaShocks.ShapeFor(firm, 0.95));
        Assert.Null(BetaShocks.ShapeFor(firm, 0));
        Assert.Null(BetaShocks.ShapeFor([new(5, 90, 10)], 0.01));
    }
}
