using MathNet.Numerics.LinearAlgebra;
using SystemicRisk.Measures.Econometrics;

namespace SystemicRisk.Measures.EarlyWarning;

/// <summary>How predictors enter a tail forecast (Duarte and Eisenbach, section 5.2, after Giglio, Kelly and Pruitt).</summary>
public enum TailMethod
{
    /// <summary>Each predictor is a regressor: equation (8) for one, Multiple QR for several.</summary>
    Direct,

    /// <summary>PCQR1: their first principal component.</summary>
    OneComponent,

    /// <summary>PCQR2: their first two.</summary>
    TwoComponents,

    /// <summary>PQR: one factor that weights each predictor by its own quantile slope.</summary>
    Partial,
}

/// <summary>A quantile regression on predictors that are standardized, and reduced to factors, within its own sample.</summary>
public sealed class TailModel
{
    // A component with less than this share of the first one's variance is rounding.
    private const double NegligibleVariance = 1e-12;

    private readonly (double Mean, double Deviation)[] _scales;
    private readonly double[][]? _loadings;
    private readonly QuantileRegression?[]? _firstStage;

    private TailModel((double, double)[] scales, double[][]? loadings, QuantileRegression?[]? firstStage, QuantileRegression regression)
    {
        _scales = scales;
        _loadings = loadings;
        _firstStage = firstStage;
        Regression = regression;
    }

    /// <summary>The final regression. With <see cref="TailMethod.Direct"/> its slopes are per standard deviation of each predictor.</summary>
    public QuantileRegression Regression { get; }

    /// <summary>Null where a predictor is constant or the regressors are collinear.</summary>
    /// <param name="method">How the predictors enter.</param>
    /// <param name="outcome">The shocks to forecast.</param>
    /// <param name="predictors">One column for each, already lagged.</param>
    /// <param name="tau">The quantile.</param>
    /// <param name="near">The same model on the first rows of this sample, to start from.</param>
    public static TailModel? Fit(TailMethod method, ReadOnlyMemory<double> outcome, IReadOnlyList<ReadOnlyMemory<double>> predictors, double tau, TailModel? near = null) =>
        On(method, predictors, tau)?.Invoke(outcome, near);

    /// <summary>As <see cref="Fit"/>, for many outcomes on the same predictors, which are standardized and reduced once.</summary>
    internal static Func<ReadOnlyMemory<double>, TailModel?, TailModel?>? On(TailMethod method, IReadOnlyList<ReadOnlyMemory<double>> predictors, double tau)
    {
        if (predictors.Any(predictor => !Moments.Varies(predictor.Span)))
        {
            return null;
        }

        (double Mean, double Deviation)[] scales = [.. predictors.Select(x => (Moments.Mean(x.Span), Moments.StandardDeviation(x.Span)))];
        ReadOnlyMemory<double>[] standardized = [.. predictors.Select((x, j) => Standardize(x.Span, scales[j]))];
        double[][]? components = method is TailMethod.Direct or TailMethod.Partial ? null : PrincipalComponents(standardized, method == TailMethod.OneComponent ? 1 : 2);
        return (outcome, near) =>
        {
            QuantileRegression?[]? firstStage = method == TailMethod.Partial
                ? [.. standardized.Select((x, j) => QuantileRegression.Fit(outcome, [x], tau, near?._firstStage?[j]))]
                : null;

            // PQR's factor is each period's cross-sectional covariance of the predictors with their first-stage slopes.
            double[][]? loadings = firstStage is null ? components : [Moments.Centered([.. firstStage.Select(fit => fit?.Coefficients[1] ?? 0)])];
            ReadOnlyMemory<double>[] regressors = loadings is null ? standardized : [.. loadings.Select(weights => Combine(standardized, weights))];
            return QuantileRegression.Fit(outcome, regressors, tau, near?.Regression) is { } regression ? new TailModel(scales, loadings, firstStage, regression) : null;
        };
    }

    /// <summary>The forecast quantile at the given values of the predictors.</summary>
    public double Predict(IEnumerable<double> values)
    {
        double[] standardized = [.. values.Select((value, j) => (value - _scales[j].Mean) / _scales[j].Deviation)];
        return Regression.Predict(_loadings is null ? standardized : Array.ConvertAll(_loadings, weights => Spans.Dot(weights, standardized)));
    }

    /// <summary>How far the forecast quantile moves when each predictor moves by the given number of its standard deviations.</summary>
    public double Response(IEnumerable<double> deviations) =>
        Predict(_scales.Zip(deviations, (scale, move) => scale.Mean + (move * scale.Deviation))) - Predict(_scales.Select(scale => scale.Mean));

    private static ReadOnlyMemory<double> Standardize(ReadOnlySpan<double> values, (double Mean, double Deviation) scale)
    {
        var standardized = new double[values.Length];
        Spans.Rescale(values, scale.Mean, scale.Deviation, standardized);
        return standardized;
    }

    private static ReadOnlyMemory<double> Combine(ReadOnlyMemory<double>[] columns, double[] weights)
    {
        var factor = new double[columns[0].Length];
        for (int j = 0; j < columns.Length; j++)
        {
            Spans.AddScaled(factor, columns[j].Span, weights[j]);
        }

        return factor;
    }

    /// <summary>The leading eigenvectors. One that does not exist is all zeros, which the regression then finds collinear.</summary>
    private static double[][] PrincipalComponents(ReadOnlyMemory<double>[] columns, int count)
    {
        var products = Matrix<double>.Build.Dense(columns.Length, columns.Length, (i, j) => Spans.Dot(columns[i].Span, columns[j].Span));
        var decomposition = products.Evd(Symmetricity.Symmetric);
        double Variance(int k) => decomposition.EigenValues[k].Real;
        int[] order = [.. Enumerable.Range(0, columns.Length).OrderByDescending(Variance)];
        return [.. Enumerable.Range(0, count).Select(k => k < order.Length && Variance(order[k]) > NegligibleVariance * Variance(order[0])
            ? decomposition.EigenVectors.Column(order[k]).ToArray()
            : new double[columns.Length])];
    }
}
