using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources;

/// <summary>One firm's rows of one kind of input. Every column is as long as <see cref="Dates"/>; a missing value is NaN.</summary>
public abstract class FirmHistory
{
    private protected FirmHistory(Track track, Firm firm) => (Track, Firm) = (track, firm);

    /// <summary>The firm's id in this input, and so its entity in results.</summary>
    public string Id => Track.Id;

    public Firm Firm { get; }

    /// <summary>Rising, without repeats, never empty.</summary>
    public ArraySegment<DateOnly> Dates => Track.Dates;

    public int Count => Track.Count;

    internal Track Track { get; }

    /// <summary>The last row on or before <paramref name="date"/>; -1 where there is none.</summary>
    public int LastRowThrough(DateOnly date) => Track.CountThrough(date) - 1;

    /// <summary>The rows dated in a quarter or month: from <c>Start</c> up to, but not including, <c>End</c>.</summary>
    public (int Start, int End) RowsIn(Period period) => (Track.CountThrough((period - 1).LastDay), Track.CountThrough(period.LastDay));
}

/// <summary>A firm's one-year default probabilities, daily or monthly. Every row has a probability.</summary>
public sealed class EdfHistory : FirmHistory
{
    internal EdfHistory(Track track, Firm firm)
        : base(track, firm)
    {
        (Probability, TotalAssets, AssetVolatility) = (track[Field.Pd], track[Field.TotalAssets], track[Field.AssetVolatility]);
        (DefaultPoint, AssetValue) = (track[Field.DefaultPoint], track[Field.AssetValue]);
    }

    /// <summary>A fraction.</summary>
    public Column Probability { get; }

    /// <summary>Whether the probabilities hold a premium for risk, as those from CDS spreads do. They must be marked wherever they show.</summary>
    public bool IsRiskNeutral => Data.RiskNeutralEdfs.IsOne(Track);

    /// <summary>Book assets, USD millions.</summary>
    public Column TotalAssets { get; }

    /// <summary>A fraction a year.</summary>
    public Column AssetVolatility { get; }

    /// <summary>USD millions.</summary>
    public Column DefaultPoint { get; }

    /// <summary>Market value of assets, USD millions.</summary>
    public Column AssetValue { get; }
}

/// <summary>A firm's trading days. A day with a zero price or market value has no row.</summary>
public sealed class EquityHistory : FirmHistory
{
    internal EquityHistory(Track track, Firm firm)
        : base(track, firm) => (Price, MarketCap, TradedValue) = (track[Field.Price], track[Field.MarketCap], track[Field.TradedValue]);

    /// <summary>NaN where the files give market values only.</summary>
    public Column Price { get; }

    /// <summary>USD millions. NaN where the files give prices only.</summary>
    public Column MarketCap { get; }

    /// <summary>The day's volume in USD millions; may be zero.</summary>
    public Column TradedValue { get; }
}

/// <summary>A firm's book totals, in USD millions. Every row has both, and positive assets; liabilities may exceed them.</summary>
public sealed class BalanceSheetHistory : FirmHistory
{
    internal BalanceSheetHistory(Track track, Firm firm)
        : base(track, firm) => (TotalAssets, TotalLiabilities) = (track[Field.TotalAssets], track[Field.TotalLiabilities]);

    public Column TotalAssets { get; }

    public Column TotalLiabilities { get; }
}
