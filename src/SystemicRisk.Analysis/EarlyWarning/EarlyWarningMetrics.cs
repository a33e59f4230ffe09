namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>The metrics of <c>early-warning</c>.</summary>
public static class EarlyWarningMetrics
{
    public static Metric Firms { get; } = new(
        "firms", "Firms", MetricUnit.Count, "The firms in a cross-section, or in one regression across it.");

    public static Metric Exceedances { get; } = new(
        "exceedances", "Exceedances", MetricUnit.Count, "How many firms' EDFs passed the threshold within the horizon.", Riskier.Higher);

    public static Metric GrangerF { get; } = new(
        "granger_f", "Granger F", MetricUnit.Statistic, "On A>B: the F of the test that A leads B.");

    public static Metric GrangerP { get; } = new(
        "granger_p", "Granger p-value", MetricUnit.PValue, "On A>B: the p-value of the plain F test that A leads B.");

    public static Metric GrangerBootstrapP { get; } = new(
        "granger_bootstrap_p", "Granger p-value by bootstrap", MetricUnit.PValue, "On A>B: the p-value of that F by the wild bootstrap, which allows for changing variance.");

    public static Metric SumOfLags { get; } = new(
        "sum_of_lags", "Sum of lags", MetricUnit.Number, "On A>B: the sum of the coefficients on A's lags, in the units tested.");

    public static Metric WarningSign { get; } = new(
        "warning_sign", "Sign of a warning", MetricUnit.Number, "1 where more risk goes before a worse outcome, and -1 where before a better one. It has no row where either has no direction.");

    public static Metric FirstMonth { get; } = new(
        "first_month", "First month", MetricUnit.Month, "On A>B: the end of the first period in which the test explains B.");

    public static Metric LastMonth { get; } = new(
        "last_month", "Last month", MetricUnit.Month, "On A>B: the end of the last period in which the test explains B.");

    public static Metric Observations { get; } = new(
        "observations", "Observations", MetricUnit.Count, "On A>B: the rows of the regression that tests whether A leads B.");

    public static Metric StepMonths { get; } = new(
        "step_months", "Months in a step", MetricUnit.Count, "On A>B: 1 where the test is monthly, and 3 where it is quarterly.");

    public static Metric Partners { get; } = new(
        "partners", "Partners", MetricUnit.Count, "The series that a series was tested with.");

    public static Metric Leads { get; } = new(
        "leads", "Series that it leads", MetricUnit.Count, "The tests, significant by the bootstrap, in which a series is the cause.");

    public static Metric Follows { get; } = new(
        "follows", "Series that it follows", MetricUnit.Count, "The tests, significant by the bootstrap, in which a series is the effect.");

    public static Metric LeadsByChance { get; } = new(
        "leads_by_chance", "Leads by chance", MetricUnit.Number, "How many series a series would be found to lead if it led none, measured on look-alike series.");

    public static Metric Tests { get; } = new(
        "tests", "Tests", MetricUnit.Count, "The Granger tests that ran.");

    public static Metric SignificantTests { get; } = new(
        "significant_tests", "Significant tests", MetricUnit.Count, "The Granger tests that the bootstrap finds significant.");

    public static Metric SignificantByChance { get; } = new(
        "significant_by_chance", "Significant by chance", MetricUnit.Number, "How many of the tests of leads would be significant if no series led another, measured on look-alike series.");

    public static Metric PlainSignificantTests { get; } = new(
        "plain_significant_tests", "Significant plain tests", MetricUnit.Count, "The Granger tests that the papers' plain F test finds significant.");

    public static Metric PlainSignificantByChance { get; } = new(
        "plain_significant_by_chance", "Plain tests significant by chance", MetricUnit.Number, "How many plain F tests would be significant if no series led another.");

    public static Metric Correlation { get; } = new(
        "correlation", "Correlation", MetricUnit.Correlation, "On A>B: Pearson's correlation of the two series.");

    public static Metric MeanCorrelation { get; } = new(
        "mean_correlation", "Mean correlation", MetricUnit.Correlation, "The mean correlation over pairs of measures.");

