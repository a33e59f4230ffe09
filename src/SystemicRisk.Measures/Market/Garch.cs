using System.Numerics.Tensors;

namespace SystemicRisk.Measures.Market;

/// <summary>
/// The threshold GARCH(1, 1) of Glosten, Jagannathan and Runkle for returns with a mean of zero:
/// σ²(t + 1) = ω + (α + γ[r(t) &lt; 0]) r(t)² + β σ²(t), with ω such that variance reverts to that of the sample.
/// </summary>
public readonly record struct Garch(double Alpha, double Gamma, double Beta)
{
    /// <summary>By Gaussian quasi-maximum likelihood. The returns must vary.</summary>
    public static Garch Fit(ReadOnlyMemory<double> returns)
    {
        var variances = new double[returns.Length + 1];
        var scratch = new double[returns.Length];
        double[] weights = StationaryWeights.Minimizing([0.04, 0.04, 0.9], candidate =>
        {
            From(candidate).Filter(returns.Span, variances);
            var known = variances.AsSpan(..^1);
            TensorPrimitives.Divide(returns.Span, known, scratch);
            double squares = TensorPrimitives.Dot(returns.Span, scratch);
            TensorPrimitives.Log(known, scratch);
            return squares + TensorPrimitives.Sum<double>(scratch);
        });
        return From(weights);
    }

    /// <summary>Each return over its own day's volatility, and the volatility forecast for the day after the last.</summary>
    public (double[] Shocks, double NextVolatility) Standardize(ReadOnlySpan<double> returns)
    {
        var variances = new double[returns.Length + 1];
        Filter(returns, variances);
        TensorPrimitives.Sqrt(variances, variances.AsSpan());
        var shocks = new double[returns.Length];
        TensorPrimitives.Divide(returns, variances.AsSpan(..^1), shocks);
        return (shocks, variances[^1]);
    }

    // γ acts on half of the days, so it weighs half as much in persistence.
    private static Garch From(double[] weights) => new(weights[0], 2 * weights[1], weights[2]);

    private void Filter(ReadOnlySpan<double> returns, Span<double> variances)
    {
        double variance = variances[0] = TensorPrimitives.SumOfSquares(returns) / returns.Length;
        double omega = variance * (1 - Alpha - (Gamma / 2) - Beta);
        for (int day = 0; day < returns.Length; day++)
        {
            double move = returns[day], fall = double.MinNative(move, 0);
            variances[day + 1] = variance = omega + (Alpha * move * move) + (Gamma * fall * fall) + (Beta * variance);
        }
    }
}
