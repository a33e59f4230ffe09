using System.ComponentModel.DataAnnotations;
using System.Text.RegularExpressions;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>What is tested against what, and how.</summary>
/// <param name="Measures">The system measures to test, by their id in results.</param>
/// <param name="Series">The macro series and outside indicators to look for among the inputs, by their id in results.</param>
/// <param name="LeaveOut">Ids of measures or series, or headings of supplied series, that are not to be tested.</param>
/// <param name="MostOtherSeries">How many supplied series that <paramref name="Series"/> does not name are tested too.</param>
/// <param name="Significance">The level at which tests are counted as significant.</param>
/// <param name="DegreesOfFreedom">The fewest that a least-squares test may have.</param>
/// <param name="Exceedance">Hughes and Malone's section 5.1.</param>
/// <param name="MacroCausality">Their section 5.2.</param>
/// <param name="Comparison">Duarte and Eisenbach's section 5.1.</param>
/// <param name="TailForecast">Their section 5.2.</param>
[SettingsSection("early-warning")]
public sealed partial record EarlyWarningSettings(
    IReadOnlyDictionary<string, ResultMetric> Measures,
    IReadOnlyDictionary<string, NamedSeries> Series,
    IReadOnlyList<string> LeaveOut,
    [Range(0, 200)] int MostOtherSeries,
    [Range(0.0, 1, MinimumIsExclusive = true, MaximumIsExclusive = true)] double Significance,
    [Range(1, 1_000)] int DegreesOfFreedom,
    ExceedanceSettings Exceedance,
    MacroCausalitySettings MacroCausality,
    ComparisonSettings Comparison,
    TailForecastSettings TailForecast) : IValidatableObject
{
    /// <summary>Of the wild bootstrap behind every count of significant tests.</summary>
    [Range(19, 9_999)]
    public int BootstrapReplications { get; init; } = 499;

    [Range(0, int.MaxValue)]
    public int BootstrapSeed { get; init; } = 2008;

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        foreach (var (member, ids) in new[] { (nameof(Measures), Measures.Keys), (nameof(Series), Series.Keys), (nameof(Exceedance), Exceedance.Predictors.Keys) })
        {
            foreach (string id in ids.Where(id => !Id().IsMatch(id)))
            {
                yield return new($"'{Spelling.Clip(id)}' is not an id; use lower-case letters, digits and underscores.", [member]);
            }
        }

        foreach (string id in Series.Keys.Where(Measures.ContainsKey))
        {
            yield return new($"'{id}' is already the id of a measure.", [nameof(Series)]);
        }

        foreach (var pair in MacroCausality.Responses.Where(pair => !Measures.ContainsKey(pair.Measure) || !Series.ContainsKey(pair.Series)))
        {
            yield return new(
                Measures.ContainsKey(pair.Measure) ? Spelling.Unknown("series", pair.Series, Series.Keys) : Spelling.Unknown("measure", pair.Measure, Measures.Keys),
                [nameof(MacroCausality)]);
        }

        if (!Series.ContainsKey(TailForecast.Outcome))
        {
            yield return new(Spelling.Unknown("outcome", TailForecast.Outcome, Series.Keys), [nameof(TailForecast)]);
        }

        if (!Measures.ContainsKey(TailForecast.ContributionOf))
        {
            yield return new(Spelling.Unknown("measure", TailForecast.ContributionOf, Measures.Keys), [nameof(TailForecast)]);
        }
    }

    [GeneratedRegex(@"\A[a-z0-9_]{1,60}\z")]
    private static partial Regex Id();
}

/// <summary>One metric of another measure's results.</summary>
/// <param name="Name">For people.</param>
/// <param name="Variant">Its <c>measure:variant</c> key.</param>
/// <param name="Metric">Its name there.</param>
public sealed record ResultMetric(string Name, string Variant, string Metric) : IValidatableObject
{
    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) => EarlyWarningMeasure.SystemSources.Contains(Variant)
        ? []
        : [new ValidationResult(Spelling.Unknown("variant to read", Variant, EarlyWarningMeasure.SystemSources), [nameof(Variant)])];
}

public enum SeriesRole
{
    /// <summary>Something that a measure might predict.</summary>
    Macro,

    /// <summary>Someone else's measure of stress, tested as the product's own are.</summary>
    Indicator,

    Both,
}

public enum SeriesTransform
{
    Level,

    /// <summary>Its logarithm, which is differenced where the unit root test asks, and always for <c>comparison</c>.</summary>
    Log,

    /// <summary>The change in its logarithm.</summary>
    Growth,
}

/// <param name="Name">For people.</param>
/// <param name="Role">Which side of the tests it is on.</param>
/// <param name="Sources">The first one that the inputs hold is used.</param>
public sealed record NamedSeries(string Name, SeriesRole Role, [MinLength(1)] IReadOnlyList<SeriesSource> Sources)
{
    /// <summary>Which way it moves when things get worse. Without one, no result on it counts as a warning.</summary>
    public Riskier Worse { get; init; }
}

