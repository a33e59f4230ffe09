using System.ComponentModel.DataAnnotations;

namespace SystemicRisk.Analysis.Market;

/// <summary>The estimators and windows of the market measures. Days are trading days.</summary>
/// <param name="Firms">How many of the largest firms, by market value, make up the system's averages and networks.</param>
/// <param name="WindowDays">Daily returns behind value at risk, CoVaR, MES and beta.</param>
/// <param name="Tail">The share of days that counts as the tail.</param>
/// <param name="DaysPerYear">Annualizes volatility.</param>
/// <param name="LongestCarryDays">The most days in a row for which an earlier price stands in.</param>
/// <param name="Srisk">SRISK.</param>
/// <param name="Absorption">The absorption ratio and its shift.</param>
/// <param name="Turbulence">Turbulence.</param>
/// <param name="Spillover">The Diebold-Yilmaz index.</param>
/// <param name="Causality">The dynamic causality index.</param>
[SettingsSection("market")]
public sealed record MarketSettings(
    [Range(2, 100)] int Firms,
    [Range(20, 5_000)] int WindowDays,
    [Range(0.0, 0.5, MinimumIsExclusive = true, MaximumIsExclusive = true)] double Tail,
    [Range(200, 366)] int DaysPerYear,
    [Range(0, 20)] int LongestCarryDays,
    SriskSettings Srisk,
    AbsorptionSettings Absorption,
    TurbulenceSettings Turbulence,
    SpilloverSettings Spillover,
    CausalitySettings Causality) : IValidatableObject
{
    /// <summary>Brownlees and Engle's marginal expected shortfall.</summary>
    public DynamicShortfallSettings MesBe { get; init; } = new(WindowDays: 500, MarketFall: 0.02);

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Turbulence.WindowDays <= 2 * Firms)
        {
            yield return new($"window_days must be above {2 * Firms} to estimate the covariance of {Firms} firms.", [nameof(Turbulence)]);
        }

        if (Spillover.WindowDays <= 2 * Firms * Spillover.Lags)
        {
            yield return new($"window_days must be above {2 * Firms * Spillover.Lags} to estimate {Spillover.Lags} lags of {Firms} firms.", [nameof(Spillover)]);
        }

        if (Absorption.RecentDays >= Absorption.BaselineDays)
        {
            yield return new("recent_days must be below baseline_days.", [nameof(Absorption)]);
        }
    }
}

/// <param name="CapitalRatio">The share of assets that equity should cover after the fall.</param>
/// <param name="MarketDecline">The market's fall in the crisis.</param>
public sealed record SriskSettings(
    [Range(0.0, 1, MinimumIsExclusive = true, MaximumIsExclusive = true)] double CapitalRatio,
    [Range(0.0, 1, MinimumIsExclusive = true, MaximumIsExclusive = true)] double MarketDecline);

/// <param name="WindowDays">Daily returns behind the covariance.</param>
/// <param name="HalfLifeDays">Of their weights.</param>
/// <param name="EigenvectorShare">Eigenvectors counted, as a share of the firms.</param>
/// <param name="RecentDays">The shift compares the mean ratio over these days with its baseline.</param>
/// <param name="BaselineDays">Daily ratios behind the baseline's mean and standard deviation.</param>
public sealed record AbsorptionSettings(
    [Range(20, 5_000)] int WindowDays,
    [Range(1.0, double.MaxValue)] double HalfLifeDays,
    [Range(0.0, 1, MinimumIsExclusive = true, MaximumIsExclusive = true)] double EigenvectorShare,
    [Range(1, 5_000)] int RecentDays,
    [Range(2, 5_000)] int BaselineDays);

/// <param name="WindowDays">Daily returns before the month that give the mean and covariance.</param>
public sealed record TurbulenceSettings([Range(20, 5_000)] int WindowDays);

/// <param name="WindowDays">Daily returns behind the vector autoregression.</param>
/// <param name="Lags">Its order.</param>
/// <param name="HorizonDays">Of the forecast errors that are decomposed.</param>
public sealed record SpilloverSettings([Range(20, 5_000)] int WindowDays, [Range(1, 10)] int Lags, [Range(1, 100)] int HorizonDays);

/// <param name="WindowMonths">Regression rows in each Granger test.</param>
/// <param name="Significance">The level at which a test makes a link.</param>
public sealed record CausalitySettings(
    [Range(12, 240)] int WindowMonths,
    [Range(0.0, 1, MinimumIsExclusive = true, MaximumIsExclusive = true)] double Significance);

/// <param name="WindowDays">Daily returns behind the models of volatility and correlation.</param>
/// <param name="MarketFall">The market's fall in one day that counts as the tail.</param>
public sealed record DynamicShortfallSettings(
    [Range(100, 5_000)] int WindowDays,
    [Range(0.0, 1, MinimumIsExclusive = true, MaximumIsExclusive = true)] double MarketFall);
