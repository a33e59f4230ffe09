namespace SystemicRisk.Sources;

/// <summary>A firm of a nodes file in one quarter. Money is USD millions; connectivity and probability are from 0 to 1.</summary>
public sealed record Node(string Id, Firm Firm, double TotalAssets, double OutsideAssets, double NetWorth, double Connectivity, double? DefaultProbability);

/// <summary>What one firm owes another, in USD millions, and the row that says so. Never negative, never to itself.</summary>
public sealed record Exposure(string Debtor, string Creditor, double Amount, string File, long Line);

/// <summary>One dealer's tri-party repo in one asset class on one day, in USD millions. The loan never exceeds the collateral.</summary>
public readonly record struct RepoPosition(DateOnly Date, string Dealer, string AssetClass, double Collateral, double Loan);

/// <summary>A bank of a holdings file in one quarter: its equity, and its assets by class, in USD millions. No class is negative, and equity is at most their sum.</summary>
public sealed record Portfolio(string Id, Firm Firm, double Equity, IReadOnlyDictionary<string, double> Classes)
{
    /// <summary>The class that every holdings file has.</summary>
    public const string Cash = "cash";
}
