using System.Numerics.Tensors;
using SystemicRisk.Measures.Econometrics;

namespace SystemicRisk.Measures.Market;

/// <summary>
/// Brownlees and Engle's marginal expected shortfall, the MES-BE of Hughes and Malone's Table 6: a firm's expected loss
/// tomorrow if the market falls past a threshold, at today's volatilities and correlation. One instance is one day's market.
/// </summary>
public sealed class DynamicShortfall
{
    private readonly double[] _marketShocks;
    private readonly double[] _tailWeights;
    private readonly double _marketInTail;

    /// <param name="marketModel">Of the market's volatility.</param>
    /// <param name="marketReturns">Daily log returns, up to today.</param>
    /// <param name="fall">The threshold, as a positive log return.</param>
    public DynamicShortfall(Garch marketModel, ReadOnlySpan<double> marketReturns, double fall)
    {
        (_marketShocks, double volatility) = marketModel.Standardize(marketReturns);

        // In calm times few days lie beyond the threshold, or none, so days are weighted smoothly by how near they come.
        double threshold = -fall / volatility, bandwidth = Math.Pow(_marketShocks.Length, -0.2);
        double reached = Math.Max(threshold, _marketShocks.Min());
        _tailWeights = Array.ConvertAll(_marketShocks, shock => StandardNormal.Cdf((reached - shock) / bandwidth));
        TensorPrimitives.Divide(_tailWeights, _tailWeights.Sum(), _tailWeights.AsSpan());
        _marketInTail = Math.Min(threshold, TensorPrimitives.Dot<double>(_tailWeights, _marketShocks));
    }

    /// <summary>A firm's models of volatility and of correlation with this market, fitted to its returns on the same days.</summary>
    public (Garch Volatility, DynamicCorrelation Correlation) Fit(ReadOnlyMemory<double> firmReturns)
    {
        var volatility = Garch.Fit(firmReturns);
        return (volatility, DynamicCorrelation.Fit(volatility.Standardize(firmReturns.Span).Shocks, _marketShocks));
    }

    /// <summary>-σ(ρ E[ε | tail] + √(1 - ρ²) E[ξ | tail]), for the market's shock ε and the firm's own shock ξ.</summary>
    public double Of(ReadOnlySpan<double> firmReturns, (Garch Volatility, DynamicCorrelation Correlation) model)
    {
        var (shocks, volatility) = model.Volatility.Standardize(firmReturns);
        double[] correlations = model.Correlation.Path(shocks, _marketShocks);
        double ownInTail = 0;
        for (int day = 0; day < shocks.Length; day++)
        {
            ownInTail += _tailWeights[day] * (shocks[day] - (correlations[day] * _marketShocks[day])) / OwnPart(correlations[day]);
        }

        return -volatility * ((correlations[^1] * _marketInTail) + (OwnPart(correlations[^1]) * ownInTail));
    }

    private static double OwnPart(double correlation) => Math.Sqrt(1 - (correlation * correlation));
}
