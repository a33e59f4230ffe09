using SystemicRisk.Analysis.Nvi;
using SystemicRisk.Measures.Clearing;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Clearing;

/// <summary>Everything in which one variant of clearing can differ from another.</summary>
internal sealed record ClearingParameters(LossRule Rule, double Correlation, bool IsConcentrated = false, bool HasOwnProbabilities = false);

/// <summary>Eisenberg-Noe clearing of the report quarter's network: Glasserman and Young (2013), sections 2 and 4 to 6.</summary>
internal sealed class ClearingMeasure : IMeasure
{
    private static readonly Entry[] Entries =
    [
        new("benchmark", "Correlated shocks; creditors share what is left", (p, _) => p),
        new("bankruptcy-cost-10", "Bankruptcy costs of 10% of each shortfall", (p, _) => p with { Rule = new LossRule(BankruptcyCost: 0.1) }),
        new("bankruptcy-cost-50", "Bankruptcy costs of 50% of each shortfall", (p, _) => p with { Rule = new LossRule(BankruptcyCost: 0.5) }),
        new("mark-to-market", "Claims lose value before the debtor defaults", (p, s) => p with { Rule = p.Rule with { Cushion = s.Cushion, MarkDown = s.MarkDown } }),
        new("independent-shocks", "Firms' shocks are independent", (p, _) => p with { Correlation = 0 }, DiffersOnlyInDraws: true),
        new("concentrated-network", "Each firm has as few counterparties as can be", (p, _) => p with { IsConcentrated = true }),
        new("own-probabilities", "Each firm's shocks match its own default probability", (p, _) => p with { HasOwnProbabilities = true }, DiffersOnlyInDraws: true),
    ];

    public string Name => "clearing";

    public string Title => "Network clearing";

    public MetricSet Metrics { get; } = MetricSet.DeclaredIn(typeof(ClearingMetrics));

    public IReadOnlyList<Variant> Variants { get; } = [.. Entries.Select(VariantOf)];

    private static Variant VariantOf(Entry entry) => new("clearing", entry.Name, entry.Description, [new Need(InputKind.Y9c, InputKind.Nodes)], (context, results) =>
    {
        var settings = context.Settings.Get<ClearingSettings>();
        var parameters = entry.Under(settings);
        var system = ClearingSystem.Of(context, parameters.IsConcentrated);
        system.Describe(context, results);
        FailureScenarios.Write(context, system, parameters.Rule, results);

        var planned = Entries.Where(other => context.Planned.Any(variant => variant.Key == $"clearing:{other.Name}")).Select(other => other.Under(settings));
        if (!SimulatedLosses.TryWrite(context, system, parameters, planned, results) && entry.DiffersOnlyInDraws)
        {
            string otherwise = parameters.HasOwnProbabilities ? "" : ", or set clearing.default_probability";
            throw new VariantSkippedException($"Supply default probabilities for {context.Quarter}{otherwise}.");
        }
    })
    {
        Uses = ClearingSystem.Uses + NviBuilder.Uses,
    };

    private sealed record Entry(string Name, string Description, Func<ClearingParameters, ClearingSettings, ClearingParameters> Change, bool DiffersOnlyInDraws = false)
    {
        public ClearingParameters Under(ClearingSettings settings) => Change(new(new LossRule(settings.BankruptcyCost), settings.Correlation), settings);
    }
}
