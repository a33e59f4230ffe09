namespace SystemicRisk.Measures.Econometrics;

/// <summary>
/// Makes series that are as persistent as a given one, and calm or wild in the same periods, but that nothing else leads:
/// its own autoregression, run again with a random sign on each residual. What a test finds in them, it finds by chance.
/// </summary>
public sealed class LookAlike
{
    private readonly double[] _series;
    private readonly int[] _rows;
    private readonly double[] _coefficients = [];
    private readonly double[] _residuals = [];

    /// <param name="series">NaN marks a missing period.</param>
    /// <param name="lags">Of the autoregression.</param>
    public LookAlike(ReadOnlySpan<double> series, int lags)
    {
        _series = series.ToArray();
        _rows = Lags.CompleteRows(lags, _series);
        var past = Lags.Columns(_series, _rows, lags);
        if (LeastSquares.On(_rows.Length, past)?.Fit(Lags.Column(_series, _rows, 0).Span) is { IsPerfect: false } fit)
        {
            (_coefficients, _residuals) = ([.. fit.Coefficients], fit.Residuals);
            double correction = MissedPersistence(fit);
            _coefficients[1] += correction;
            _coefficients[0] -= correction * Moments.Mean(past[0].Span);
        }
    }

    /// <summary>
    /// One such series, which starts from the real values, as it does again after a gap. Series drawn with the same signs
    /// keep the shocks that they share within a period. A series without an autoregression, such as a constant, stays as it is.
    /// </summary>
    /// <param name="signs">-1 or 1 for each period.</param>
    public double[] Draw(ReadOnlySpan<double> signs)
    {
        double[] drawn = [.. _series];
        for (int row = 0; row < _residuals.Length; row++)
        {
            int period = _rows[row];
            double value = _coefficients[0] + (signs[period] * _residuals[row]);
            for (int lag = 1; lag < _coefficients.Length; lag++)
            {
                value += _coefficients[lag] * drawn[period - lag];
            }

            drawn[period] = value;
        }

        return drawn;
    }

    /// <summary>
    /// Least squares understates persistence ρ by about (1 + 3ρ) / n, and so would understate chance. Where a few wild periods
    /// dominate, n is the size of a normal sample whose variance is spread as unevenly. The result stops at a unit root.
    /// </summary>
    private static double MissedPersistence(LinearFit fit)
    {
        double persistence = fit.Coefficients.Skip(1).Sum();
        double fourthPowers = fit.Residuals.Sum(residual => residual * residual * residual * residual);
        double effectiveRows = Math.Min(fit.Residuals.Length, 3 * fit.ResidualSumOfSquares * fit.ResidualSumOfSquares / fourthPowers);
        return Math.Max(0, Math.Min(1 - persistence, (1 + (3 * persistence)) / effectiveRows));
    }
}
