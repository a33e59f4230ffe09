using MathNet.Numerics.Statistics;

namespace SystemicRisk.Measures.Econometrics;

/// <summary>A linear quantile regression on a constant and the given regressors, solved exactly. Coefficient 0 is the constant.</summary>
public sealed class QuantileRegression
{
    private readonly ReadOnlyMemory<double> _outcome;
    private readonly ReadOnlyMemory<double>[] _regressors;
    private readonly double _tau;
    private readonly int[] _basis;

    private QuantileRegression(ReadOnlyMemory<double> outcome, ReadOnlyMemory<double>[] regressors, double tau, int[] basis, double[] coefficients)
    {
        _outcome = outcome;
        _regressors = regressors;
        _tau = tau;
        _basis = basis;
        Coefficients = coefficients;
    }

    public double[] Coefficients { get; }

    /// <summary>Null where the regressors are collinear or outnumber the observations.</summary>
    /// <param name="outcome">The observations.</param>
    /// <param name="regressors">One column for each coefficient after the constant.</param>
    /// <param name="tau">The quantile, strictly between 0 and 1.</param>
    /// <param name="near">A fit to the first rows of much the same data. Starting from it saves most of the steps.</param>
    public static QuantileRegression? Fit(ReadOnlyMemory<double> outcome, ReadOnlyMemory<double>[] regressors, double tau, QuantileRegression? near = null)
    {
        if (!(tau is > 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(nameof(tau), tau, "A quantile lies strictly between 0 and 1.");
        }

        if (outcome.Length <= regressors.Length)
        {
            return null;
        }

        var simplex = new QuantileSimplex(outcome.Span, regressors, tau);
        int[]? basis = simplex.Solve(near?._basis) ?? (near is null ? null : simplex.Solve(null));
        return basis is null ? null : new QuantileRegression(outcome, regressors, tau, basis, simplex.Coefficients(basis, outcome.Span));
    }

    /// <summary>The quantile loss ρ(u) = u (τ - 1[u &lt; 0]).</summary>
    public static double Loss(double error, double tau) => error * (error < 0 ? tau - 1 : tau);

    public double Predict(params ReadOnlySpan<double> values)
    {
        double sum = Coefficients[0];
        for (int j = 0; j < values.Length; j++)
        {
            sum += Coefficients[j + 1] * values[j];
        }

        return sum;
    }

    public double[] Residuals()
    {
        double[] residuals = _outcome.ToArray();
        Spans.Rescale(residuals, Coefficients[0], 1, residuals);
        for (int j = 0; j < _regressors.Length; j++)
        {
            Spans.AddScaled(residuals, _regressors[j].Span, -Coefficients[j + 1]);
        }

        foreach (int row in _basis)
        {
            residuals[row] = 0;
        }

        return residuals;
    }

    /// <summary>
    /// One less the ratio of the loss to that of the unconditional quantile: Duarte and Eisenbach's (9), whose plus before
    /// the slope is a misprint. Null where the outcome is constant.
    /// </summary>
    public double? RSquared()
    {
        double unconditional = Moments.Quantile(_outcome.Span, _tau);
        double baseline = TotalLoss(_outcome.Span, unconditional);
        return baseline > 0 ? 1 - (TotalLoss(Residuals(), 0) / baseline) : null;
    }

    /// <summary>
    /// The Wald test that the last <paramref name="count"/> coefficients are zero, as an F statistic, with covariance
    /// τ(1 - τ) / f(0)² × (XᵀX)⁻¹. For one coefficient F is the square of t. Null where f(0) cannot be estimated.
    /// </summary>
    /// <param name="count">How many coefficients are tested.</param>
    /// <param name="overlap">For how many rows an outcome shares shocks with the later ones. The covariance is widened to match.</param>
    public (double F, double PValue)? TestLast(int count, int overlap = 0)
    {
        double[] residuals = Residuals();
        if (DensityAtZero(residuals) is not { } density || LeastSquares.On(residuals.Length, _regressors) is not { } design)
        {
            return null;
        }

        // Least squares on the fitted values returns these same coefficients, and with them the quadratic form in XᵀX.
        var fit = design.Fit([.. _outcome.ToArray().Zip(residuals, (value, residual) => value - residual)]);
        double form = fit.ResidualSumOfSquaresWith(design.Parameters - count) - fit.ResidualSumOfSquares;
        double f = form * density * density / (_tau * (1 - _tau)) / count / Inflation(residuals, overlap);
        return (f, LinearFit.UpperTailOfF(f, count, fit.DegreesOfFreedom));
    }

    /// <summary>
    /// The long-run variance of the signs of the residuals over their variance, and at least one. That is the whole
    /// correction for a regressor that hardly moves within the overlap, and more than enough for one that does.
    /// </summary>
    private double Inflation(double[] residuals, int overlap)
    {
        double[] signs = Moments.Centered(Array.ConvertAll(residuals, residual => residual < 0 ? 1.0 : residual == 0 ? _tau : 0));
        double Products(int lag) => signs.Skip(lag).Zip(signs, (later, earlier) => later * earlier).Sum();
        return overlap == 0 ? 1 : Math.Max(1, 1 + (2 * Enumerable.Range(1, overlap).Sum(Products) / Products(0)));
    }

    /// <summary>The residuals' density at zero, by an Epanechnikov kernel with Hall and Sheather's (1988) bandwidth.</summary>
    private double? DensityAtZero(double[] residuals)
    {
        double z = StandardNormal.Quantile(_tau);
        double shape = 1.5 * Math.Pow(StandardNormal.CdfAndDensity(z).Density, 2) / ((2 * z * z) + 1);
        double reach = Math.Cbrt(Math.Pow(StandardNormal.Quantile(0.975), 2) * shape / residuals.Length);
        if (reach >= Math.Min(_tau, 1 - _tau))
        {
            return null;
        }

        double quartiles = residuals.QuantileCustom(0.75, QuantileDefinition.R7) - residuals.QuantileCustom(0.25, QuantileDefinition.R7);
        double spread = Math.Min(_outcome.ToArray().PopulationStandardDeviation(), quartiles / 1.34);
        double bandwidth = spread * (StandardNormal.Quantile(_tau + reach) - StandardNormal.Quantile(_tau - reach));
        return bandwidth > 0 ? residuals.Average(residual => 0.75 * Math.Max(0, 1 - Math.Pow(residual / bandwidth, 2))) / bandwidth : null;
    }

    private double TotalLoss(ReadOnlySpan<double> values, double forecast)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += Loss(value - forecast, _tau);
        }

        return sum;
    }
}
