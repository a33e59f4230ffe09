using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Explore;

/// <summary>A metric that a run has rows for.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Variant">The variant that the report shows if that has it, else the first that does.</param>
/// <param name="TopFirm">The key of the firm with the highest latest value; null where no firm has one.</param>
internal sealed record MetricContents(string Name, string Variant, string? TopFirm);

/// <summary>A measure that a run has rows for, with the keys of the firms that its leading variant knows.</summary>
internal sealed record MeasureContents(
    string Name, string Variant, IReadOnlyList<string> Variants, IReadOnlyList<MetricContents> Metrics, IReadOnlyList<string> Firms, NetworkView? Network);

/// <summary>With its other names and ids, such as its ticker and its banks.</summary>
internal sealed record FirmName(string Key, string Name, IReadOnlyList<string> OtherNames);

/// <summary>What there is to look at in a run. It is stored after the run's slices, and so says that they are whole.</summary>
internal sealed record RunContents(IReadOnlyList<MeasureContents> Measures, IReadOnlyList<FirmName> Firms, IReadOnlyList<Quarter> Quarters);
