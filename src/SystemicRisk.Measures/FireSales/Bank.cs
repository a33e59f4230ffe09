namespace SystemicRisk.Measures.FireSales;

/// <summary>A bank or dealer in the framework of Duarte and Eisenbach (2015), section 2.1.</summary>
public sealed class Bank
{
    private readonly double[] _holdings;

    /// <param name="holdings">The dollars held of each asset class. They add up to the bank's assets.</param>
    /// <param name="equity">Equity capital, from zero to the bank's assets.</param>
    public Bank(ReadOnlySpan<double> holdings, double equity)
    {
        _holdings = holdings.ToArray();
        foreach (double holding in holdings)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(holding + 0.0, nameof(holdings));
            Assets += holding;
        }

        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Assets, nameof(holdings));
        ArgumentOutOfRangeException.ThrowIfNegative(equity);
        Equity = equity;
    }

    private Bank(Bank original, double scale, double equity) =>
        (_holdings, Assets, Equity) = (Array.ConvertAll(original._holdings, holding => scale * holding), scale * original.Assets, equity);

    public ReadOnlySpan<double> Holdings => _holdings;

    public double Assets { get; }

    public double Equity { get; }

    /// <summary>Debt over equity, b. Infinite without equity, as for a dealer that borrows without any haircut.</summary>
    public double Leverage => Math.Max(0, Assets - Equity) / Math.Max(0, Equity);

    /// <summary>The bank with other totals and the same portfolio weights. Its equity may be negative, and it then sells at the leverage cap.</summary>
    public Bank Revalued(double assets, double equity)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(assets);
        return new(this, assets / Assets, equity);
    }

    /// <summary>The bank after new equity has replaced debt. Its assets stay as they were.</summary>
    public Bank Recapitalized(double injection) => new(this, 1, Equity + injection);

    public Bank MergedWith(Bank other) =>
        new(new Bank([.. _holdings.Zip(other._holdings, (own, acquired) => own + acquired)], equity: 0), 1, Equity + other.Equity);
}
