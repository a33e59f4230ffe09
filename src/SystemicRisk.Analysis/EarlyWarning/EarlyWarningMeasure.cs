using SystemicRisk.Analysis.FairValue;
using SystemicRisk.Analysis.Stress;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>Whether the other measures agree, and whether they have predicted anything. All but the record of failures read their results, and so run second.</summary>
internal sealed class EarlyWarningMeasure : IMeasure
{
    private const string Measure = "early-warning";

    /// <summary>The variants whose firm rows can be tested.</summary>
    public static IReadOnlyList<string> FirmSources { get; } = ["granger:benchmark", "merton:model-c", "market:benchmark"];

    /// <summary>The variants whose system rows can be tested.</summary>
    public static IReadOnlyList<string> SystemSources { get; } =
    [
        "nvi:benchmark", "nvi:merton-pd", "fire-sale:benchmark", "repo-fire-sale:benchmark", "granger:benchmark",
        "merton:model-c", "merton:model-d", "merton:model-g", "merton:model-r", "market:benchmark",
    ];

    public string Name => Measure;

    public string Title => "Early warning";

    public MetricSet Metrics { get; } = MetricSet.DeclaredIn(typeof(EarlyWarningMetrics), typeof(FailureMetrics));

    public IReadOnlyList<Variant> Variants { get; } =
    [
        new(Measure, "exceedance", "Whether firms' measures foretell their EDFs passing a threshold", [InputKind.Edf], Exceedance.Compute)
        {
            Reads = FirmSources,
            Uses = Uses.Section<EarlyWarningSettings>(),
        },
        OnSeries("macro-causality", "Granger tests and impulse responses between the measures and the economy", [InputKind.Series], MacroCausality.Compute),
        OnSeries("comparison", "Correlations and Granger tests among the measures and the supplied series", [], Comparison.Compute),
        OnSeries("tail-forecast", "Forecasts of the lower tail of shocks to industrial production", [InputKind.Series], TailForecast.Compute),
        new(Measure, "failures", "Whether the banks that ranked weakest went on to fail", [InputKind.InsuredBanks, InputKind.Failures], FailureRecord.Compute)
        {
            Uses = RunsMeasure.Uses + FairValuePanel.Uses + Uses.Section<FairValueSettings>(),
        },
    ];

    /// <summary>The entity of a measure or series that is tested.</summary>
    public static string Entity(string id) => $"series:{id}";

    /// <summary>An earlier result by its <c>measure:variant</c> key; null unless it completed.</summary>
    public static VariantResult? Find(RunContext context, string key) =>
        context.Earlier.FirstOrDefault(result => result.Key == key && result.Status == VariantStatus.Completed);

    private static Variant OnSeries(string name, string description, Need[] needs, Action<RunContext, ResultWriter> compute) =>
        new(Measure, name, description, needs, compute) { Reads = SystemSources, Uses = Uses.Inputs(InputKind.Series) + Uses.Section<EarlyWarningSettings>() };
}
