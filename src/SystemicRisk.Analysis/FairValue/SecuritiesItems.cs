using SystemicRisk.Analysis.Banking;
using SystemicRisk.Measures.FairValue;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FairValue;

/// <summary>The items of one quarter's FR Y-9C that value its securities, by <c>mappings/y9c-fair-value.csv</c>.</summary>
internal sealed class SecuritiesItems
{
    public const string File = "mappings/y9c-fair-value.csv";

    // A trifle of securities can be written down to nothing. More than this share of assets with one side at zero is a missing item.
    private const double Trifle = 0.001;

    /// <summary>In the order of <see cref="Item"/>.</summary>
    private static readonly string[] Names = ["held-to-maturity-cost", "held-to-maturity-value", "for-sale-cost", "for-sale-value", "moved-gain", "opt-out", "cash"];

    private readonly ILookup<Item, string> _codes;

    /// <summary>A user's copy of the mapping may be older than that item.</summary>
    private readonly bool _mapsMovedGain;

    public SecuritiesItems(IReadOnlyList<TemplateRow> rows, Quarter quarter)
    {
        var items = rows.Select(row => (Item: (Item)row.Choose("item", Names), Row: row)).ToList();
        _mapsMovedGain = items.Exists(entry => entry.Item == Item.MovedGain);
        _codes = (
            from entry in items
            where QuarterRange.Of(entry.Row).Holds(quarter)
            from code in Y9cForm.Codes(entry.Row, "codes")
            select (entry.Item, code)).ToLookup(entry => entry.Item, entry => entry.code);
    }

    private enum Item
    {
        HeldToMaturityCost,
        HeldToMaturityValue,
        ForSaleCost,
        ForSaleValue,
        MovedGain,
        OptOut,
        Cash,
    }

    /// <summary>Why a quarter's filings cannot be valued at all; null where they can.</summary>
    public string? Fault(FilingQuarter filings)
    {
        Item[] needed = [Item.HeldToMaturityCost, Item.HeldToMaturityValue, Item.ForSaleCost, Item.ForSaleValue];
        if (!needed.All(_codes.Contains))
        {
            return $"The FR Y-9C of the day is not covered by {File}, so there is no figure at fair value.";
        }

        // Without the election, losses on securities for sale would count twice for the largest banks.
        var absent = needed.Append(Item.OptOut).SelectMany(item => _codes[item]).Where(code => !filings.HasColumn(code)).ToList();
        return absent.Count == 0 ? null : $"The FR Y-9C filings lack {Prose.List(absent)}, so there is no figure at fair value. Supply the full files.";
    }

    /// <summary>Why a quarter's figures lack the losses on securities that were moved to held-to-maturity; null where they have them.</summary>
    public string? Omission(FilingQuarter filings)
    {
        const string Consequence = "so losses on securities that were moved to held-to-maturity are left out, and capital at fair value may be too high.";
        if (!_mapsMovedGain && _codes.Contains(Item.OptOut))
        {
            return $"The template {File} has no row for moved-gain, {Consequence}";
        }

        var absent = _codes[Item.MovedGain].Where(code => !filings.HasColumn(code)).ToList();
        return absent.Count == 0 ? null : $"The FR Y-9C filings lack {Prose.List(absent)}, {Consequence}";
    }

    /// <summary>Null where the filer reports none of the items, or a portfolio's cost without its value or the reverse.</summary>
    public FairValueBooks? Value(Filing filing, double totalAssets, double tier1Capital)
    {
        (double? Cost, double? Value) held = (Amount(filing, Item.HeldToMaturityCost), Amount(filing, Item.HeldToMaturityValue));
        (double? Cost, double? Value) forSale = (Amount(filing, Item.ForSaleCost), Amount(filing, Item.ForSaleValue));
        if ((held, forSale) is ((null, null), (null, null)) || Gain(held, totalAssets) is not { } heldGain || Gain(forSale, totalAssets) is not { } forSaleGain)
        {
            return null;
        }

        // Under the rules before 2014, and for a filer that answers nothing, tier 1 capital leaves that gain out.
        var books = new FairValueBooks(totalAssets, tier1Capital, heldGain, forSaleGain, Tier1HasForSaleGain: Amount(filing, Item.OptOut) == 0)
        {
            MovedGain = Amount(filing, Item.MovedGain) ?? 0,
        };
        return books.Assets > 0 ? books : null;
    }

    /// <summary>Cash, and both portfolios at fair value.</summary>
    public double LiquidAssets(Filing filing) => new[] { Item.Cash, Item.HeldToMaturityValue, Item.ForSaleValue }.Sum(item => Amount(filing, item) ?? 0);

    private static double? Gain((double? Cost, double? Value) portfolio, double totalAssets)
    {
        var (cost, value) = (portfolio.Cost ?? 0, portfolio.Value ?? 0);
        bool isOneSided = cost == 0 != (value == 0);
        bool isBlank = portfolio.Cost is null || portfolio.Value is null;
        return isOneSided && (isBlank || Math.Abs(value - cost) > Trifle * totalAssets) ? null : value - cost;
    }

    private double? Amount(Filing filing, Item item)
    {
        string[] codes = [.. _codes[item]];
        return Y9cForm.First(filing, codes) is null ? null : Y9cForm.Sum(filing, codes);
    }
}
