using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

/// <summary>A choice of result rows. The caller's text is compared in memory, and never becomes part of a storage query.</summary>
internal sealed class ResultFilter(Query query)
{
    public static readonly string[] Parameters = ["measure", "variant", "period", "entity", "metric"];

    private readonly string? _measure = Declared(query);
    private readonly string? _variant = query["variant"];
    private readonly string? _entity = query["entity"];
    private readonly string? _metric = query["metric"];

    private readonly Period? _period = query["period"] switch
    {
        null => null,
        var text when Period.TryParse(text, null, out Period parsed) => parsed,
        _ => throw ApiException.BadField("period", "must be written as 2019Q3 or 2019-09."),
    };

    public bool Matches(VariantSummary summary) => (_measure is null || _measure == summary.Measure) && (_variant is null || _variant == summary.Variant);

    public bool Matches(ResultRow row) =>
        (_period is null || _period == row.Period) && (_entity is null || _entity == row.Entity) && (_metric is null || _metric == row.Metric);

    /// <summary>The measure, once it and the metric are known to exist. A misspelt name must not read as a run without such rows.</summary>
    private static string? Declared(Query query)
    {
        Catalog.CheckNames(query["measure"], query["metric"]);
        return query["measure"];
    }
}
