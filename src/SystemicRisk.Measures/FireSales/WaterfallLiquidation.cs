namespace SystemicRisk.Measures.FireSales;

/// <summary>
/// Duarte and Eisenbach (2015), Appendix A.2: a bank sells out of one class before it touches the next.
/// Classes of equal rank are sold together, in proportion to holdings (footnote 45).
/// </summary>
/// <param name="ranks">Classes with lower ranks are sold first.</param>
public sealed class WaterfallLiquidation(IReadOnlyList<double> ranks) : ILiquidationRule
{
    private readonly int[][] _tiers = [.. Enumerable.Range(0, ranks.Count).GroupBy(k => ranks[k]).OrderBy(tier => tier.Key).Select(tier => tier.ToArray())];

    public bool Sell(ReadOnlySpan<double> holdings, double equity, double amount, Span<double> sales)
    {
        if (amount < 0)
        {
            return ProportionalLiquidation.Instance.Sell(holdings, equity, amount, sales);
        }

        foreach (int[] tier in _tiers)
        {
            double held = 0;
            foreach (int k in tier)
            {
                held += holdings[k];
            }

            double sold = Math.Min(held, amount);
            amount -= sold;
            foreach (int k in tier)
            {
                sales[k] = sold > 0 ? sold / held * holdings[k] : 0;
            }
        }

        return true;
    }
}
