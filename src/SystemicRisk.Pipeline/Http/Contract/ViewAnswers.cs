using SystemicRisk.Analysis;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

internal sealed record ContentsAnswer(IEnumerable<RunMeasureAnswer> Measures, IEnumerable<FirmAnswer> Firms, IReadOnlyList<Quarter> Quarters);

internal sealed record RunMeasureAnswer(string Name, string Title, string Variant, IReadOnlyList<string> Variants, IEnumerable<MetricAnswer> Metrics, bool HasNetwork);

internal sealed record FirmAnswer(string Key, string Name, IEnumerable<string> Measures, IReadOnlyList<string> OtherNames);

internal sealed record FirmPageAnswer(string Key, string Name, IEnumerable<FirmMeasureAnswer> Measures);

internal sealed record FirmMeasureAnswer(string Name, string Title, string Variant, bool IsBenchmark, bool IsRiskNeutral, string? RankedBy, IEnumerable<FirmValueAnswer> Values)
{
    public bool IsStandIn { get; init; }
}

internal sealed record FirmValueAnswer(MetricAnswer Metric, Period Period, double Value, int Periods, int? Rank, int? LastRank, int? Among);

internal sealed record NetworkAnswer(
    string Title, string Variant, Period Period, MetricAnswer Metric, IReadOnlyList<string> Kinds, IReadOnlyList<MappedFirm> Firms, IReadOnlyList<MappedLink> Links, string? Chart);

internal sealed record SeriesAnswer(MetricAnswer Metric, string Variant, string Name, IReadOnlyList<HistoryPoint> Points, IReadOnlyList<string> Band, IReadOnlyList<Period> Breaks)
{
    public string? Entity { get; init; }

    public string? Firm { get; init; }

    public IEnumerable<string> Notices { get; init; } = [];

    public IEnumerable<EntityAnswer> Entities { get; init; } = [];

    public bool HasFirms { get; init; }

    public bool IsStandIn { get; init; }

    public string? Chart { get; init; }
}

internal sealed record EntityAnswer(string Entity, string Name);

internal sealed record ExplanationsAnswer(IEnumerable<ExplanationAnswer> Explanations);

internal sealed record ExplanationAnswer(string Variant, MetricAnswer Metric, Period From, Period To, double Before, double After, IReadOnlyList<Effect> Effects);

internal sealed record ExhibitsAnswer(IReadOnlyList<ExhibitName> Exhibits);
