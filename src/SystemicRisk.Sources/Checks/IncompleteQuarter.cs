using SystemicRisk.Sources.Checks;

namespace SystemicRisk.Sources;

/// <summary>A quarter from which so many firms are missing that it is a gap in one source.</summary>
/// <param name="Kind">FR Y-9C filings, nodes, insured banks, EDFs or equity prices.</param>
/// <param name="Quarter">The quarter.</param>
/// <param name="Cause">A sentence that says who is missing.</param>
public sealed record IncompleteQuarter(InputKind Kind, Quarter Quarter, string Cause)
{
    private const int MostNamed = 3, MostListed = 20;

    /// <summary>The largest of the missing firms.</summary>
    internal IReadOnlyList<NoticeFirm> Missing { get; init; } = [];

    /// <param name="kind">The source.</param>
    /// <param name="quarter">The quarter that lacks them.</param>
    /// <param name="missing">The largest first.</param>
    /// <param name="whole">What they are missing from, such as "350 firms of 2019Q2".</param>
    /// <param name="share">What they held of it.</param>
    /// <param name="measure">What that is a share of; null where all firms count alike.</param>
    internal static IncompleteQuarter Of(InputKind kind, Quarter quarter, List<Party> missing, string whole, double share, string? measure)
    {
        string held = measure is null ? "" : $", which held {(share > 0.995 ? "nearly all" : Figures.Percent(share))} of the {measure}";
        string cause = $"The {kind.Title()} of {quarter} are incomplete: they lack {missing.Count:N0} of the {whole}{held}: {Figures.Some(missing, MostNamed)}.";
        return new(kind, quarter, cause) { Missing = [.. missing.Take(MostListed).Select(firm => firm.InNotice)] };
    }

    internal Notice ToNotice(string consequence) =>
        new(NoticeKind.DataQuality, $"{Cause} {consequence}", [Quarter]) { Topic = NoticeTopic.IncompleteQuarter, Firms = Missing, Sources = [Kind] };
}
