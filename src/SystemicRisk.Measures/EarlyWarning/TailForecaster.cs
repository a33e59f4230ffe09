using System.Numerics.Tensors;
using SystemicRisk.Measures.Econometrics;

namespace SystemicRisk.Measures.EarlyWarning;

/// <summary>
/// Forecasts of a quantile of shocks to one growth series (Duarte and Eisenbach, section 5.2). Predictors share its monthly
/// calendar, each value at the month in which it is known, and NaN marks a missing month. Safe to use from several threads.
/// </summary>
public sealed class TailForecaster
{
    // Enough to tell 5% from 1%. Each is a whole fit.
    private const int MostRotations = 100;

    private readonly double _tau;
    private readonly int _shockMonths;

    // Entry t holds the shocks as they would have been estimated at the end of month t.
    private readonly Lazy<AutoregressiveShocks?>[] _vintages;

    /// <param name="growth">Monthly.</param>
    /// <param name="maximumOrder">Of its autoregression.</param>
    /// <param name="tau">The quantile.</param>
    /// <param name="shockMonths">An outcome is the sum of this many months' innovations, the last of them at the horizon.</param>
    public TailForecaster(ReadOnlyMemory<double> growth, int maximumOrder, double tau, int shockMonths = 1)
    {
        ArgumentOutOfRangeException.ThrowIfZero(growth.Length);
        (_tau, _shockMonths) = (tau, shockMonths);
        _vintages = [.. Enumerable.Range(1, growth.Length).Select(known => new Lazy<AutoregressiveShocks?>(() => AutoregressiveShocks.Estimate(growth, maximumOrder, known)))];
    }

    /// <summary>The shocks estimated on the whole series. Null where it is too short or constant.</summary>
    public AutoregressiveShocks? Shocks => _vintages[^1].Value;

    /// <summary>For how many months outcomes overlap. No outcome reaches back to the month of its forecast.</summary>
    public int Overlap(int horizon) => Math.Min(_shockMonths, horizon) - 1;

    /// <summary>The months in which every predictor is known and which have a shock <paramref name="horizon"/> months later.</summary>
    public int[] Origins(IReadOnlyList<ReadOnlyMemory<double>> predictors, int horizon) => Outcomes(Shocks, horizon) is not { } shocks
        ? []
        : [.. Lags.CompleteRows(0, [.. predictors]).Where(t => t + horizon < shocks.Length && !double.IsNaN(shocks[t + horizon]))];

    /// <summary>Equation (8) on the whole sample.</summary>
    public TailModel? InSample(TailMethod method, IReadOnlyList<ReadOnlyMemory<double>> predictors, int horizon) =>
        Outcomes(Shocks, horizon) is { } shocks ? Fit(method, predictors, horizon, Origins(predictors, horizon), shocks, near: null) : null;

    /// <summary>
    /// How often the predictors fit as well when the outcomes are rotated in time against them, the true dating included.
    /// Each rotation repeats the whole fit and keeps every series' persistence. A Wald test does neither: it takes PQR's
    /// factor as given although it was chosen to fit, and so finds noise significant far too often.
    /// </summary>
    public double? RotationPValue(TailMethod method, IReadOnlyList<ReadOnlyMemory<double>> predictors, int horizon) =>
        Sample(predictors, horizon) is var (outcomes, columns) && TailModel.On(method, columns, _tau) is { } fit
            ? ShareAsGood(outcomes, (rotated, _) => fit(rotated, null))
            : null;

    /// <summary>The same for the last predictor of a multiple regression: only the part of it that the others do not explain is rotated.</summary>
    public double? AddedPValue(IReadOnlyList<ReadOnlyMemory<double>> predictors, int horizon) =>
        Sample(predictors, horizon) is var (outcomes, columns) && LeastSquares.On(outcomes.Length, columns.AsSpan(..^1)) is { } others
            ? ShareAsGood(others.Fit(columns[^1].Span).Residuals.ToArray(), (rotated, last) => TailModel.Fit(TailMethod.Direct, outcomes, [.. columns[..^1], rotated], _tau, last))
            : null;

