using SystemicRisk.Analysis.Banking;

namespace SystemicRisk.Analysis.Nvi;

internal enum ProbabilitySource
{
    QuarterMean,
    QuarterEnd,
    PriorVersion,
    Merton,
}

/// <summary>The uses of the FR Y-15 in Duarte and Jones (2017), section 5.4.</summary>
internal enum Y15Use
{
    None,

    /// <summary>Connectivity from intra-financial liabilities.</summary>
    Connectivity,

    /// <summary>Its filers alone, with connectivity and outside assets from it.</summary>
    Only,

    /// <summary>Its filers alone, with the benchmark's data.</summary>
    Panel,

    /// <summary>Each filer's share of uninsured deposits that financial firms hold.</summary>
    Deposits,

    /// <summary>Its filers alone, with undrawn lines and potential future exposure as inside liabilities.</summary>
    OffBalanceSheet,
}

/// <summary>Which part of the index is limited to the firms that are present in every quarter.</summary>
internal enum Balanced
{
    Nothing,
    Nodes,
    Connectivity,
}

/// <summary>Everything in which one variant of the NVI can differ from another.</summary>
internal sealed record NviParameters(InsideShares Inside, double BankruptcyCost, int LargestFirms)
{
    /// <summary>1 takes the highest connectivity as β⁺, 2 the second highest.</summary>
    public int ConnectivityRank { get; init; } = 1;

    /// <summary>The sectors that are nodes; all where null.</summary>
    public IReadOnlyList<string>? Sectors { get; init; }

    public ProbabilitySource Probabilities { get; init; }

    /// <summary>Replaces every node's probability, and leaves the choice of nodes as it is.</summary>
    public double? FixedProbability { get; init; }

    public Y15Use Y15 { get; init; }

    public Balanced Balanced { get; init; }

    /// <summary>Whether a brief variant has its sectors' rows in every quarter: Figures 18 and 20.</summary>
    public bool HasSectorHistory { get; init; }

    public static NviParameters Benchmark(NviSettings settings) => new(settings.InsideShares, settings.BankruptcyCost, settings.LargestFirms);
}