    public static Metric AutoregressiveLags { get; } = new(
        "autoregressive_lags", "Autoregressive lags", MetricUnit.Count, "The order of the autoregression whose residuals are the shocks.");

    public static Metric CompositeMembers { get; } = new(
        "composite_members", "Members of the composites", MetricUnit.Count, "The series in the composite forecasts.");

    /// <summary>The regression across firms of whether the EDF passed the threshold.</summary>
    public static RegressionMetrics Passing { get; } = new("", "passing the threshold");

    /// <summary>The regression across firms of the highest EDF within the horizon.</summary>
    public static RegressionMetrics Highest { get; } = new("highest_", "the highest EDF");

    public static UnitRootMetrics MonthlyUnitRoot { get; } = new("monthly");

    public static UnitRootMetrics QuarterlyUnitRoot { get; } = new("quarterly");

    public static HorizonMetric Response { get; } = new(
        "response", "Response", MetricUnit.Number, "On A>B: B's generalized response to one standard deviation of A, in the units tested", ResponseMonths);

    public static HorizonMetric ResponseError { get; } = new(
        "response_error", "Error of the response", MetricUnit.Number, "On A>B: the bootstrap standard error of B's response to A", ResponseMonths);

    public static HorizonMetric TailObservations { get; } = new(
        "observations", "Months in the forecast", MetricUnit.Count, "The months in a tail forecast's regression", TailMonths);

    public static HorizonMetric TailFit { get; } = new(
        "r_squared", "Tail fit", MetricUnit.Fraction, "One less a forecast's quantile loss over that of the unconditional quantile", TailMonths);

    public static HorizonMetric BalancedTailFit { get; } = new(
        "balanced_r_squared", "Tail fit on common months", MetricUnit.Fraction, "The fit of a tail forecast on the months that the composites use", TailMonths);

    public static HorizonMetric TailSlope { get; } = new(
        "slope", "Tail slope", MetricUnit.Number, "The slope per standard deviation of a series, negative where a high value foretells a worse tail", TailMonths);

    public static HorizonMetric TailPValue { get; } = new(
        "p_value", "Tail p-value", MetricUnit.PValue, "The p-value of a Wald test for one series, or of a rotation test for a composite", TailMonths);

    public static HorizonMetric RotationPValue { get; } = new(
        "rotation_p_value", "Tail p-value by rotation", MetricUnit.PValue, "The share of rotations of the shocks in time that a forecast fits as well as their true dating", TailMonths);

    public static HorizonMetric TailWarningSign { get; } = new(
        "warning_sign", "Sign of a tail warning", MetricUnit.Number, "1 where more risk in every predictor foretells a worse tail, and -1 where a better one", TailMonths);

    public static HorizonMetric TailFirstMonth { get; } = new(
        "first_month", "First month of the sample", MetricUnit.Month, "The first month from which a tail forecast's regression looks ahead", TailMonths);

    public static HorizonMetric TailLastMonth { get; } = new(
        "last_month", "Last month of the sample", MetricUnit.Month, "The last month from which a tail forecast's regression looks ahead", TailMonths);

    public static HorizonMetric FirstForecast { get; } = new(
        "first_forecast", "First forecast", MetricUnit.Month, "The month in which the first forecast out of sample was made", TailMonths);

    public static HorizonMetric AddedPValue { get; } = new(
        "added_p_value", "p-value of the added series", MetricUnit.PValue, "The rotation test of fire-sale vulnerability's slope among all predictors", TailMonths);

    public static HorizonMetric OutOfSampleFit { get; } = new(
        "out_of_sample_r_squared", "Tail fit out of sample", MetricUnit.Fraction, "The fit of forecasts made from what was known then, below zero where the unconditional quantile did better", TailMonths);

    public static HorizonMetric Forecasts { get; } = new(
        "forecasts", "Forecasts out of sample", MetricUnit.Count, "The number of forecasts behind the fit out of sample", TailMonths);

    private static IEnumerable<int> ResponseMonths(Settings settings) => Enumerable.Range(0, settings.Get<EarlyWarningSettings>().MacroCausality.ResponseMonths + 1);

    private static IEnumerable<int> TailMonths(Settings settings) => settings.Get<EarlyWarningSettings>().TailForecast.Horizons;
}
