using System.ComponentModel.DataAnnotations;
using SystemicRisk.Analysis.FireSales;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Stress;

/// <summary>The settings of <c>stress</c> and <c>runs</c>.</summary>
[SettingsSection("stress")]
public sealed record StressSettings : IValidatableObject
{
    /// <summary>A ratio of capital to assets under this is below the minimum.</summary>
    [Range(0.0, 1.0)]
    public required double MinimumRatio { get; init; }

    /// <summary>The share of each class of loans that the benchmark's recession loses.</summary>
    public required IReadOnlyDictionary<string, double> LossRates { get; init; }

    /// <summary>The same for the variant <c>supervisory</c>.</summary>
    public required IReadOnlyDictionary<string, double> SupervisoryLossRates { get; init; }

    /// <summary>The FDIC's charter classes that are not in the sample.</summary>
    public required IReadOnlyList<string> ExcludedClasses { get; init; }

    /// <summary>A bank with these total assets, in USD millions, is large.</summary>
    [Range(0.0, double.MaxValue)]
    public required double LargeBankAssets { get; init; }

    /// <summary>So is a bank with this share of the sample's assets.</summary>
    [Range(0.0, 1.0)]
    public required double LargeBankShare { get; init; }

    /// <summary>How many of the latest quarters <c>stress</c> covers; all where null. A scenario needs only one, and comes sooner then.</summary>
    [Range(1, int.MaxValue)]
    public int? LatestQuarters { get; init; }

    /// <summary>What-if questions about the report quarter, by name.</summary>
    public required IReadOnlyDictionary<string, StressScenario> Scenarios { get; init; }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
    [
        .. CheckRates(LossRates, nameof(LossRates)),
        .. CheckRates(SupervisoryLossRates, nameof(SupervisoryLossRates)),
        .. SaleSettings.CheckNames(Scenarios.Keys),
    ];

    internal static IEnumerable<ValidationResult> CheckRates(IReadOnlyDictionary<string, double>? rates, string member) =>
        from rate in rates ?? new Dictionary<string, double>()
        where !BookItems.LoanClasses.Contains(rate.Key) || rate.Value is < 0 or > 1
        select new ValidationResult(
            BookItems.LoanClasses.Contains(rate.Key) ? "each loss rate must be a fraction from 0 to 1; 8% is 0.08." : Spelling.Unknown("loan class", rate.Key, BookItems.LoanClasses), [member]);
}

/// <summary>One shock to every bank, and what happens to some by name. What it leaves out does not happen.</summary>
public sealed record StressScenario : IValidatableObject
{
    /// <summary>The share of each class of loans that is lost. A class that is not named loses nothing.</summary>
    public IReadOnlyDictionary<string, double>? LossRates { get; init; }

    /// <summary>The rise in all yields. Without a run, every loss on securities and loans counts, including those that banks have already.</summary>
    [Range(0.0, 0.2, ErrorMessage = "must be a fraction from 0 to 0.2; two points are 0.02.")]
    public double? RateRise { get; init; }

    /// <summary>The share of uninsured deposits that leaves. Only the losses on what banks sell to pay it count.</summary>
    [Range(0.0, 1.0, ErrorMessage = "must be a fraction from 0 to 1; one half is 0.5.")]
    public double? RunShare { get; init; }

    /// <summary>Each loses at least all its capital.</summary>
    public IReadOnlyList<string>? FailedFirms { get; init; }

    /// <summary>They take place before the shock.</summary>
    public IReadOnlyList<Merger>? Mergers { get; init; }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) => StressSettings.CheckRates(LossRates, nameof(LossRates));
}
