namespace SystemicRisk.Measures.Econometrics;

/// <summary>A Granger test with what a reader needs to judge it: a p-value that allows for changing variance, its sign and its window.</summary>
/// <param name="Plain">The F test, which takes the variance to be constant.</param>
/// <param name="BootstrapPValue">Of the same F, by the wild bootstrap.</param>
/// <param name="SumOfLags">The sum of the cause's coefficients: positive where a lasting rise in it is followed by a rise in the effect.</param>
/// <param name="First">The first period whose effect is explained.</param>
/// <param name="Last">The last.</param>
public readonly record struct LeadTest(GrangerTest Plain, double BootstrapPValue, double SumOfLags, int First, int Last)
{
    /// <summary>Null where the plain test is undefined. NaN marks a missing period.</summary>
    public static LeadTest? Run(ReadOnlyMemory<double> cause, ReadOnlyMemory<double> effect, int lags, WildBootstrap bootstrap)
    {
        int[] rows = Lags.CompleteRows(lags, cause, effect);
        if (GrangerTest.Fit(cause, effect, lags, rows) is not { } fit)
        {
            return null;
        }

        var (f, pValue) = fit.TestLast(lags);
        return new LeadTest(new GrangerTest(f, pValue, rows.Length), bootstrap.PValueOfLast(fit, lags), fit.Coefficients[^lags..].Sum(), rows[0], rows[^1]);
    }
}
