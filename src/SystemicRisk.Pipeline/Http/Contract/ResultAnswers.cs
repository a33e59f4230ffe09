using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

internal sealed record MetricAnswer(string Name, string Title, string Unit, string Meaning, Riskier Riskier, string? ShownIn)
{
    public static MetricAnswer Of(Metric metric) =>
        new(metric.Name, metric.Title, metric.Unit.Title(), metric.Meaning, metric.Riskier, MetricFormats.IsInBasisPoints(metric) ? "basis points" : null);
}

internal sealed record CatalogAnswer(IEnumerable<CatalogMeasureAnswer> Measures);

internal sealed record CatalogMeasureAnswer(string Name, string Title, IEnumerable<VariantAnswer> Variants, IEnumerable<MetricAnswer> Metrics);

internal sealed record VariantAnswer(string Name, string Description);

internal sealed record ResultPageAnswer(IReadOnlyList<ResultRowAnswer> Results, string? Next);

internal sealed record ResultRowAnswer(string Measure, string Variant, Period Period, string Entity, string? Name, string Metric, double Value);

internal sealed record DiffAnswer(
    RunSummaryAnswer From, RunSummaryAnswer To, bool Identical, InputDiffAnswer Inputs, IEnumerable<SettingChange> Settings, VariantDiffAnswer Variants, long Total,
    IEnumerable<RowChangeAnswer> Changes);

internal sealed record InputDiffAnswer(IEnumerable<InputAnswer> Added, IEnumerable<InputAnswer> Removed);

internal sealed record VariantDiffAnswer(IEnumerable<string> Added, IEnumerable<string> Removed, IReadOnlyList<ChangedVariantAnswer> Changed);

internal sealed record ChangedVariantAnswer(string Measure, string Variant, int Changed, int Added, int Removed);

internal sealed record RowChangeAnswer(string Measure, string Variant, Period Period, string Entity, string Metric, double? From, double? To);
