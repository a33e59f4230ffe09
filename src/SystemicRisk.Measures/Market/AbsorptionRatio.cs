using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using SystemicRisk.Measures.Econometrics;

namespace SystemicRisk.Measures.Market;

/// <summary>Kritzman, Li, Page and Rigobon's (2011) share of return variance that the leading eigenvectors absorb.</summary>
public sealed class AbsorptionRatio
{
    private readonly double[] _weights;
    private readonly double[] _rootWeights;
    private readonly double _eigenvectorShare;

    /// <param name="window">Days of returns.</param>
    /// <param name="halfLife">The age in days at which a return has half the latest one's weight.</param>
    /// <param name="eigenvectorShare">Eigenvectors counted, as a share of the number of firms. At least one is.</param>
    public AbsorptionRatio(int window, double halfLife, double eigenvectorShare)
    {
        _weights = [.. Enumerable.Range(0, window).Select(t => Math.Pow(0.5, (window - 1 - t) / halfLife))];
        TensorPrimitives.Divide<double>(_weights, _weights.Sum(), _weights);
        _rootWeights = Array.ConvertAll(_weights, Math.Sqrt);
        _eigenvectorShare = eigenvectorShare;
    }

    /// <summary>Their standardized shift: the mean of the last days' ratios less the mean of all, in standard deviations of all.</summary>
    public static double? Shift(ReadOnlySpan<double> dailyRatios, int recentDays) => Moments.Varies(dailyRatios)
        ? (Moments.Mean(dailyRatios[^recentDays..]) - Moments.Mean(dailyRatios)) / Moments.StandardDeviation(dailyRatios)
        : null;

    /// <summary>The ratio for one window of each firm's returns. Null where nothing varies.</summary>
    public double? Of(IReadOnlyList<ReadOnlyMemory<double>> returns) => LeadingShare(Covariance(returns));

    /// <summary>
    /// The ratio with every firm scaled to the same variance. One or two very volatile firms raise the plain ratio
    /// by themselves, however little the rest move together; they cannot raise this one. Null where a firm does not vary.
    /// </summary>
    public double? OfCorrelations(IReadOnlyList<ReadOnlyMemory<double>> returns)
    {
        var covariance = Covariance(returns);
        var deviations = covariance.Diagonal().PointwiseSqrt();
        return deviations.Minimum() > 0 ? LeadingShare(covariance.PointwiseDivide(deviations.OuterProduct(deviations))) : null;
    }

    /// <summary>The ratio that these firms' variances would give if none moved with another.</summary>
    public double? WithoutComovement(IReadOnlyList<ReadOnlyMemory<double>> returns) => LeadingShare(Matrix<double>.Build.DenseOfDiagonalVector(Covariance(returns).Diagonal()));

    private Matrix<double> Covariance(IReadOnlyList<ReadOnlyMemory<double>> returns)
    {
        int count = returns.Count, days = _weights.Length;
        using var buffer = System.Buffers.MemoryPool<double>.Shared.Rent(count * days);
        var covariance = Matrix<double>.Build.Dense(count, count);
        for (int i = 0; i < count; i++)
        {
            var deviations = buffer.Memory.Span.Slice(i * days, days);
            TensorPrimitives.Subtract(returns[i].Span, Spans.Dot(returns[i].Span, _weights), deviations);
            TensorPrimitives.Multiply<double>(deviations, _rootWeights, deviations);
            for (int j = 0; j <= i; j++)
            {
                covariance[i, j] = covariance[j, i] = Spans.Dot(deviations, buffer.Memory.Span.Slice(j * days, days));
            }
        }

        return covariance;
    }

    private double? LeadingShare(Matrix<double> covariance)
    {
        double total = covariance.Trace();
        int leading = Math.Max(1, (int)Math.Round(_eigenvectorShare * covariance.RowCount, MidpointRounding.AwayFromZero));
        return total > 0 ? covariance.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).OrderDescending().Take(leading).Sum() / total : null;
    }
}
