namespace SystemicRisk.Sources;

/// <summary>What a file holds. The numbers are stored with parsed drops and never change.</summary>
public enum InputKind
{
    Y9c = 0,
    FinancialAccounts = 1,
    Edf = 2,
    Firms = 3,
    Nodes = 4,
    InsuredDeposits = 5,
    CallReport = 6,
    BankLinks = 7,
    Y15 = 8,
    Exposures = 9,
    Equity = 10,
    BalanceSheets = 11,
    Market = 12,
    Repo = 13,
    Series = 14,
    Holdings = 15,
    Structure = 16,
    InsuredBanks = 17,
    Failures = 18,
}

public static class InputKindExtensions
{
    /// <summary>The name that people read.</summary>
    public static string Title(this InputKind kind) => kind switch
    {
        InputKind.Y9c => "FR Y-9C filings",
        InputKind.FinancialAccounts => "Financial Accounts",
        InputKind.Edf => "EDFs",
        InputKind.Firms => "firms",
        InputKind.Nodes => "nodes",
        InputKind.InsuredDeposits => "FDIC insured deposits",
        InputKind.CallReport => "Call Reports",
        InputKind.BankLinks => "bank-to-holder links",
        InputKind.Y15 => "FR Y-15",
        InputKind.Exposures => "exposures",
        InputKind.Equity => "equity prices",
        InputKind.BalanceSheets => "balance sheets",
        InputKind.Market => "market index and risk-free rate",
        InputKind.Repo => "tri-party repo",
        InputKind.Series => "macro series",
        InputKind.Holdings => "holdings",
        InputKind.Structure => "NIC structure (bank-to-holder links, names and countries)",
        InputKind.InsuredBanks => "insured banks' financials",
        InputKind.Failures => "bank failures",
        _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, null),
    };
}
