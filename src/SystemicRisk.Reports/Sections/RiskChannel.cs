namespace SystemicRisk.Reports.Sections;

/// <summary>The two readings of the verdict. Neither takes anything from the other's figures.</summary>
internal enum Gauge
{
    /// <summary>From balance sheets.</summary>
    Vulnerability,

    /// <summary>From prices and probabilities.</summary>
    MarketStress,
}

/// <summary>Figures that rest on the same inputs tell one story, so the verdict counts them once.</summary>
internal enum RiskChannel
{
    Recession,

    /// <summary>Losses at market value, which a run would realize.</summary>
    Runs,
    FireSales,
    Repo,
    Contagion,
    Probabilities,
    SharePrices,
}

internal static class RiskChannels
{
    public static Gauge ToGauge(this RiskChannel channel) => channel is RiskChannel.Probabilities or RiskChannel.SharePrices ? Gauge.MarketStress : Gauge.Vulnerability;
}
