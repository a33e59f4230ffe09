using SystemicRisk.Measures.Clearing;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Clearing;

/// <summary>Everything in which one variant of clearing can differ from another.</summary>
internal sealed record ClearingParameters(LossRule Rule, double Correlation, bool IsConcentrated = false, bool HasOwnProbabilities = false);

/// <summary>Eisenberg-Noe clearing of the report quarter's network: Glasserman and Young (2013), sections 2 and 4 to 6.</summary>
internal sealed class ClearingMeasure : IMeasure
{
    public string Name => "clearing";

    public string Title => "Network clearing";

    public MetricSet Metrics { get; } = MetricSet.DeclaredIn(typeof(ClearingMetrics));

    public IReadOnlyList<Variant> Variants { get; } =
    [
        Entry("benchmark", "Correlated shocks; creditors share what is left", (p, _) => p),
        Entry("bankruptcy-cost-10", "Bankruptcy costs of 10% of each shortfall", (p, _) => p with { Rule = new LossRule(BankruptcyCost: 0.1) }),
        Entry("bankruptcy-cost-50", "Bankruptcy costs of 50% of each shortfall", (p, _) => p with { Rule = new LossRule(BankruptcyCost: 0.5) }),
        Entry("mark-to-market", "Claims lose value before the debtor defaults", (p, s) => p with { Rule = p.Rule with { Cushion = s.Cushion, MarkDown = s.MarkDown } }),
        Entry("independent-shocks", "Firms' shocks are independent", (p, _) => p with { Correlation = 0 }, differsOnlyInDraws: true),
        Entry("concentrated-network", "Each firm has as few counterparties as can be", (p, _) => p with { IsConcentrated = true }),
        Entry("own-probabilities", "Each firm's shocks match its own default probability", (p, _) => p with { HasOwnProbabilities = true }, differsOnlyInDraws: true),
    ];

    private static Variant Entry(string name, string description, Func<ClearingParameters, ClearingSettings, ClearingParameters> change, bool differsOnlyInDraws = false) =>
        new("clearing", name, description, [new Need(InputKind.Y9c, InputKind.Nodes)], (context, results) =>
        {
            var settings = context.Settings.Get<ClearingSettings>();
            var parameters = change(new ClearingParameters(new LossRule(settings.BankruptcyCost), settings.Correlation), settings);
            var system = ClearingSystem.Of(context, parameters.IsConcentrated);
            system.Describe(context, results);
            FailureScenarios.Write(context, system, parameters.Rule, results);
            if (!SimulatedLosses.TryWrite(context, system, parameters, results) && differsOnlyInDraws)
            {
                string otherwise = parameters.HasOwnProbabilities ? "" : ", or set clearing.default_probability";
                throw new VariantSkippedException($"Supply default probabilities for {context.Quarter}{otherwise}.");
            }
        });
}
