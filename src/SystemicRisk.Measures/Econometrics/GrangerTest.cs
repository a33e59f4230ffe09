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
        var factored = series.Select(one => Factored.Of(one)).ToArray();
        for (int i = 0; i < series.Count; i++)
        {
            for (int j = 0; j < series.Count; j++)
            {
                pValues[i, j] = i == j ? null : factored[i]?.PValueOn(factored[j]) ?? Run(series[i], series[j], lags: 1, rows)?.PValue;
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

    /// <summary>A series' centred lag and the residual of its own autoregression, both of unit length. A pair then takes two products.</summary>
    private sealed class Factored(LeastSquares design, double[] residual)
    {
        // Where less than this share of a sum of squares is left, subtracting would lose digits, and the full regression is run.
        private const double LeastShare = 1e-3;

        private ReadOnlySpan<double> Lag => design.Orthonormal(1);

        private ReadOnlySpan<double> Residual => residual;

        public static Factored? Of(ReadOnlyMemory<double> series)
        {
            if (LeastSquares.On(series.Length - 1, series[..^1]) is not { Rows: > 3 } design
                || design.Fit(series.Span[1..]) is var fit && !(fit.ResidualSumOfSquares > LeastShare * fit.ResidualSumOfSquaresWith(0)))
            {
                return null;
            }

            Spans.Rescale(fit.Residuals, 0, Math.Sqrt(fit.ResidualSumOfSquares), fit.Residuals);
            return new(design, fit.Residuals);
        }

        public double? PValueOn(Factored? effect)
        {
            if (effect is null)
            {
                return null;
            }

            double shared = Spans.Dot(Lag, effect.Lag), own = 1 - (shared * shared), product = Spans.Dot(Lag, effect.Residual);
            double explained = product * product / own;
            int freedom = design.Rows - 3;
            return own > LeastShare && 1 - explained > LeastShare ? LinearFit.UpperTailOfF(freedom * explained / (1 - explained), 1, freedom) : null;
        }
    }
}
