using System.ComponentModel.DataAnnotations;
using System.Text.RegularExpressions;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>The settings that <c>fire-sale</c> and <c>repo-fire-sale</c> both have.</summary>
public abstract partial record SaleSettings : IValidatableObject
{
    /// <summary>The fall in the price of every asset.</summary>
    [Range(0.0, 1.0, MinimumIsExclusive = true)]
    public required double Shock { get; init; }

    /// <summary>The fall in the price of corporate bonds for each $10 billion sold, in the anchor period.</summary>
    [Range(0.0, 1.0, MinimumIsExclusive = true)]
    public required double PriceImpact { get; init; }

    /// <summary>The highest ratio of debt to equity that a firm sells assets to return to.</summary>
    [Range(0.0, 1e6, MinimumIsExclusive = true)]
    public required double LeverageCap { get; init; }

    [Range(1, int.MaxValue)]
    public required int LargestFirms { get; init; }

    /// <summary>The series of the Financial Accounts that measures the financial sector.</summary>
    [RegularExpression("^[0-9]{9}$", ErrorMessage = "must be the nine digits of a series, such as 794090005.")]
    public required string WealthSeries { get; init; }

    /// <summary>The names that nominal GDP goes by, the preferred first, each with the USD millions in one of its units.</summary>
    public required IReadOnlyDictionary<string, double> GdpSeries { get; init; }

    /// <summary>For how many quarters the latest level of outside wealth stands in.</summary>
    [Range(0, 400)]
    public required int WealthCarryForward { get; init; }

    /// <summary>After this many rounds, <c>rounds-all</c> gives up on convergence.</summary>
    [Range(2, 10_000)]
    public required int MostRounds { get; init; }

    /// <summary>The ranks by size at which groups of firms end.</summary>
    public required IReadOnlyList<int> SizeGroups { get; init; }

    /// <summary>The new equity that the scenario <c>best-injection</c> shares out, as a share of the system's. Zero for no such scenario.</summary>
    [Range(0.0, 1.0)]
    public required double BestInjectionShare { get; init; }

    /// <summary>What-if questions about the report quarter, by name.</summary>
    public required IReadOnlyDictionary<string, Scenario> Scenarios { get; init; }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (SizeGroups.Prepend(0).Zip(SizeGroups).Any(pair => pair.First >= pair.Second))
        {
            yield return new("must be rising ranks, such as [5, 10, 25].", [nameof(SizeGroups)]);
        }

        if (GdpSeries.Values.Any(unit => unit <= 0))
        {
            yield return new("must give the USD millions in one unit of each series, such as 1000 for billions.", [nameof(GdpSeries)]);
        }

        foreach (var fault in CheckNames(Scenarios.Keys))
        {
            yield return fault;
        }
    }

    internal static IEnumerable<ValidationResult> CheckNames(IEnumerable<string> scenarios) =>
        scenarios.All(ScenarioName().IsMatch) ? [] : [new("a scenario's name must be at most 40 lower-case letters, digits and hyphens.", [nameof(Scenarios)])];

    [GeneratedRegex(@"^[a-z0-9-]{1,40}\z")]
    private static partial Regex ScenarioName();
}
