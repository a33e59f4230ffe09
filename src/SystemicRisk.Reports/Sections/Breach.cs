using SystemicRisk.Analysis;

namespace SystemicRisk.Reports.Sections;

/// <summary>What a measure's own yardstick says of one quarter. It needs no history.</summary>
/// <param name="Floor">The least that the figure can read.</param>
/// <param name="Shortfall">Where it raises an alert, the capital that firms lack, over all their capital. It tells whether the alert is worsening.</param>
internal sealed record Breach(VerdictLevel Floor, double? Shortfall = null)
{
    /// <summary>Below this share of the system's capital, a shortfall is a matter for a few firms' supervisors and no danger to the system.</summary>
    private const double GraveShortfall = 0.01;

    /// <summary>Large firms are below the minimum. That is never low, and it is high where they lack much or one of them is insolvent.</summary>
    public static Breach OfLargeFirms(double shortfall, bool anyInsolvent) => new(anyInsolvent || IsGrave(shortfall) ? VerdictLevel.High : VerdictLevel.Usual, shortfall);

    public static bool IsGrave(double shortfall) => shortfall >= GraveShortfall;
}
