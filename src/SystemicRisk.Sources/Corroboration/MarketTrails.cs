using SystemicRisk.Sources.Checks;
using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Corroboration;

/// <summary>The figures from the markets, which are both tested and called as witnesses.</summary>
internal sealed class MarketTrails(Dataset data)
{
    /// <summary>Moody's floor. Below it a probability can move by any factor and mean the same.</summary>
    public const double LeastProbability = 1e-4;

    public List<Trail> Probabilities { get; } = Of(data.Edf, firm => firm.Probability, LeastProbability);

    /// <summary>The book assets that come with the probabilities.</summary>
    public List<Trail> RatedAssets { get; } = Of(data.Edf, firm => firm.TotalAssets);

    public List<Trail> Prices { get; } = Of(data.Equity, firm => firm.Price);

    public List<Trail> Values { get; } = Of(data.Equity, firm => firm.MarketCap);

    /// <summary>One trail, or none.</summary>
    public List<Trail> Index { get; } = Of(data.MarketIndex, Field.MarketIndex);

    public static List<Trail> Of<T>(IEnumerable<T> firms, Func<T, Column> column, double floor = 0)
        where T : FirmHistory => [.. firms.Select(firm => Trail.Of(Party.Of(firm.Firm), firm.Dates, column(firm), floor)).Where(trail => trail.Count > 0)];

    public static List<Trail> Of(TimeSeries? series, string id, double floor = 0) => series is null ? [] : [Trail.Of(Party.Of(id), series.Dates, series.Values, floor)];
}
