using SystemicRisk.Analysis.Replication;

namespace SystemicRisk.Analysis.Contagion;

/// <summary>The metrics of <c>contagion</c>. Equations are those of Glasserman and Young (2013).</summary>
public static class ContagionMetrics
{
    public static Metric Index { get; } = new(
        "contagion_index", "Contagion index", MetricUnit.UsdMillions, "β(c − w), the most that a firm's failure can pass on to other financial firms.", Riskier.Higher);

    public static Metric IndexIfr { get; } = new(
        "contagion_index_ifr", "Contagion index of Theorem 2", MetricUnit.UsdMillions, "βc, the index for any shock with an increasing failure rate.", Riskier.Higher);

    public static Metric OutsideAssets { get; } = new(
        "outside_assets", "Outside assets", MetricUnit.UsdMillions, "c, a firm's claims on those outside the financial system.");

    public static Metric NetWorth { get; } = new(
        "net_worth", "Net worth", MetricUnit.UsdMillions, "w, a firm's assets less its liabilities.", Riskier.Lower);

    public static Metric Connectivity { get; } = new(
        "connectivity", "Connectivity", MetricUnit.Fraction, "β, the share of a firm's liabilities that it owes inside the financial system.", Riskier.Higher);

    public static Metric TotalAssets { get; } = new(
        "total_assets", "Total assets", MetricUnit.UsdMillions, "A firm's book assets.");

    public static Metric OutsideLeverage { get; } = new(
        "outside_leverage", "Outside leverage", MetricUnit.Multiple, "A firm's outside assets over its net worth.", Riskier.Higher);

    public static Metric AssumedInsuredShare { get; } = new(
        "assumed_insured_share", "Assumed insured share", MetricUnit.Fraction, "The insured share of a firm's domestic deposits, only where no input gives it for the quarter.");

    public static Metric Firms { get; } = new(
        "firms", "Firms", MetricUnit.Count, "The filers and nodes with positive net worth.");

    public static Metric LargestIndex { get; } = new(
        "largest_contagion_index", "Largest contagion index", MetricUnit.UsdMillions, "The highest contagion index of any firm.", Riskier.Higher);

    public static Metric LargestIndexToNetWorth { get; } = new(
        "largest_index_to_net_worth", "Largest contagion index to net worth", MetricUnit.Fraction, "The highest contagion index over the net worth of all firms.", Riskier.Higher);

    public static Metric SharePairsPossible { get; } = new(
        "share_pairs_possible", "Pairs open to contagion", MetricUnit.Fraction, "The share of the tested pairs to which (9) does not rule out contagion.", Riskier.Higher);

    public static Metric SharePairsNotWeak { get; } = new(
        "share_pairs_not_weak", "Pairs open to strong contagion", MetricUnit.Fraction, "The share of the tested pairs for which neither (9) nor (20) rules out strong contagion.", Riskier.Higher);

    public static Metric PairsTested { get; } = new(
        "pairs_tested", "Pairs tested", MetricUnit.Count, "The pairs of smaller firms that a source is tested against.");

    public static Metric PairsPossible { get; } = new(
        "pairs_possible", "Pairs it could topple", MetricUnit.Count, "Those of a source's pairs that (9) does not rule out.", Riskier.Higher);

    public static Metric PairsNotWeak { get; } = new(
        "pairs_not_weak", "Pairs where contagion may be strong", MetricUnit.Count, "Those of a source's possible pairs with a weak ratio below 1.", Riskier.Higher);

    public static Metric Impossible { get; } = new(
        "impossible", "Contagion is impossible", MetricUnit.Flag, "Whether (9) rules out contagion from a source to a pair.", Riskier.Lower);

    public static Metric WeakRatio { get; } = new(
        "weak_ratio", "Weak ratio", MetricUnit.Number, "The ratio of (20). At 1 or more, contagion from the source to the pair is weak.", Riskier.Lower);

    public static Metric LikelihoodRatio { get; } = new(
        "likelihood_ratio", "Likelihood ratio", MetricUnit.Number, "The bound of (24) on how much likelier the pair is to fail by itself than by contagion. It has no row where it is infinite.", Riskier.Lower);

    public static HeadlineMetrics Headline { get; } = new(LargestIndexToNetWorth);

    public static Metric WeakRatioIfr { get; } = new(
        "weak_ratio_ifr", "Weak ratio of Theorem 2", MetricUnit.Number, "The ratio of (32). Above 1, contagion from the source to the pair is weak under any like shocks with an increasing failure rate.", Riskier.Lower);

    public static Metric PairsNotWeakIfr { get; } = new(
        "pairs_not_weak_ifr", "Pairs not shown weak by Theorem 2", MetricUnit.Count, "Those of a source's possible pairs whose ratio of (32) is not above 1.", Riskier.Higher);

    public static Metric SharePairsNotWeakIfr { get; } = new(
        "share_pairs_not_weak_ifr", "Pairs open to strong contagion by Theorem 2", MetricUnit.Fraction, "The share of the tested pairs for which neither (9) nor (32) rules out strong contagion.", Riskier.Higher);

    public static Metric BetaPlus { get; } = new(
        "beta_plus", "Highest connectivity", MetricUnit.Fraction, "β⁺ among the largest firms, with or without a default probability. The firm that sets it has a row too.", Riskier.Higher);

    public static Metric Multiplier { get; } = new(
        "multiplier", "Connectivity multiplier", MetricUnit.Multiple, "The NVI's factor 1 / (1 − (1 + γ)β⁺) for that β⁺. It needs no default probabilities.", Riskier.Higher);

    public static HeadlineMetrics MultiplierHeadline { get; } = new(Multiplier);

    public static PublishedMetrics PublishedOutsideAssets { get; } = new(OutsideAssets);

    public static PublishedMetrics PublishedNetWorth { get; } = new(NetWorth);

    public static PublishedMetrics PublishedConnectivity { get; } = new(Connectivity, " Where insured deposits are assumed, it is the least gap that any insured share gives.");
}
