namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>The metrics of one regression across firms, on the initial EDF and a measure: Hughes and Malone, Table 4.</summary>
public sealed class RegressionMetrics
{
    internal RegressionMetrics(string prefix, string outcome)
    {
        Metric Part(string name, string title, MetricUnit unit, string what) =>
            new(prefix + name, $"{title}, for {outcome}", unit, $"{what} in the regression across firms of {outcome}.");

        Intercept = Part("intercept", "Intercept", MetricUnit.Number, "The constant");
        Coefficient = Part("coefficient", "Coefficient", MetricUnit.Number, "The measure's coefficient");
        TStatistic = Part("t_statistic", "t statistic", MetricUnit.Statistic, "The measure's t");
        PValue = Part("p_value", "p-value", MetricUnit.PValue, "The measure's p-value");
        BootstrapPValue = Part("bootstrap_p_value", "p-value by bootstrap", MetricUnit.PValue, "The measure's p-value by the wild bootstrap");
        RSquared = Part("r_squared", "R²", MetricUnit.Fraction, "The share of variance explained");
        EdfCoefficient = Part("edf_coefficient", "Coefficient of the EDF", MetricUnit.Number, "The initial EDF's coefficient");
        EdfTStatistic = Part("edf_t_statistic", "t statistic of the EDF", MetricUnit.Statistic, "The initial EDF's t");
        EdfRSquared = Part("edf_r_squared", "R² of the EDF alone", MetricUnit.Fraction, "What the initial EDF alone explains, on the same firms,");
    }

    public Metric Intercept { get; }

    public Metric Coefficient { get; }

    public Metric TStatistic { get; }

    public Metric PValue { get; }

    public Metric BootstrapPValue { get; }

    public Metric RSquared { get; }

    public Metric EdfCoefficient { get; }

    public Metric EdfTStatistic { get; }

    public Metric EdfRSquared { get; }
}
