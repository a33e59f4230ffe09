using SystemicRisk.Measures.FireSales;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>A bank or dealer in one period.</summary>
/// <param name="Id">Its entity in results.</param>
/// <param name="Name">Its name for people.</param>
/// <param name="Key">What matches it to the same firm in other measures.</param>
/// <param name="Bank">Its holdings and equity, in USD millions.</param>
internal sealed record Seller(string Id, string Name, string Key, Bank Bank)
{
    public override string ToString() => Name == Id ? Spelling.Clip(Id) : $"{Spelling.Clip(Name)} ({Id})";
}

/// <summary>One period's firms, and what a variant assumes of each asset class in it.</summary>
/// <param name="Period">A quarter or a month.</param>
/// <param name="Sellers">The largest first; never empty.</param>
/// <param name="Shocks">Each class's fall in price, as a multiple of the benchmark's.</param>
/// <param name="Illiquidity">Each class's price impact, as a multiple of that of corporate bonds in the anchor period, at the same outside wealth.</param>
/// <param name="SaleOrder">Lower for the more liquid classes.</param>
internal sealed record Marketplace(Period Period, IReadOnlyList<Seller> Sellers, IReadOnlyList<double> Shocks, IReadOnlyList<double> Illiquidity, IReadOnlyList<double> SaleOrder)
{
    /// <summary>The marketplace of some of its firms, where what is assumed of the classes depends on who holds them.</summary>
    public Func<IReadOnlySet<string>, Marketplace>? Remake { get; init; }

    public double Assets => Sellers.Sum(seller => seller.Bank.Assets);

    public double Equity => Sellers.Sum(seller => seller.Bank.Equity);

    /// <summary>The same period with only these firms.</summary>
    public Marketplace Among(IReadOnlySet<string> ids) => Remake?.Invoke(ids) ?? this with { Sellers = [.. Sellers.Where(seller => ids.Contains(seller.Id))] };
}
