using SystemicRisk.Measures.EarlyWarning;
using SystemicRisk.Measures.Stress;

namespace SystemicRisk.Measures.Tests.Stress;

public class CapitalStressTests
{
    [Theory]
    [InlineData(10, 0.05, 0.02)]
    [InlineData(3, 0.01, 0.04)]
    [InlineData(5, 0, 0.01)]
    public void A_bonds_loss_is_par_less_its_discounted_payments(int life, double yield, double coupon)
    {
        double price = Enumerable.Range(1, life).Sum(year => (coupon + (year == life ? 1 : 0)) / Math.Pow(1 + yield, year));

        Assert.Equal(1 - price, CapitalStress.BondLoss(life, yield, coupon), 12);
    }

    [Theory]
    [InlineData(10, 0, 0)]
    [InlineData(50, 10, 40)]
    [InlineData(135, 25, 80)]
    [InlineData(999, 30, 80)]
    public void Depositors_are_paid_from_cash_then_securities_then_loans(double withdrawals, double loss, double sold) =>
        Assert.Equal((loss, sold), CapitalStress.Run(withdrawals, cash: 10, securities: new(100, 20), loans: new(100, 10)));

    [Fact]
    public void A_breaking_point_is_where_the_loss_meets_the_cushion()
    {
        Assert.Equal(3, CapitalStress.BreakingPoint(size => size * size, 9, 10)!.Value, 8);
        Assert.Equal(0, CapitalStress.BreakingPoint(size => size, -1, 10));
        Assert.Null(CapitalStress.BreakingPoint(size => size, 11, 10));
        Assert.Equal(2, CapitalStress.BreakingPointOfHalf([3, 1, 2], [4, 2, 3]));
    }

    [Fact]
    public void The_area_under_the_curve_is_that_of_counting_every_pair()
    {
        var random = new Random(7);
        double[] strengths = [.. Enumerable.Range(0, 219).Select(_ => (double)random.Next(12))];
        bool[] failed = Array.ConvertAll(strengths, strength => random.Next(20) > strength + 10);
        var banks = strengths.Zip(failed).ToLookup(bank => bank.Second, bank => bank.First);

        var ranking = FailureRanking.Of(strengths, failed);

        Assert.Equal(banks[true].SelectMany(_ => banks[false], (one, other) => one < other ? 1 : one == other ? 0.5 : 0).Average(), ranking.Area, 12);
        Assert.Equal((banks[true].Count(), 10), (ranking.Failures, ranking.Flagged));
    }
}
