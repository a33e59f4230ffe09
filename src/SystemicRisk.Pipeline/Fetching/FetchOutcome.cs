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
    /// <summary>Set where it could be fetched with an API key: the environment variable to put that in. The page then says how to get one.</summary>
    public string? KeyVariable { get; init; }

    public override string ToString()
    {
        string what = Kind switch
        {
            InputKind.Firms => "Links between firms' ids (optional)",
            InputKind.Structure => "NIC's relationships, for the insured deposits of firms with a parent (optional)",
            InputKind.Market when KeyVariable is not null => "the risk-free rate",
            _ => Kind.Title(),
        };
        string when = Quarters.Count > 0 ? $", {Period.Describe(Quarters.Select(quarter => (Period)quarter), int.MaxValue)}" : "";
        return KeyVariable is null ? $"{what}{when}: {Page}" : $"For {what}, set {KeyVariable} to a free key: {Page}";
    }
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
