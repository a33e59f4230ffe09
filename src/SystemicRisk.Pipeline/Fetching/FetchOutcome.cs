using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Fetching;

/// <summary>A file that could not be fetched. Whatever was held under its name is unchanged.</summary>
public sealed record FetchFailure(string File, string Cause);

/// <summary>An input that a person must download.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Page">Where.</param>
/// <param name="Quarters">Those that are missing; none for an input without quarters.</param>
public sealed record DownloadByHand(InputKind Kind, string Page, IReadOnlyList<Quarter> Quarters)
{
    public override string ToString() =>
        $"{(Kind == InputKind.Firms ? "Links between firms' ids (optional)" : Kind.Title())}{(Quarters.Count > 0 ? $", {Period.Describe(Quarters.Select(quarter => (Period)quarter), int.MaxValue)}" : "")}: {Page}";
}

/// <summary>How a fetch ended.</summary>
/// <param name="Fetched">The files that are new or changed.</param>
/// <param name="Unchanged">How many were already there.</param>
/// <param name="Failures">Those that could not be had.</param>
/// <param name="ByHand">What is missing and closed to scripts.</param>
public sealed record FetchOutcome(IReadOnlyList<string> Fetched, int Unchanged, IReadOnlyList<FetchFailure> Failures, IReadOnlyList<DownloadByHand> ByHand)
{
    public override string ToString() => $"{Fetched.Count} fetched, {Unchanged} unchanged, {Failures.Count} failed.";
}
