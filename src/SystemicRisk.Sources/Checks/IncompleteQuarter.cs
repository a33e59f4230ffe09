namespace SystemicRisk.Sources;

/// <summary>A quarter from which so many firms are missing that it is a gap in one source.</summary>
/// <param name="Kind">FR Y-9C filings, nodes, insured banks, EDFs or equity prices.</param>
/// <param name="Quarter">The quarter.</param>
/// <param name="Cause">A sentence that says who is missing.</param>
public sealed record IncompleteQuarter(InputKind Kind, Quarter Quarter, string Cause)
{
    /// <summary>The largest of the missing firms.</summary>
    internal IReadOnlyList<NoticeFirm> Missing { get; init; } = [];

    internal Notice ToNotice(string consequence) =>
        new(NoticeKind.DataQuality, $"{Cause} {consequence}", [Quarter]) { Topic = NoticeTopic.IncompleteQuarter, Firms = Missing, Sources = [Kind] };
}
