namespace SystemicRisk.Analysis;

/// <summary>What a metric's values are in.</summary>
public enum MetricUnit
{
    /// <summary>A share or a probability: 0.0153 is 1.53%.</summary>
    Fraction,
    UsdMillions,

    /// <summary>A fraction for each USD million.</summary>
    PerUsdMillion,

    /// <summary>So many times something else.</summary>
    Multiple,
    Count,

    /// <summary>1 is first.</summary>
    Rank,

    /// <summary>1 for yes and 0 for no.</summary>
    Flag,
    Correlation,
    Statistic,
    PValue,

    /// <summary>A pure number on a scale of its own.</summary>
    Number,

    /// <summary>201909 is September 2019.</summary>
    Month,
}

public static class MetricUnitExtensions
{
    /// <summary>The name that people read.</summary>
    public static string Title(this MetricUnit unit) => unit switch
    {
        MetricUnit.Fraction => "fraction",
        MetricUnit.UsdMillions => "USD millions",
        MetricUnit.PerUsdMillion => "fraction per USD million",
        MetricUnit.Multiple => "multiple",
        MetricUnit.Count => "count",
        MetricUnit.Rank => "rank",
        MetricUnit.Flag => "1 or 0",
        MetricUnit.Correlation => "correlation",
        MetricUnit.Statistic => "test statistic",
        MetricUnit.PValue => "p-value",
        MetricUnit.Number => "number",
        MetricUnit.Month => "year and month",
        _ => throw new ArgumentOutOfRangeException(nameof(unit), unit, null),
    };
}
