using System.ComponentModel.DataAnnotations;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>When page one raises an alert, and how firms are compared across measures.</summary>
/// <param name="AlertPercentile">A headline figure at or above this place in its own history raises an alert.</param>
/// <param name="AlertLevels">By measure and then metric, a benchmark value at or above which it does too.</param>
/// <param name="MinimumHistory">Quarters with a value that a figure needs before its percentile means anything.</param>
/// <param name="TopRank">The ranks that count when measures are said to agree on a firm.</param>
/// <param name="RankedFirms">Rows of the table that ranks firms across measures.</param>
[SettingsSection("report")]
public sealed record ReportSettings(
    [Range(0.0, 1.0, MinimumIsExclusive = true, MaximumIsExclusive = true)] double AlertPercentile,
    IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> AlertLevels,
    [Range(2, 400)] int MinimumHistory,
    [Range(1, 100)] int TopRank,
    [Range(1, 200)] int RankedFirms) : IValidatableObject
{
    /// <summary>A benchmark whose last value is more quarters old than this gives way to a variant with a later one.</summary>
    [Range(0, 400)]
    public int StaleQuarters { get; init; } = 2;

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        from measure in AlertLevels.Keys
        where Catalog.FindMeasure(measure) is null
        select new ValidationResult(Spelling.Unknown("measure", measure, Catalog.Measures.Select(known => known.Name)), [nameof(AlertLevels)]);
}
