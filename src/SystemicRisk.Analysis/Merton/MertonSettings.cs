using System.ComponentModel.DataAnnotations;

namespace SystemicRisk.Analysis.Merton;

/// <summary>The parameters of Das, Kim and Ostrov's sections 5 and 6.</summary>
/// <param name="Firms">How many of the largest firms, by book assets, form the network.</param>
/// <param name="VolatilityDays">Daily price returns behind equity volatility.</param>
/// <param name="ReturnDays">Daily asset returns behind betas, correlations and Model G's regressions.</param>
/// <param name="DaysPerYear">Annualizes volatility.</param>
/// <param name="MaturityYears">The debt's maturity, and so the horizon of the default probabilities.</param>
/// <param name="MarketReturn">The market's expected return in (14).</param>
/// <param name="LongestCarryDays">The most trading days in a row for which an earlier price stands in.</param>
/// <param name="SmallPdRise">Added to every default probability in Table 5's first column.</param>
/// <param name="LargePdRise">The same for its second column, and to one firm's in Figure 7.</param>
/// <param name="CorrelationShift">Taken from and added to every correlation in Table 5.</param>
/// <param name="Links">How many of Model R's riskiest links get a row.</param>
[SettingsSection("merton")]
public sealed record MertonSettings(
    [Range(2, 500)] int Firms,
    [Range(10, 2_500)] int VolatilityDays,
    [Range(20, 5_000)] int ReturnDays,
    [Range(200, 366)] int DaysPerYear,
    [Range(0.01, 30)] double MaturityYears,
    [Range(-0.5, 0.5)] double MarketReturn,
    [Range(0, 20)] int LongestCarryDays,
    [Range(0.0, 1, MinimumIsExclusive = true)] double SmallPdRise,
    [Range(0.0, 1, MinimumIsExclusive = true)] double LargePdRise,
    [Range(0.0, 2, MinimumIsExclusive = true)] double CorrelationShift,
    [Range(0, 10_000)] int Links)
{
    /// <summary>K of Figure 5, in USD millions: a link of Model R with more risk than this is part of the network.</summary>
    [Range(0.0, double.MaxValue)]
    public double LinkThreshold { get; init; } = 0.5;
}