/// <param name="Column">A supplied series' heading.</param>
/// <param name="Less">Another's, to subtract for a spread.</param>
/// <param name="Transform">Applied after that.</param>
public sealed record SeriesSource(string Column, string? Less = null, SeriesTransform Transform = SeriesTransform.Level);

/// <param name="Month">The reference month; the latest that has the whole horizon after it where null.</param>
/// <param name="Threshold">The EDF, as a fraction, that counts as distress.</param>
/// <param name="HorizonMonths">How long after the reference month it is watched for.</param>
/// <param name="Predictors">Firm metrics, each tested beside the initial EDF.</param>
public sealed record ExceedanceSettings(
    Month? Month,
    [Range(0.0, 1, MinimumIsExclusive = true, MaximumIsExclusive = true)] double Threshold,
    [Range(1, 120)] int HorizonMonths,
    IReadOnlyDictionary<string, ResultMetric> Predictors) : IValidatableObject
{
    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        from predictor in Predictors
        where predictor.Key == Exceedance.Baseline || !EarlyWarningMeasure.FirmSources.Contains(predictor.Value.Variant)
        select new ValidationResult(
            predictor.Key == Exceedance.Baseline
                ? $"'{Exceedance.Baseline}' is the id of the regression on the initial EDF alone."
                : Spelling.Unknown("variant to read firms from", predictor.Value.Variant, EarlyWarningMeasure.FirmSources),
            [nameof(Predictors)]);
}

/// <param name="MonthlyLags">In each Granger test of two monthly series.</param>
/// <param name="QuarterlyLags">In each test where either is quarterly.</param>
/// <param name="UnitRootSignificance">A series is differenced unless the ADF test rejects at this level.</param>
/// <param name="MostDifferences">How often at most.</param>
/// <param name="Responses">The pairs that get impulse responses.</param>
/// <param name="ResponseMonths">How far those run.</param>
/// <param name="Replications">Of their bootstrap.</param>
/// <param name="Seed">Of its draws.</param>
public sealed record MacroCausalitySettings(
    [Range(1, 36)] int MonthlyLags,
    [Range(1, 12)] int QuarterlyLags,
    [Range(0.0, 1, MinimumIsExclusive = true, MaximumIsExclusive = true)] double UnitRootSignificance,
    [Range(0, 2)] int MostDifferences,
    [MaxLength(50)] IReadOnlyList<ResponsePair> Responses,
    [Range(3, 99)] int ResponseMonths,
    [Range(20, 10_000)] int Replications,
    [Range(0, int.MaxValue)] int Seed);

/// <summary>The ids of a measure and a series.</summary>
public sealed record ResponsePair(string Measure, string Series);

/// <param name="Lags">In each Granger test.</param>
public sealed record ComparisonSettings([Range(1, 24)] int Lags);

/// <param name="Outcome">The id of the monthly series whose shocks are forecast.</param>
/// <param name="Quantile">Of those shocks.</param>
/// <param name="ShockMonths">How many months' innovations, ending at the horizon, add up to one shock.</param>
/// <param name="Horizons">In months.</param>
/// <param name="PublicationLagMonths">How long after its month a measure is taken to be known.</param>
/// <param name="MostAutoregressiveLags">In the autoregression that defines the shocks.</param>
/// <param name="Months">The fewest in any regression.</param>
/// <param name="MonthsPerCoefficient">The fewest for each of its coefficients.</param>
/// <param name="Forecasts">The fewest behind an out-of-sample R².</param>
/// <param name="BalancedCoverage">The share of the median measure's months that the composites' common sample must keep.</param>
/// <param name="ContributionOf">The id of the measure that the composites are also fitted without.</param>
public sealed record TailForecastSettings(
    string Outcome,
    [Range(0.0, 1, MinimumIsExclusive = true, MaximumIsExclusive = true)] double Quantile,
    [Range(1, 12)] int ShockMonths,
    IReadOnlyList<int> Horizons,
    [Range(0, 12)] int PublicationLagMonths,
    [Range(0, 24)] int MostAutoregressiveLags,
    [Range(20, 1_000)] int Months,
    [Range(2, 100)] int MonthsPerCoefficient,
    [Range(1, 1_000)] int Forecasts,
    [Range(0.0, 1)] double BalancedCoverage,
    string ContributionOf) : IValidatableObject
{
    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        Horizons.Count > 0 && Horizons.All(months => months is >= 1 and <= 60) && Horizons.Distinct().Count() == Horizons.Count
            ? []
            : [new ValidationResult("must be one or more different numbers of months from 1 to 60.", [nameof(Horizons)])];
}
