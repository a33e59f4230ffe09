using MathNet.Numerics.LinearAlgebra;
using SystemicRisk.Measures.FireSales;

namespace SystemicRisk.Measures.Tests.FireSales;

/// <summary>Equation numbers are those of Duarte and Eisenbach (2015).</summary>
public class FireSaleTests
{
    private static readonly FireSaleModel ThreeClasses = new() { Shocks = [0.01, 0.01, 0.01], PriceImpacts = [0, 1e-4, 2e-4], OutsideWealth = 1e4, LeverageCap = 30 };

    [Fact]
    public void One_round_equals_the_matrix_product_of_equation_1() => Seeds.ForAll(200, random =>
    {
        var (banks, model) = BankingSystems.Random(random);
        var (a, m, l, b, f) = Matrices(banks, model);
        var losses = a * m * l * m.Transpose() * b * a * m * f;

        var outcome = FireSale.Run(banks, model);

        AssertClose(losses.Sum() / banks.Sum(bank => bank.Equity), outcome.AggregateVulnerability);
        AssertClose((a * m * f).Sum(), outcome.DirectLosses);
        Assert.All(losses.Zip(outcome.Banks), pair => AssertClose(pair.First, pair.Second.SpilloverLoss));
    });

    [Fact]
    public void The_three_factors_are_those_of_equation_2_and_multiply_to_AV() => Seeds.ForAll(200, random =>
    {
        var (banks, model) = BankingSystems.Random(random);
        double assets = banks.Sum(bank => bank.Assets), leverage = (assets / banks.Sum(bank => bank.Equity)) - 1;
        double concentration = model.PriceImpacts.Select((impact, k) =>
        {
            double share = banks.Sum(bank => bank.Holdings[k]) / assets;
            return share == 0 ? 0 : share * share * impact * model.OutsideWealth * banks.Sum(bank =>
                bank.Holdings[k] / bank.Assets / share * (bank.Assets / assets) * (Math.Min(30, bank.Leverage) / leverage)
                * model.Shocks.Select((shock, j) => shock * bank.Holdings[j] / bank.Assets).Sum());
        }).Sum();

        var outcome = FireSale.Run(banks, model);

        AssertClose(concentration, outcome.IlliquidityConcentration);
        AssertClose(0.2, outcome.RelativeSize);
        AssertClose(outcome.AggregateVulnerability, 0.2 * (leverage + 1) * leverage * concentration);
        Assert.All(outcome.Banks, bank => AssertClose(
            bank.Systemicness, outcome.RelativeSize * outcome.LeverageFactor * bank.Size * bank.RelativeLeverage * bank.IlliquidityLinkage * bank.Exposure));
    });

    [Fact]
    public void Systemicness_is_the_AV_of_a_shock_to_that_bank_or_class_alone() => Seeds.ForAll(100, random =>
    {
        var (banks, model) = BankingSystems.Random(random);

        var outcome = FireSale.Run(banks, model);

        AssertClose(FireSale.Run(banks, model with { BankShockScales = [.. banks.Select((_, i) => i == 1 ? 1.0 : 0)] }).AggregateVulnerability, outcome.Banks[1].Systemicness);
        AssertClose(FireSale.Run(banks, model with { Shocks = [.. model.Shocks.Select((shock, k) => k == 0 ? shock : 0)] }).AggregateVulnerability, outcome.AssetClasses[0].Systemicness);
    });

    [Fact]
    public void Bank_and_asset_systemicness_each_sum_to_AV_under_every_rule() => Seeds.ForAll(600, random =>
    {
        var (banks, model) = BankingSystems.Random(random);
        double[] weights = [.. model.Shocks.Select(_ => random.Next(4) / 3.0)];
        ILiquidationRule[] rules = [ProportionalLiquidation.Instance, new WaterfallLiquidation(weights), new LeastCostLiquidation(model.PriceImpacts, weights, 0.06)];
        double severity = random.Next(3) == 0 ? 8 : 1;
        model = model with
        {
            Liquidation = rules[random.Next(3)],
            Rounds = random.GetItems([1, 2, 1000], 1)[0],
            Shocks = [.. model.Shocks.Select(shock => severity * (shock - 0.003))],
            BankShockScales = random.Next(2) == 0 ? null : [.. banks.Select(_ => (double)random.Next(2))],
        };

        var outcome = FireSale.Run(banks, model);

        Assert.Equal(outcome.AggregateVulnerability, outcome.Banks.Sum(bank => bank.Systemicness), 1e-11);
        Assert.Equal(outcome.AggregateVulnerability, outcome.AssetClasses.Sum(part => part.Systemicness), 1e-11);
        Assert.Equal(outcome.AggregateVulnerability, outcome.AssetClasses.Sum(part => part.Spillover), 1e-11);
        Assert.Equal(outcome.AggregateVulnerability, outcome.Banks.Sum(bank => bank.SpilloverLoss) / outcome.Equity, 1e-11);
    });

    [Fact]
    public void Rounds_follow_equation_6_and_converge() => Seeds.ForAll(100, random =>
    {
        var (banks, model) = BankingSystems.Random(random);
        var (a, m, l, b, f) = Matrices(banks, model);
        var expected = new List<double>();
        while (expected.Count < 400)
        {
            var sales = (b * a * m * f).PointwiseMinimum(a.Diagonal());
            a -= Matrix<double>.Build.DenseOfDiagonalVector(sales);
            f = l * m.Transpose() * sales;
            expected.Add((a * m * f).Sum() / banks.Sum(bank => bank.Equity));
        }

        var (two, all) = (FireSale.Run(banks, model with { Rounds = 2 }), FireSale.Run(banks, model with { Rounds = 1000 }));

        AssertClose(expected[0] + expected[1], two.AggregateVulnerability);
        Assert.False(two.Converged);
        AssertClose(expected.Sum(), all.AggregateVulnerability);
        Assert.True(all.Converged);
    });

