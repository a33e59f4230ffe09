using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>The ids that a run's inputs give each firm, by its key.</summary>
internal sealed record FirmIds(IReadOnlyDictionary<string, IReadOnlyList<string>> ByKey)
{
    public static FirmIds None { get; } = new(new Dictionary<string, IReadOnlyList<string>>());

    public static FirmIds Of(FirmDirectory firms) =>
        new(firms.All.GroupBy(firm => NoticeFirm.Of(firm).Key).ToDictionary(same => same.Key, IReadOnlyList<string> (same) => [.. same.SelectMany(firm => firm.Ids)]));
}
