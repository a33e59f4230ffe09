using System.ComponentModel.DataAnnotations;

namespace SystemicRisk.Analysis.Clearing;

[SettingsSection("clearing")]
public sealed record ClearingSettings
{
    /// <summary>γ, the value destroyed for each dollar of shortfall.</summary>
    [Range(0.0, 10.0)]
    public required double BankruptcyCost { get; init; }

    /// <summary>Firms beyond this many of the largest join the residual node.</summary>
    [Range(1, 5000)]
    public required int MostNodes { get; init; }

    /// <summary>How many of the largest firms are shocked, one at a time.</summary>
    [Range(1, 100)]
    public required int ScenarioFirms { get; init; }

    /// <summary>The share of its outside assets that the shocked firm loses.</summary>
    [Range(0.0, 1.0, MinimumIsExclusive = true)]
    public required double ScenarioLoss { get; init; }

    [Range(100, 2_000_000)]
    public required int Draws { get; init; }

    public required int Seed { get; init; }

    /// <summary>Of the Gaussian copula, between any two firms' shocks.</summary>
    [Range(0.0, 1.0)]
    public required double Correlation { get; init; }

    /// <summary>The weighted default probability that the shocks are to give. Where null, that of the network's firms.</summary>
    [Range(0.0, 1.0, MinimumIsExclusive = true, MaximumIsExclusive = true)]
    public double? DefaultProbability { get; init; }

    /// <summary>For how many quarters the firms' latest default probabilities stand in.</summary>
    [Range(0, 400)]
    public required int ProbabilityCarryForward { get; init; }

    /// <summary>k of <c>mark-to-market</c>: liabilities are marked down once net worth is below this share of them.</summary>
    [Range(0.0, 1.0)]
    public required double Cushion { get; init; }

    /// <summary>η of <c>mark-to-market</c>: the mark-down for each dollar of loss between the cushion and default.</summary>
    [Range(0.0, 1.0)]
    public required double MarkDown { get; init; }

    /// <summary>How many of the largest links, and of each scenario's defaults, have rows.</summary>
    [Range(1, 100_000)]
    public required int LinksReported { get; init; }
}
