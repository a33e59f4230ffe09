using System.Numerics.Tensors;

namespace SystemicRisk.Measures.Econometrics;

/// <summary>Sample moments of complete series, over spans so that rolling windows need no copies.</summary>
public static class Moments
{
    public static double Mean(ReadOnlySpan<double> values) => TensorPrimitives.Sum(values) / values.Length;

    /// <summary>The covariance with n - 1 in the denominator.</summary>
    public static double Covariance(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, x.Length);
        double meanX = Mean(x), meanY = Mean(y), sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += (x[i] - meanX) * (y[i] - meanY);
        }

        return sum / (x.Length - 1);
    }

    public static double StandardDeviation(ReadOnlySpan<double> values) => Math.Sqrt(Covariance(values, values));

    /// <summary>Whether the values differ by more than rounding.</summary>
    public static bool Varies(ReadOnlySpan<double> values) =>
        values.Length > 1 && Spans.Range(values) is var (least, greatest) && greatest - least > 1e-12 * Math.Abs(values[0]);

    /// <summary>Pearson's correlation, or null where either series is constant.</summary>
    public static double? Correlation(ReadOnlySpan<double> x, ReadOnlySpan<double> y) =>
        Varies(x) && Varies(y) ? Math.Clamp(Covariance(x, y) / (StandardDeviation(x) * StandardDeviation(y)), -1, 1) : null;

    /// <summary>The slope of <paramref name="y"/> on <paramref name="x"/> and a constant, or null where x is constant.</summary>
    public static double? Beta(ReadOnlySpan<double> y, ReadOnlySpan<double> x) => Varies(x) ? Covariance(x, y) / Covariance(x, x) : null;

    /// <summary>The values less their mean.</summary>
    public static double[] Centered(ReadOnlySpan<double> values)
    {
        var centered = new double[values.Length];
        TensorPrimitives.Subtract(values, Mean(values), centered);
        return centered;
    }

    /// <summary>
    /// The ⌈nτ⌉-th smallest value. It minimizes the quantile loss, so it is what a quantile regression on a constant gives.
    /// </summary>
    public static double Quantile(ReadOnlySpan<double> values, double tau) =>
        MathNet.Numerics.Statistics.ArrayStatistics.OrderStatisticInplace(values.ToArray(), TailCount(values.Length, tau));

    /// <summary>⌈nτ⌉, at least one. The allowance keeps a product such as 100 × 0.07 from rounding up to 8.</summary>
    public static int TailCount(int count, double tau) => Math.Max(1, (int)Math.Ceiling((count * tau) - 1e-9));
}
