using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources;

/// <summary>What one of a vendor's columns holds: a row of a file in <c>templates/vendors</c>.</summary>
/// <param name="Vendor">The file that the row is from.</param>
/// <param name="Name">The column's heading. Letter case, spaces and punctuation do not count.</param>
/// <param name="Holds">One of <see cref="Meanings"/>.</param>
public sealed record VendorColumn(string Vendor, string Name, string Holds)
{
    public static IReadOnlyList<string> Meanings => Role.All;

    /// <summary>One of <see cref="UnitsOf"/>; empty for the unit that the product itself uses.</summary>
    public string Unit { get; init; } = "";

    /// <summary>The heading has this meaning only in a table that also has one of these; in any table where there are none.</summary>
    public IReadOnlyList<string> OnlyWith { get; init; } = [];

    /// <summary>For <c>preferred_row</c>, the cells that mark the row to take where a firm has several for one date. For <c>security_type</c>, those of common shares.</summary>
    public IReadOnlyList<string> Values { get; init; } = [];

    internal string Key => Header.KeyOf(Name);

    /// <summary>The units that a column of this meaning may be declared in.</summary>
    public static IReadOnlyList<string> UnitsOf(string holds) => holds switch
    {
        Role.MarketCap or Role.TotalAssets or Role.TotalLiabilities => ["dollars", "thousands", "millions", "billions"],
        Role.Shares or Role.Volume => ["thousands", "millions"],
        Role.Pd or Role.RiskNeutralPd or Role.CdsSpread or Role.Recovery => ["fraction", "percent", "bp"],
        Role.Price => [Role.SignedPrice],
        Role.AdjustedPrice => [Role.SignedPrice, Role.SplitsOnly],
        Role.Return => ["fraction", "percent"],
        _ => [],
    };

    public override string ToString() => $"{Vendor},{Name},{Holds},{Unit},{string.Join('|', OnlyWith)},{string.Join(' ', Values)}";
}
