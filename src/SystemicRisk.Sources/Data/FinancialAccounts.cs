using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources;

/// <summary>Quarterly levels of the Financial Accounts (Z.1), in USD millions, by the nine digits of their series.</summary>
public sealed class FinancialAccounts
{
    private readonly Dictionary<string, Track> _series;

    internal FinancialAccounts(IEnumerable<Track> series) => _series = series.ToDictionary(track => track.Id);

    internal Track? Find(string series) => _series.GetValueOrDefault(series);

    /// <summary>The level at the end of a quarter, or null where there is none.</summary>
    public double? Level(string series, Quarter quarter) => Latest(series, quarter) is { } found && found.Quarter == quarter ? found.Level : null;

    /// <summary>The last level at or before a quarter, or null where there is none.</summary>
    public (Quarter Quarter, double Level)? Latest(string series, Quarter quarter) =>
        _series.TryGetValue(series, out var track) && track.CountThrough(quarter.LastDay) is > 0 and var count
            ? (Quarter.Of(track.Dates[count - 1]), track[Field.Value][count - 1])
            : null;
}
