namespace SystemicRisk.Measures.Econometrics;

/// <summary>A reduced-form vector autoregression with a constant, fitted equation by equation to complete series.</summary>
public sealed class VectorAutoregression
{
    private readonly IReadOnlyList<ReadOnlyMemory<double>> _series;
    private readonly LinearFit[] _equations;
    private readonly int _lags;

    private VectorAutoregression(IReadOnlyList<ReadOnlyMemory<double>> series, LinearFit[] equations, int lags)
    {
        _series = series;
        _equations = equations;
        _lags = lags;
    }

    public int Count => _equations.Length;

    /// <summary>Null where the lags are collinear, an equation fits perfectly, or no degree of freedom is left.</summary>
    public static VectorAutoregression? Fit(IReadOnlyList<ReadOnlyMemory<double>> series, int lags)
    {
        int rows = series[0].Length - lags;
        if (rows <= 0)
        {
            return null;
        }

        ReadOnlyMemory<double>[] regressors =
            [.. Enumerable.Range(1, lags).SelectMany(lag => series.Select(one => one.Slice(lags - lag, rows)))];
        if (LeastSquares.On(rows, regressors) is not { } design)
        {
            return null;
        }

        LinearFit[] equations = [.. series.Select(one => design.Fit(one.Span[lags..]))];
        return equations.Any(equation => equation.IsPerfect) ? null : new VectorAutoregression(series, equations, lags);
    }

    /// <summary>The covariance of two equations' innovations, corrected for degrees of freedom.</summary>
    public double InnovationCovariance(int i, int j) =>
        Spans.Dot(_equations[i].Residuals, _equations[j].Residuals) / _equations[i].DegreesOfFreedom;

    /// <summary>
    /// Pesaran and Shin's (1998) generalized responses to an innovation of one standard deviation in one series:
    /// Ψ(h) Σ eⱼ / √σⱼⱼ. They do not depend on the order of the series.
    /// </summary>
    /// <returns>Each series' response, at horizons 0 to <paramref name="horizon"/>.</returns>
    public double[][] GeneralizedResponses(int shocked, int horizon)
    {
        double deviation = Math.Sqrt(InnovationCovariance(shocked, shocked));
        var path = new double[(horizon + 1) * Count];
        double[][] responses = [.. _equations.Select(_ => new double[horizon + 1])];
        for (int h = 0; h <= horizon; h++)
        {
            for (int i = 0; i < Count; i++)
            {
                responses[i][h] = path[((horizon - h) * Count) + i] = h == 0 ? InnovationCovariance(i, shocked) / deviation : LaggedTerms(i, path, horizon - h);
            }
        }

        return responses;
    }

    /// <summary>Refits the model to a history rebuilt from its first observations and innovations drawn with replacement.</summary>
    public VectorAutoregression? Resample(Random random)
    {
        double[][] history = [.. _series.Select(one => one.ToArray())];
        int last = history[0].Length - 1;
        var path = new double[(last + 1) * Count];
        for (int t = 0; t <= last; t++)
        {
            // One draw serves every equation, which keeps the innovations' correlation.
            int draw = t < _lags ? 0 : random.Next(last + 1 - _lags);
            for (int i = 0; i < Count; i++)
            {
                path[((last - t) * Count) + i] = history[i][t] = t < _lags
                    ? history[i][t]
                    : _equations[i].Coefficients[0] + LaggedTerms(i, path, last - t) + _equations[i].Residuals[draw];
            }
        }

        return Fit([.. history.Select(one => (ReadOnlyMemory<double>)one)], _lags);
    }

    /// <summary>The path holds all series' values for one period after another, latest first, which is the order of the coefficients.</summary>
    private double LaggedTerms(int equation, double[] path, int place)
    {
        var earlier = path.AsSpan((place + 1) * Count);
        return Spans.Dot(earlier[..Math.Min(earlier.Length, _lags * Count)], _equations[equation].Coefficients.AsSpan(1));
    }
}
