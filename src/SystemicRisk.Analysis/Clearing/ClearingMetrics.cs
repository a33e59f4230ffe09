namespace SystemicRisk.Analysis.Clearing;

/// <summary>The metrics of <c>clearing</c>. Equations are those of Glasserman and Young (2013).</summary>
public static class ClearingMetrics
{
    public static Metric LossRatio { get; } = new(
        "loss_ratio", "Loss ratio", MetricUnit.Multiple, "Expected total loss over the expected shock.", Riskier.Higher);

    public static Metric LossRatioStandardError { get; } = new(
        "loss_ratio_standard_error", "Standard error of the loss ratio", MetricUnit.Multiple, "The sampling error of the simulated loss ratio.");

    public static Metric LossRatioBound { get; } = new(
        "loss_ratio_bound", "Bound on the loss ratio", MetricUnit.Multiple, "Theorem 3's bound for the same shocks. It has no row where it is undefined, or under mark-to-market.", Riskier.Higher);

    public static Metric ShareOfBound { get; } = new(
        "share_of_bound", "Share of the bound", MetricUnit.Fraction, "The loss ratio less one, over its bound less one.", Riskier.Higher);

    public static Metric DisconnectedLossRatio { get; } = new(
        "disconnected_loss_ratio", "Loss ratio without links", MetricUnit.Multiple, "The loss ratio of the disconnected twin.", Riskier.Higher);

    public static Metric NetworkLossRatio { get; } = new(
        "network_loss_ratio", "Loss ratio of the links", MetricUnit.Multiple, "Expected total loss over that of the disconnected twin: what the links themselves add.", Riskier.Higher);

    public static Metric ContagionProbability { get; } = new(
        "contagion_probability", "Probability of contagion", MetricUnit.Fraction, "The share of draws in which a firm defaults that its own shock would have left solvent.", Riskier.Higher);

    public static Metric ExpectedShock { get; } = new(
        "expected_shock", "Expected shock", MetricUnit.UsdMillions, "The mean loss on outside assets over the draws.", Riskier.Higher);

    public static Metric ExpectedLoss { get; } = new(
        "expected_loss", "Expected loss", MetricUnit.UsdMillions, "The mean total loss (42) over the draws.", Riskier.Higher);

    public static Metric WeightedPd { get; } = new(
        "weighted_pd", "Weighted default probability", MetricUnit.Fraction, "The default probability of the network's own firms, weighted by outside assets, that the shocks are sized to.", Riskier.Higher);

    public static Metric BetaPlus { get; } = new(
        "beta_plus", "Highest connectivity", MetricUnit.Fraction, "β⁺ over all nodes of the network.", Riskier.Higher);

    public static Metric ShockShape { get; } = new(
        "shock_shape", "Shape of the shocks", MetricUnit.Number, "q of the Beta(1, q) shocks: the system's, or each firm's under own-probabilities.", Riskier.Lower);

    public static Metric ShockCorrelation { get; } = new(
        "shock_correlation", "Correlation of the shocks", MetricUnit.Correlation, "The correlation of the Gaussian copula.", Riskier.Higher);

    public static Metric Draws { get; } = new(
        "draws", "Draws", MetricUnit.Count, "The size of the simulation.");

    public static Metric ScenarioLossShare { get; } = new(
        "scenario_loss_share", "Scenario's loss", MetricUnit.Fraction, "The share of its outside assets that each shocked firm loses.");

    public static Metric Nodes { get; } = new(
        "nodes", "Nodes", MetricUnit.Count, "The firms in the network, without the residual node.");

    public static Metric Links { get; } = new(
        "links", "Links", MetricUnit.Count, "The obligations between those firms.");

    public static Metric ClaimsBetweenNodes { get; } = new(
        "claims_between_nodes", "Claims between nodes", MetricUnit.UsdMillions, "The sum of what the nodes owe each other.", Riskier.Higher);

    public static Metric NetworkIsEstimated { get; } = new(
        "network_is_estimated", "Network is estimated", MetricUnit.Flag, "Whether the links are an estimate, and not reported exposures.");

