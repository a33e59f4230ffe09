using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Vendors;

/// <summary>What a column can hold. The schemes of <see cref="Label.IdSchemes"/> are roles too. Users write these in templates, so they never change.</summary>
internal static class Role
{
    public const string Date = "date";
    public const string Name = "name";
    public const string Country = "country";
    public const string Sic = "sic";
    public const string Currency = "currency";
    public const string Unit = "unit";
    public const string Horizon = "horizon";
    public const string From = "from";
    public const string To = "to";

    public const string Price = "price";
    public const string AdjustedPrice = "adjusted_price";

    /// <summary>What a price is divided by to adjust it for splits.</summary>
    public const string PriceFactor = "price_factor";


    /// <summary>The vendor's own return since the row before, which a split does not move.</summary>
    public const string Return = "return";
    public const string MarketCap = "market_cap";
    public const string Shares = "shares";
    public const string ShareClass = "share_class";

    /// <summary>Tells common shares from preferred ones, warrants and funds.</summary>
    public const string SecurityType = "security_type";
    public const string Volume = "volume";
    public const string TotalAssets = "total_assets";
    public const string TotalLiabilities = "total_liabilities";

    public const string Pd = "pd";
    public const string RiskNeutralPd = "risk_neutral_pd";
    public const string CdsSpread = "cds_spread";
    public const string Recovery = "recovery";

    /// <summary>The column of a long table that names the series.</summary>
    public const string Series = "series";

    /// <summary>The day on which a value was published.</summary>
    public const string Vintage = "vintage";

    /// <summary>The name of a macro series, which is then not taken for a ticker.</summary>
    public const string MacroSeries = "macro_series";

    /// <summary>Tells apart several rows for one firm and date.</summary>
    public const string PreferredRow = "preferred_row";

    /// <summary>A field that no measure needs. Knowing it helps to tell a row of fields from a row of tickers.</summary>
    public const string Unused = "unused";

    /// <summary>The unit of a price whose sign is a flag.</summary>
    public const string SignedPrice = "signed";

    /// <summary>The unit of a price that is adjusted for splits alone, as its vendor's volume is. Their product is what was paid.</summary>
    public const string SplitsOnly = "splits";

    public static readonly string[] Amounts = [MarketCap, TotalAssets, TotalLiabilities];

    /// <summary>The roles that make a table one of equity.</summary>
    public static readonly string[] Quotes = [Price, AdjustedPrice, MarketCap];

    /// <summary>The roles that a firm has a column of in a wide table.</summary>
    public static readonly string[] Fields = [.. Quotes, PriceFactor, Shares, Volume, TotalAssets, TotalLiabilities, Pd, RiskNeutralPd, Unused];

    public static readonly string[] All =
    [
        Date, .. Label.IdSchemes, Name, Country, Sic, Currency, Unit, Horizon, From, To, .. Fields, ShareClass, CdsSpread, Recovery,
        Return, SecurityType, Series, Vintage, MacroSeries, PreferredRow,
    ];
}
