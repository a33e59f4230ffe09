namespace SystemicRisk.Sources.Panels;

/// <summary>Names of numeric fields. They are stored with parsed drops and never change.</summary>
internal static class Field
{
    public const string Value = "value";
    public const string Pd = "pd";
    public const string TotalAssets = "total_assets";
    public const string TotalLiabilities = "total_liabilities";
    public const string AssetVolatility = "asset_volatility";
    public const string DefaultPoint = "default_point";
    public const string AssetValue = "asset_value";
    public const string OutsideAssets = "outside_assets";
    public const string NetWorth = "net_worth";
    public const string Connectivity = "connectivity";
    public const string Holder = "holder";
    public const string Rssd = "rssd";
    public const string Insured = "insured";
    public const string Amount = "amount";
    public const string Price = "price";
    public const string MarketCap = "market_cap";
    public const string TradedValue = "traded_value";

    /// <summary>The vendor's return into a track's first row, which joins it to the file before.</summary>
    public const string FirstReturn = "first_return";
    public const string RiskFree = "risk_free";
    public const string MarketIndex = "market_index";
    public const string Collateral = "collateral";
    public const string Loan = "loan";
    public const string From = "from";
    public const string To = "to";
    public const string EquityShare = "equity_share";
}

/// <summary>Names of text labels. They are stored with parsed drops and never change.</summary>
internal static class Label
{
    public const string Name = "name";
    public const string Sector = "sector";
    public const string Industry = "industry";
    public const string Sic = "sic";
    public const string Country = "country";
    public const string ForeignOwned = "foreign_owned";
    public const string BankruptcyDate = "bankruptcy_date";
    public const string Acquirer = "acquirer";
    public const string Version = "version";
    public const string Transform = "transform";
    public const string File = "file";
    public const string Line = "line";

    /// <summary>The first and last day of a link between ids.</summary>
    public const string From = "from";
    public const string To = "to";

    /// <summary>Present where probabilities are risk-neutral.</summary>
    public const string RiskNeutral = "risk_neutral";

    /// <summary>Why the product linked a firm to a filer. No file has it.</summary>
    public const string Evidence = "evidence";

    /// <summary>Present where the user says that a firm files no FR Y-9C.</summary>
    public const string NoRssd = "no_rssd";

    /// <summary>Which of <see cref="IdSchemes"/> names the firm in its file. Each id is a label under its scheme's name.</summary>
    public const string Scheme = "scheme";

    /// <summary>The columns that identify a firm; a file with several is driven by the first.</summary>
    public static readonly string[] IdSchemes = ["mkmv_id", "entityid", "pid", Permno, Permco, Gvkey, Ticker, Rssd, AnyId, Cik, Cusip];

    /// <summary>The same, in the order in which they are preferred for naming a firm in results. A PERMNO outlasts a ticker, but tells a reader less.</summary>
    public static readonly string[] ShownSchemes = ["mkmv_id", "entityid", "pid", Ticker, Rssd, AnyId, Permno, Permco, Gvkey, Cik, Cusip];

    public const string Ticker = "ticker";
    public const string Permno = "permno";
    public const string Permco = "permco";
    public const string Gvkey = "gvkey";
    public const string Cusip = "cusip";
    public const string Cik = "cik";
    public const string Rssd = "rssd";
    public const string AnyId = "id";
}
