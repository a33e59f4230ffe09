using SystemicRisk.Analysis.Merton;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Granger;

/// <summary>The Systemic Risk Monitor (Hughes and Malone).</summary>
internal sealed class GrangerMeasure : IMeasure
{
    private const string Measure = "granger";
    private const string ScopePrefix = "scope-";

    public string Name => Measure;

    public string Title => "Granger networks";

    public MetricSet Metrics { get; } = MetricSet.DeclaredIn(typeof(GrangerMetrics));

    public IReadOnlyList<Variant> Variants { get; } =
    [
        Network("benchmark", "The EDF network of all firms", new() { IsBenchmark = true }),
        Network("volatility", "The network of asset volatilities", new() { Variable = Variable.Volatility }),
        Network("leverage", "The network of default points over market assets", new() { Variable = Variable.Leverage }),
        Network("log-edf", "The network of the EDFs' logarithms", new() { InLogs = true }),
        Network("fdr", "Links must pass a control of the false discovery rate", new() { ControlsFalseDiscoveries = true }),
        new(Measure, "merton-dd", "The network of distances to default, from share prices", MertonPanel.Needs, Compute(new() { OnDistances = true }))
        {
            Uses = MertonPanel.Uses + Uses.Section<GrangerSettings>(),
        },
        Scoped("us-10bn", "US financial firms that have reached $10 billion of assets"),
        Scoped("asean5-1bn", "ASEAN-5 financial firms that have reached $1 billion of assets"),
        Scoped("global-100bn", "Financial firms anywhere that have reached $100 billion of assets"),
    ];

    public IEnumerable<string> AddedBy(Settings settings) =>
        settings.Get<GrangerSettings>().Scopes.Keys.Select(scope => ScopePrefix + scope).Except(Variants.Select(variant => variant.Name)).Order(StringComparer.Ordinal);

    public Variant? Added(string name) => name.StartsWith(ScopePrefix, StringComparison.Ordinal) && name[ScopePrefix.Length..] is var scope && GrangerSettings.IsScopeName(scope)
        ? Scoped(scope, $"The firms of the scope {scope} in the settings")
        : null;

    private static Action<RunContext, ResultWriter> Compute(NetworkChoice choice) => (context, writer) => new GrangerRun(NetworkSample.Of(context, choice), writer).Write();

    private static Variant Scoped(string scope, string description) => Network(ScopePrefix + scope, description, new() { Scope = scope });

    private static Variant Network(string name, string description, NetworkChoice choice) =>
        new(Measure, name, description, [InputKind.Edf], Compute(choice))
        {
            Blocks = context => NetworkSample.Of(context, choice).Blocks(),
            Uses = Uses.Inputs(InputKind.Edf, InputKind.Equity, InputKind.BalanceSheets) + Uses.Section<GrangerSettings>(),
        };
}

/// <summary>How a variant differs from the EDF network of all firms.</summary>
internal sealed record NetworkChoice
{
    public bool IsBenchmark { get; init; }

    /// <summary>Whether it is the network of minus the distances to default of <c>merton</c>, and not of anything in the EDF input.</summary>
    public bool OnDistances { get; init; }

    /// <summary>The benchmark and its stand-in have firm rows for all history, and the others for the report quarter.</summary>
    public bool HasHistory => IsBenchmark || OnDistances;

    public Variable Variable { get; init; } = Variable.Edf;

    public bool InLogs { get; init; }

    public bool ControlsFalseDiscoveries { get; init; }

    /// <summary>A key of <see cref="GrangerSettings.Scopes"/>.</summary>
    public string? Scope { get; init; }
}
