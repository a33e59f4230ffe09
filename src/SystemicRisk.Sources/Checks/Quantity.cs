namespace SystemicRisk.Sources.Checks;

/// <summary>Something that files give for a firm or a series, with what is known of its size.</summary>
/// <param name="title">As it reads after "the".</param>
/// <param name="advice">Which unit it must be in.</param>
internal sealed class Quantity(string title, string advice)
{
    private const string Millions = "amounts must be USD millions, unless a line such as units=thousands says otherwise, above the header or in an .about file";
    private const string Thousands = "amounts must be thousands of USD, as published";

    /// <summary>The tolerance for what is known well enough to show a factor of ten.</summary>
    private const double Digit = 7;

    public static Quantity Assets { get; } = new("total assets", Millions) { Tolerance = Digit, RefusedFrom = 30, IsSize = true, UsualLargest = (200_000, 10_000_000) };

    /// <summary>Only ever the yardstick of a market value. It stands or falls with the assets beside it.</summary>
    public static Quantity BookEquity { get; } = new("book equity", Millions);

    /// <summary>In the worst of 2008 to 2012 the median bank was still worth a fifth of its book equity, and few financial firms fetch ten times it.</summary>
    public static Quantity MarketValue { get; } = new("market value", Millions)
    {
        Yardstick = (BookEquity, 1),
        Tolerance = Digit,
        RefusedFrom = 20,
        IsSize = true,
        UsualLargest = (30_000, 2_000_000),
    };

    public static Quantity Liabilities { get; } = new("total liabilities", Millions) { Yardstick = (Assets, 0.8), Tolerance = Digit, IsSize = true };

    public static Quantity NetWorth { get; } = new("net worth", Millions) { Yardstick = (Assets, 0.1) };

    public static Quantity OutsideAssets { get; } = new("outside assets", Millions) { Yardstick = (Assets, 0.7) };

    public static Quantity AssetValue { get; } = new("market value of assets", Millions) { Yardstick = (Assets, 1), IsSize = true };

    public static Quantity DefaultPoint { get; } = new("default point", Millions) { Yardstick = (Assets, 0.7), IsSize = true };

    public static Quantity Probability { get; } = new("default probability", "a column named pd must hold fractions, and one named edf or ending in pct must hold percent")
    {
        RefusedFrom = 30,
    };

    public static Quantity Connectivity { get; } = new("connectivity", "connectivity must be a fraction, and connectivity_pct percent");

    public static Quantity Volatility { get; } = new("asset volatility", "asset volatility must be a fraction, or percent under a name ending in pct");

    public static Quantity Price { get; } = new("share price", "prices must be in one currency unit throughout, and adjusted for splits");

    public static Quantity Turnover { get; } = new("value traded in a day", "volume must be a number of shares, and prices USD") { Yardstick = (MarketValue, 0.005), Tolerance = 40 };

    public static Quantity InsuredDeposits { get; } = new("insured deposits", Thousands) { Yardstick = (Assets, 0.4), UsualLargest = (50_000, 2_000_000) };

    public static Quantity Deposits { get; } = new("deposits", Thousands) { Yardstick = (Assets, 0.6), UsualLargest = (100_000, 4_000_000) };

    public static Quantity UninsuredDeposits { get; } = new("uninsured deposits", Thousands) { Yardstick = (Assets, 0.25), UsualLargest = (50_000, 2_000_000) };

    public static Quantity IntraFinancialAssets { get; } = new("intra-financial assets", Thousands) { Yardstick = (Assets, 0.04) };

    public static Quantity Collateral { get; } = new("repo collateral", Millions) { Yardstick = (Assets, 0.1), IsSize = true };

    public static Quantity Loans { get; } = new("repo loans", Millions) { Yardstick = (Collateral, 0.95) };

    public static Quantity Debts { get; } = new("debts to other firms", Millions) { Yardstick = (Assets, 0.05), Tolerance = 50 };

    public static Quantity Level { get; } = new("level", "levels must be USD millions, as published");

    public static Quantity MarketIndex { get; } = new("market index", "the index must keep one base throughout");

    /// <summary>Near zero a rate moves by any factor, so only those above half a percent are compared.</summary>
    public static Quantity RiskFree { get; } = new("risk-free rate", "risk_free must hold fractions, and risk_free_pct percent") { Tolerance = 60, Floor = 0.005, IsFickle = true };

    public static Quantity Macro { get; } = new("value", "a series must keep one unit throughout") { IsFickle = true, Floor = double.PositiveInfinity };

    public string Title { get; } = title;

    /// <summary>What it can be held against for the same firm, and its usual ratio to that.</summary>
    public (Quantity Other, double Ratio)? Yardstick { get; private init; }

    /// <summary>The factor that most firms do not stray by. The least slip is 100, of which true movement may hide a part.</summary>
    public double Tolerance { get; private init; } = 30;

    /// <summary>Whether it is bounded by the size of the largest firm there can be.</summary>
    public bool IsSize { get; private init; }

    /// <summary>The factor from which a slip is sure enough to refuse a file; null where it is always a doubt.</summary>
    public double? RefusedFrom { get; private init; }

    /// <summary>Whether it can truly move by any factor, given some weeks.</summary>
    public bool IsFickle { get; private init; }

    /// <summary>A move from one date to another counts only if either value is above this.</summary>
    public double Floor { get; private init; }

    /// <summary>Where the largest firm of a financial system usually lies. The range is narrower than any slip, and only decides between two files.</summary>
    public (double Least, double Most)? UsualLargest { get; private init; }

    public string AdviceFor(InputKind kind) => kind == InputKind.Y9c ? $"FR Y-9C {Thousands}" : advice;
}
