namespace SystemicRisk.Measures.Contagion;

/// <summary>
/// Can the failure of one firm topple a set of others, whatever the network? Glasserman and Young (2013), section 3.
/// </summary>
public static class ContagionBounds
{
    /// <summary>Inequality (9): the targets' net worth exceeds all that the source can pass on.</summary>
    public static bool IsImpossible(Node source, IReadOnlyList<Node> targets) =>
        targets.Sum(target => target.NetWorth) > source.ContagionIndex;

    /// <summary>The threshold in (8): no smaller loss on the source's outside assets can topple all the targets.</summary>
    public static double LeastShock(Node source, IReadOnlyList<Node> targets) =>
        source.NetWorth + (targets.Sum(target => target.NetWorth) / source.Connectivity);

    /// <summary>
    /// The left side of (20) over its right side. At 1 or more contagion is weak: the targets are likelier to fail
    /// from shocks of their own. Null where the source has nothing to pass on.
    /// </summary>
    public static double? WeakRatio(Node source, IReadOnlyList<Node> targets) => source.ContagionIndex > 0 ? Resistance(targets) / source.ContagionIndex : null;

    /// <summary>
    /// The same for (32) of Theorem 2. Above 1, contagion is weak under any independent and identically distributed shocks
    /// with an increasing failure rate. Null where the source has nothing to pass on.
    /// </summary>
    public static double? WeakRatioIfr(Node source, IReadOnlyList<Node> targets) => source.ContagionIndexIfr > 0 ? Resistance(targets) / source.ContagionIndexIfr : null;

    /// <summary>
    /// The right side of (24) over its left side: how many times likelier it is that all fail from independent shocks
    /// than by contagion, when each firm loses a uniform share of its outside assets. For Beta(1, q) shares, raise
    /// it to the power q. Null where contagion has no probability, so that the ratio is infinite.
    /// </summary>
    public static double? LikelihoodRatio(Node source, IReadOnlyList<Node> targets)
    {
        double byContagion = Exceeds(LeastShock(source, targets), source);
        double directly = targets.Append(source).Aggregate(1.0, (product, node) => product * Exceeds(node.NetWorth, node));
        return byContagion > 0 ? directly / byContagion : null;
    }

    /// <summary>The left side of (20) and (32): the targets' harmonic mean leverage times their mean net worth.</summary>
    private static double Resistance(IReadOnlyList<Node> targets)
    {
        double harmonicLeverage = targets.Count / targets.Sum(target => 1 / target.OutsideLeverage);
        return harmonicLeverage * targets.Average(target => target.NetWorth);
    }

    private static double Exceeds(double loss, Node node) => loss < node.OutsideAssets ? 1 - (loss / node.OutsideAssets) : 0;
}
