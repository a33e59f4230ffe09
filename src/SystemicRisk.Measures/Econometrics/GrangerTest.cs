namespace SystemicRisk.Measures.Econometrics;

/// <summary>The F test that lags of one series add nothing to another's own lags. With one lag it is the two-sided t test.</summary>
public readonly record struct GrangerTest(double F, double PValue, int Observations)
{
    /// <summary>Null where the lags are collinear, fit perfectly, or leave no degree of freedom. NaN marks a missing period.</summary>
    public static GrangerTest? Run(ReadOnlyMemory<double> cause, ReadOnlyMemory<double> effect, int lags)
    {
        int[] rows = Lags.CompleteRows(lags, cause, effect);
        return Run(cause, effect, lags, rows);
    }

    /// <summary>The p-value from each series (row) to each other (column), with one lag. The series must be complete.</summary>
    /// <returns>Null on the diagonal and where the test is undefined.</returns>
    public static double?[,] PairwisePValues(IReadOnlyList<ReadOnlyMemory<double>> series)
    {
        int[] rows = [.. Enumerable.Range(1, series[0].Length - 1)];
        var pValues = new double?[series.Count, series.Count];
        for (int i = 0; i < series.Count; i++)
        {
            for (int j = 0; j < series.Count; j++)
            {
                pValues[i, j] = i == j ? null : Run(series[i], series[j], lags: 1, rows)?.PValue;
            }
        }

        return pValues;
    }

    /// <summary>The effect on its own lags and then the cause's. Null where no test is defined.</summary>
    internal static LinearFit? Fit(ReadOnlyMemory<double> cause, ReadOnlyMemory<double> effect, int lags, int[] rows)
    {
        var design = LeastSquares.On(rows.Length, [.. Lags.Columns(effect, rows, lags), .. Lags.Columns(cause, rows, lags)]);
        return design?.Fit(Lags.Column(effect, rows, 0).Span) is { IsPerfect: false } fit ? fit : null;
    }

    private static GrangerTest? Run(ReadOnlyMemory<double> cause, ReadOnlyMemory<double> effect, int lags, int[] rows)
    {
        if (Fit(cause, effect, lags, rows) is not { } fit)
        {
            return null;
        }

        var (f, pValue) = fit.TestLast(lags);
        return new GrangerTest(f, pValue, rows.Length);
    }
}