    public static Metric DefaultProbability { get; } = new(
        "default_probability", "Default probability", MetricUnit.Fraction, "The share of draws in which a firm defaults.", Riskier.Higher);

    public static Metric DirectDefaultProbability { get; } = new(
        "direct_default_probability", "Direct default probability", MetricUnit.Fraction, "The share of draws in which a firm defaults from its own shock.", Riskier.Higher);

    public static Metric ExpectedShortfall { get; } = new(
        "expected_shortfall", "Expected shortfall", MetricUnit.UsdMillions, "What a firm fails to pay, as a mean over the draws.", Riskier.Higher);

    public static Metric ScenarioShock { get; } = new(
        "scenario_shock", "Shock", MetricUnit.UsdMillions, "What the shocked firm loses on its outside assets.", Riskier.Higher);

    public static Metric ScenarioShortfall { get; } = new(
        "scenario_shortfall", "Shortfall", MetricUnit.UsdMillions, "What the shocked firm fails to pay.", Riskier.Higher);

    public static Metric ScenarioLossToOthers { get; } = new(
        "scenario_loss_to_others", "Loss to others", MetricUnit.UsdMillions, "What the other nodes write down when this firm is shocked.", Riskier.Higher);

    public static Metric ScenarioDefaults { get; } = new(
        "scenario_defaults", "Defaults", MetricUnit.Count, "The size of the default set when this firm is shocked, itself included.", Riskier.Higher);

    public static Metric ScenarioWaves { get; } = new(
        "scenario_waves", "Waves of default", MetricUnit.Count, "The last wave of defaults when this firm is shocked. Wave 1 is its own default.", Riskier.Higher);

    public static Metric ScenarioTotalLoss { get; } = new(
        "scenario_total_loss", "Total loss", MetricUnit.UsdMillions, "Equation (42) when this firm is shocked.", Riskier.Higher);

    public static Metric ScenarioDisconnectedLoss { get; } = new(
        "scenario_disconnected_loss", "Total loss without links", MetricUnit.UsdMillions, "Equation (42) in the disconnected twin when this firm is shocked.", Riskier.Higher);

    public static Metric ScenarioDepth { get; } = new(
        "scenario_depth", "Node depth", MetricUnit.Multiple, "The total shortfall that one more dollar of the shocked firm's own comes to, (48).", Riskier.Higher);

    public static Metric DefaultWave { get; } = new(
        "default_wave", "Wave of default", MetricUnit.Count, "On A>B: the wave in which B defaults when A is shocked.");

    public static Metric Shortfall { get; } = new(
        "shortfall", "Shortfall by contagion", MetricUnit.UsdMillions, "On A>B: what B fails to pay when A is shocked.", Riskier.Higher);

    public static Metric Payment { get; } = new(
        "payment", "Payment", MetricUnit.UsdMillions, "On A>B: what B pays when A is shocked.", Riskier.Lower);

    public static Metric Depth { get; } = new(
        "depth", "Depth by contagion", MetricUnit.Multiple, "On A>B: B's node depth when A is shocked.", Riskier.Higher);

    public static Metric Exposure { get; } = new(
        "exposure", "Exposure", MetricUnit.UsdMillions, "On A>B: what A owes B, for the largest links.", Riskier.Higher);

    public static Metric ScenarioCohesiveness { get; } = new(
        "scenario_cohesiveness", "Cohesiveness", MetricUnit.Fraction, "The least share of its liabilities that any firm of the default set owes within it, when this firm is shocked.", Riskier.Higher);

    public static Metric ScenarioLeastDepth { get; } = new(
        "scenario_least_depth", "Lower bound on depth", MetricUnit.Multiple, "The bound (53) below every node depth in that default set.", Riskier.Higher);

    public static Metric ScenarioGreatestDepth { get; } = new(
        "scenario_greatest_depth", "Upper bound on depth", MetricUnit.Multiple, "The bound (54) above every node depth in that default set. It has no row where losses need not die out.", Riskier.Higher);
}