    [Fact]
    public void A_bank_sells_no_more_than_it_has()
    {
        var outcome = FireSale.Run([new Bank([100, 300, 600], 100)], ThreeClasses with { Shocks = [0.5, 0.5, 0.5] });

        Assert.True(outcome.Banks[0].SoldOut);
        AssertClose(1000, outcome.Banks[0].Sales);
        AssertClose(((300 * 300 * 1e-4) + (600 * 600 * 2e-4)) / 100, outcome.AggregateVulnerability);
    }

    [Fact]
    public void The_cap_limits_a_banks_leverage_but_leaves_the_systems_equity()
    {
        var outcome = FireSale.Run([new Bank([0, 1000, 0], 10), new Bank([0, 500, 0], 0)], ThreeClasses);

        AssertClose(30 * 15 * 1e-4 * 1500 / 10, outcome.AggregateVulnerability);
        AssertClose(149, outcome.Leverage);
    }

    [Theory]
    [InlineData(new[] { 0.0, 1, 2 }, new[] { 50.0, 40, 0 })]
    [InlineData(new[] { 2.0, 1, 0 }, new[] { 0.0, 0, 90 })]
    [InlineData(new[] { 0.0, 1, 1 }, new[] { 50.0, 10, 30 })]
    public void A_waterfall_sells_out_each_rank_before_the_next(double[] ranks, double[] expected)
    {
        double[] sales = new double[3];

        new WaterfallLiquidation(ranks).Sell([50, 100, 300], 45, 90, sales);

        Assert.Equal(expected, sales, (x, y) => Math.Abs(x - y) < 1e-12);
    }

    [Fact]
    public void No_other_allocation_beats_the_best_injection() => Seeds.ForAll(150, random =>
    {
        const int Steps = 24;
        var (banks, model) = BankingSystems.Random(random, mostBanks: 3);
        double amount = Math.Min(banks.Min(bank => bank.Assets - bank.Equity), random.NextDouble() * banks.Sum(bank => bank.Equity));
        double After(IReadOnlyList<double> amounts) => FireSale.Run([.. banks.Zip(amounts, (bank, share) => bank.Recapitalized(share))], model).AggregateVulnerability;
        double searched = (
            from first in Enumerable.Range(0, Steps + 1)
            from second in Enumerable.Range(0, Steps + 1 - first)
            where banks.Length == 3 || first + second == Steps
            select After([amount * first / Steps, amount * second / Steps, amount * (Steps - first - second) / Steps])).Min();

        var best = CapitalInjection.Best(banks, model, amount);

        Assert.True(best.IsProvenBest);
        AssertClose(amount, best.Amounts.Sum());
        Assert.All(best.Amounts, share => Assert.True(share >= 0));
        Assert.InRange(After(best.Amounts) / searched, 0.9, 1 + 1e-9);
    });

    [Theory]
    [InlineData(10, 0)]
    [InlineData(400, 1)]
    public void A_bank_with_negative_equity_gets_capital_only_where_that_takes_it_off_the_cap(double amount, int sign)
    {
        Bank[] banks = [new Bank([0, 1000, 0], 50).Revalued(1000, -40), new([0, 1000, 0], 100)];

        var best = CapitalInjection.Best(banks, ThreeClasses, amount);

        AssertClose(amount, best.Amounts.Sum());
        Assert.Equal(sign, Math.Sign(best.Amounts[0]));
    }

    [Fact]
    public void With_many_banks_at_the_cap_the_injection_goes_to_a_few_and_is_not_proven_best()
    {
        Bank[] banks = [.. Enumerable.Range(1, 15).Select(i => new Bank([0, 1000, 100 * i], 10))];

        var best = CapitalInjection.Best(banks, ThreeClasses, 300);

        double After(IEnumerable<double> amounts) => FireSale.Run([.. banks.Zip(amounts, (bank, share) => bank.Recapitalized(share))], ThreeClasses).AggregateVulnerability;
        Assert.False(best.IsProvenBest);
        AssertClose(300, best.Amounts.Sum());
        Assert.True(After(best.Amounts) < After(Enumerable.Repeat(20.0, 15)));
        Assert.All(Enumerable.Range(0, 13), first => Assert.True(After(best.Amounts) <= After(banks.Select((_, i) => i >= first && i < first + 3 ? 100.0 : 0))));
    }

    private static void AssertClose(double expected, double actual) => Assert.Equal(expected, actual, 1e-10 * Math.Abs(expected));

    private static (Matrix<double> A, Matrix<double> M, Matrix<double> L, Matrix<double> B, Vector<double> F) Matrices(Bank[] banks, FireSaleModel model) => (
        Matrix<double>.Build.DenseOfDiagonalArray([.. banks.Select(bank => bank.Assets)]),
        Matrix<double>.Build.Dense(banks.Length, model.Shocks.Count, (i, k) => banks[i].Holdings[k] / banks[i].Assets),
        Matrix<double>.Build.DenseOfDiagonalArray([.. model.PriceImpacts]),
        Matrix<double>.Build.DenseOfDiagonalArray([.. banks.Select(bank => Math.Min(model.LeverageCap, (bank.Assets / bank.Equity) - 1))]),
        Vector<double>.Build.DenseOfEnumerable(model.Shocks));
}
