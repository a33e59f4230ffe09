namespace SystemicRisk.Measures.Clearing;

/// <summary>The range of the node depths in a default set: Glasserman and Young (2013), (53) and (54).</summary>
/// <param name="Cohesiveness">α: the least share of its liabilities that any firm of the set owes within the set.</param>
/// <param name="HighestConnectivity">β: the greatest share that any of them owes to the network's firms.</param>
/// <param name="BankruptcyCost">γ, which scales each step round the set, as in (65).</param>
public readonly record struct DepthBounds(double Cohesiveness, double HighestConnectivity, double BankruptcyCost)
{
    /// <summary>Null where losses need not die out.</summary>
    public double? Least => SumOfRounds(Cohesiveness);

    /// <summary>Null where losses need not die out.</summary>
    public double? Greatest => SumOfRounds(HighestConnectivity);

    /// <summary>Null where no firm defaults.</summary>
    public static DepthBounds? Of(FinancialNetwork network, IReadOnlyList<int> defaultSet, LossRule rule)
    {
        double Share(int firm, double amount) => amount / network.Firms[firm].Liabilities;
        double OwedWithin(int firm) => defaultSet.Sum(creditor => network.Links.Amount(firm, creditor));
        return defaultSet.Count == 0
            ? null
            : new(defaultSet.Min(firm => Share(firm, OwedWithin(firm))), defaultSet.Max(firm => Share(firm, network.Links.OwedBy(firm))), rule.BankruptcyCost);
    }

    private double? SumOfRounds(double share) => 1 - ((1 + BankruptcyCost) * share) is > 0 and var dissipation ? 1 / dissipation : null;
}