    /// <summary>
    /// Equation (9) for forecasts made month by month. The autoregression, the scaling, the factors, the regression and the
    /// unconditional quantile that it must beat all use only what was known in that month.
    /// </summary>
    /// <returns>Null where no month has <paramref name="training"/> outcomes behind it.</returns>
    public (double RSquared, int Forecasts)? OutOfSample(TailMethod method, IReadOnlyList<ReadOnlyMemory<double>> predictors, int horizon, int training) =>
        Backtest(method, predictors, horizon, training) is var (rSquared, months) ? (rSquared, months.Count) : null;

    /// <summary>The same as <see cref="OutOfSample"/>, with the months in which the forecasts were made.</summary>
    public (double RSquared, IReadOnlyList<int> Months)? Backtest(TailMethod method, IReadOnlyList<ReadOnlyMemory<double>> predictors, int horizon, int training)
    {
        int[] origins = Origins(predictors, horizon);
        double loss = 0, unconditionalLoss = 0;
        List<int> forecasts = [];
        TailModel? previous = null;
        foreach (int now in origins.Skip(training))
        {
            if (Outcomes(_vintages[now].Value, horizon) is not { } shocks || double.IsNaN(shocks[now + horizon]))
            {
                continue;
            }

            int[] past = Array.FindAll(origins, t => t + horizon <= now && !double.IsNaN(shocks[t + horizon]));
            if (past.Length < training || Fit(method, predictors, horizon, past, shocks, previous) is not { } model)
            {
                continue;
            }

            double outcome = shocks[now + horizon];
            loss += QuantileRegression.Loss(outcome - model.Predict(predictors.Select(x => x.Span[now])), _tau);
            unconditionalLoss += QuantileRegression.Loss(outcome - Moments.Quantile(Lags.Column(shocks, past, -horizon).Span, _tau), _tau);
            forecasts.Add(now);
            previous = model;
        }

        return unconditionalLoss > 0 ? (1 - (loss / unconditionalLoss), forecasts) : null;
    }

    /// <summary>The fit is given a rotation, and the model of the one before to start from.</summary>
    private static double? ShareAsGood(double[] series, Func<double[], TailModel?, TailModel?> fit)
    {
        TailModel? last = null;
        double? RSquared(int shift) => (last = fit([.. series.AsSpan(shift), .. series.AsSpan(0, shift)], last))?.Regression.RSquared();
        int rotations = Math.Min(MostRotations, series.Length);
        return RSquared(0) is { } observed ? (1.0 + Enumerable.Range(1, rotations - 1).Count(i => RSquared(i * series.Length / rotations) >= observed)) / rotations : null;
    }

    private (double[] Outcomes, ReadOnlyMemory<double>[] Columns)? Sample(IReadOnlyList<ReadOnlyMemory<double>> predictors, int horizon) =>
        Outcomes(Shocks, horizon) is { } shocks && Origins(predictors, horizon) is [_, ..] origins
            ? (Lags.Column(shocks, origins, -horizon).ToArray(), [.. predictors.Select(x => Lags.Column(x, origins, 0))])
            : null;

    /// <summary>By the month in which each outcome ends.</summary>
    private double[]? Outcomes(AutoregressiveShocks? shocks, int horizon)
    {
        if (shocks?.Values is not { } values)
        {
            return null;
        }

        double[] sums = [.. values];
        for (int back = 1; back <= Math.Min(Overlap(horizon), sums.Length); back++)
        {
            TensorPrimitives.Add(sums.AsSpan(back), values.AsSpan(..^back), sums.AsSpan(back));
            sums[back - 1] = double.NaN;
        }

        return sums;
    }

    private TailModel? Fit(TailMethod method, IReadOnlyList<ReadOnlyMemory<double>> predictors, int horizon, int[] origins, double[] shocks, TailModel? near) =>
        TailModel.Fit(method, Lags.Column(shocks, origins, -horizon), [.. predictors.Select(x => Lags.Column(x, origins, 0))], _tau, near);
}
