namespace SystemicRisk.Analysis;

/// <summary>How a reading of page one stands. The names are stored and never change.</summary>
public enum VerdictLevel
{
    /// <summary>Nothing reads high, and the evidence is too thin to call it usual or low.</summary>
    Unknown,
    Low,
    Usual,
    High,
    VeryHigh,
}

/// <summary>The two readings that open the report.</summary>
/// <param name="Vulnerability">From balance sheets.</param>
/// <param name="MarketStress">From share prices and default probabilities.</param>
/// <param name="Text">The opening lines, as page one and the email print them.</param>
public sealed record RunVerdict(VerdictLevel Vulnerability, VerdictLevel MarketStress, string Text);
