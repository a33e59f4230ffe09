namespace SystemicRisk.Measures.FireSales;

/// <summary>
/// Duarte and Eisenbach (2015), Appendix B: a bank chooses sales y to minimize its own price discount Σℓy², (12),
/// while raising at least the amount it needs net of that discount, (13), and meeting its capital requirement, (11).
/// </summary>
/// <remarks>
/// With the budget read as "at least" the problem is convex, so its optimality conditions settle it. With multipliers
/// λ on the budget and μ on capital, they give y = min(holding, (p + q × risk weight) / 2ℓ), where p = λ / (1 + λ) and
/// q = μ / (1 + λ). What remains is to find the two numbers p and q. A bank never buys.
/// </remarks>
/// <param name="priceImpacts">ℓ of each class.</param>
/// <param name="riskWeights">The risk weight of each class.</param>
/// <param name="capitalRequirement">κ, the least ratio of equity to risk-weighted assets.</param>
public sealed class LeastCostLiquidation(IReadOnlyList<double> priceImpacts, IReadOnlyList<double> riskWeights, double capitalRequirement) : ILiquidationRule
{
    private readonly double[] _impacts = [.. priceImpacts];
    private readonly double[] _weights = [.. riskWeights];

    public bool Sell(ReadOnlySpan<double> holdings, double equity, double amount, Span<double> sales)
    {
        double riskToShed = RiskShed(holdings) - (equity / capitalRequirement);

        // Most banks have capital to spare, and then the budget alone decides.
        bool solved = TryBudgetAlone(holdings, amount, sales) && RiskShed(sales) >= riskToShed;
        if (!solved && !TryBothConstraints(holdings, amount, riskToShed, sales))
        {
            holdings.CopyTo(sales);
            return false;
        }

        KeepSpareLiquidAssets(amount, riskToShed, sales);
        return true;
    }

    // At q = 0 a class that is not sold out brings in (p - p²/2) / 2ℓ. Solve for p, and again whenever that sells one out.
    private bool TryBudgetAlone(ReadOnlySpan<double> holdings, double amount, Span<double> sales)
    {
        double p = 0;
        for (int pass = 0; pass <= holdings.Length; pass++)
        {
            SalesAt(p, 0, holdings, sales);
            double missing = amount - Proceeds(sales);
            if (missing <= 0)
            {
                return true;
            }

            double depth = 0;
            for (int k = 0; k < holdings.Length; k++)
            {
                depth += sales[k] < holdings[k] ? 1 / (2 * _impacts[k]) : 0;
            }

            double yield = p - (p * p / 2) + (missing / depth);
            if (yield > 0.5)
            {
                return false;
            }

            p = 2 * yield / (1 + Math.Sqrt(1 - (2 * yield)));
            if (!SellsOutAnother(p, 0, holdings, sales))
            {
                break;
            }
        }

        SalesAt(p, 0, holdings, sales);
        return true;
    }

    // The dual is concave, so with q at its best for each p, proceeds never fall as p rises. Bisect to the last bit.
    private bool TryBothConstraints(ReadOnlySpan<double> holdings, double amount, double riskToShed, Span<double> sales)
    {
        MeetCapital(0, holdings, riskToShed, sales);
        if (Proceeds(sales) >= amount)
        {
            return true;
        }

        double low = 0;
        double high = 1;
        MeetCapital(high, holdings, riskToShed, sales);
        if (Proceeds(sales) < amount)
        {
            return false;
        }

        for (double p = 0.5; p > low && p < high; p = (low + high) / 2)
        {
            MeetCapital(p, holdings, riskToShed, sales);
            (low, high) = Proceeds(sales) < amount ? (p, high) : (low, p);
        }

        MeetCapital(high, holdings, riskToShed, sales);
        return true;
    }

    // The risk shed is concave and piecewise linear in q, so Newton's method lands on the least q that is enough.
    private void MeetCapital(double p, ReadOnlySpan<double> holdings, double riskToShed, Span<double> sales)
    {
        double q = 0;
        for (bool again = true; again;)
        {
            SalesAt(p, q, holdings, sales);
            double missing = riskToShed - RiskShed(sales);
            double slope = 0;
            for (int k = 0; k < holdings.Length; k++)
            {
                slope += sales[k] < holdings[k] ? _weights[k] * _weights[k] / (2 * _impacts[k]) : 0;
            }

            if (missing <= 0 || slope == 0)
            {
                return;
            }

            q += missing / slope;
            again = SellsOutAnother(p, q, holdings, sales);
        }

        SalesAt(p, q, holdings, sales);
    }

    // Classes without price impact cost nothing, so the search sells them all. The bank keeps what it does not need.
    private void KeepSpareLiquidAssets(double amount, double riskToShed, Span<double> sales)
    {
        double liquid = 0;
        double liquidRisk = 0;
        for (int k = 0; k < sales.Length; k++)
        {
            liquid += _impacts[k] == 0 ? sales[k] : 0;
            liquidRisk += _impacts[k] == 0 ? _weights[k] * sales[k] : 0;
        }

        double spareInBudget = liquid > 0 ? (Proceeds(sales) - amount) / liquid : 0;
        double spareInCapital = liquidRisk > 0 ? (RiskShed(sales) - riskToShed) / liquidRisk : 1;
        double spare = Math.Clamp(Math.Min(spareInBudget, spareInCapital), 0, 1);
        for (int k = 0; k < sales.Length; k++)
        {
            sales[k] *= _impacts[k] == 0 ? 1 - spare : 1;
        }
    }

    private bool SellsOutAnother(double p, double q, ReadOnlySpan<double> holdings, ReadOnlySpan<double> sales)
    {
        for (int k = 0; k < holdings.Length; k++)
        {
            if (sales[k] < holdings[k] && Wanted(p, q, k) >= holdings[k])
            {
                return true;
            }
        }

        return false;
    }

    private void SalesAt(double p, double q, ReadOnlySpan<double> holdings, Span<double> sales)
    {
        for (int k = 0; k < holdings.Length; k++)
        {
            sales[k] = Math.Min(holdings[k], Wanted(p, q, k));
        }
    }

    private double Wanted(double p, double q, int k) => _impacts[k] > 0 ? (p + (q * _weights[k])) / (2 * _impacts[k]) : double.PositiveInfinity;

    private double Proceeds(ReadOnlySpan<double> sales)
    {
        double proceeds = 0;
        for (int k = 0; k < sales.Length; k++)
        {
            proceeds += sales[k] * (1 - (_impacts[k] * sales[k]));
        }

        return proceeds;
    }

    private double RiskShed(ReadOnlySpan<double> sales)
    {
        double risk = 0;
        for (int k = 0; k < sales.Length; k++)
        {
            risk += _weights[k] * sales[k];
        }

        return risk;
    }
}
