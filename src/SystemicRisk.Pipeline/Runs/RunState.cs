using SystemicRisk.Pipeline.Review;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Runs;

internal enum RunStatus
{
    Queued,
    Running,
    Completed,
    Failed,
}

internal enum RunKind
{
    /// <summary>The whole catalog, on the accepted drops, with the configured settings.</summary>
    Official,

    Scenario,
}

/// <summary>A wish to mail a run's report.</summary>
/// <param name="Recipients">Names of lists and configured addresses. Null for every list.</param>
/// <param name="IsResend">Whether it goes even to those who have the same results, and even if a newer run is under way.</param>
/// <param name="At">When it was asked for.</param>
internal sealed record Sending(IReadOnlyList<string>? Recipients, bool IsResend, DateTimeOffset At);

/// <summary>How far a run has come. Its outputs can be read once, and only once, it is completed.</summary>
internal sealed record RunState(string Id, DateTimeOffset Created, RunTrigger Trigger, Quarter? Quarter, RunStatus Status)
{
    /// <summary>Null in a record of format 1, until <see cref="RunHistory"/> has read it.</summary>
    public RunKind? Kind { get; init; }

    public string? Label { get; init; }

    /// <summary>What makes it a scenario.</summary>
    public IReadOnlyList<string>? Differences { get; init; }

    public DateTimeOffset? Finished { get; init; }

    /// <summary>The release that planned the run, and so the only one that may compute it.</summary>
    public string? Version { get; init; }

    /// <summary>How many variants were planned.</summary>
    public int Variants { get; init; }

    /// <summary>Why the run failed.</summary>
    public string? Error { get; init; }

    /// <summary>Whether it failed only because somebody stopped it.</summary>
    public bool Cancelled { get; init; }

    public string? ResultsSha256 { get; init; }

    /// <summary>Whether its rows have been moved from Tables to blobs.</summary>
    public bool Shelved { get; init; }

    /// <summary>Set together with completion, so that no reader sees a doubtful report without it.</summary>
    public Hold? Hold { get; init; }

    /// <summary>When an official report was addressed to every list. From then on it stands for its quarter, until a later one does.</summary>
    public DateTimeOffset? Published { get; init; }

    /// <summary>Its release and its resends.</summary>
    public IReadOnlyList<Sending> Sendings { get; init; } = [];

    /// <summary>How many of those are among <see cref="Mailings"/>.</summary>
    public int SendingsComposed { get; init; }

    /// <summary>The ids of the run's messages, to stakeholders and to operators. Null until they are composed.</summary>
    public IReadOnlyList<string>? Mailings { get; init; }

    /// <summary>Why the report was not mailed, or not to everyone.</summary>
    public string? MailNote { get; init; }

    /// <summary>Whether all its mail has been dealt with. A release or a resend opens it again.</summary>
    public bool Closed { get; init; }

    public bool IsFinished() => Status is RunStatus.Completed or RunStatus.Failed;

    public bool IsHeld() => Hold?.Status == HoldStatus.Held;

    /// <summary>Whether it was held and has not been released.</summary>
    public bool IsDraft() => Hold is { Status: not HoldStatus.Released };

    /// <summary>The messages that carry its report. The operators' notices about a run have ids of another form.</summary>
    public IEnumerable<string> ReportMailings() => Mailings?.Where(mailing => mailing.StartsWith(Id, StringComparison.Ordinal)) ?? [];

    public RunState WithSending(Sending sending) => this with { Sendings = [.. Sendings, sending], Closed = false };
}

/// <summary>What was decided when files last stopped arriving.</summary>
internal sealed record LatestBurst
{
    /// <summary>A digest of all accepted drops, which were then found not to contradict each other.</summary>
    public string? Accepted { get; init; }

    /// <summary>The quarter and a digest of the inputs of the latest automatic run.</summary>
    public string? Inputs { get; init; }

    public string? RunId { get; init; }

    /// <summary>The caller that queued that run, and must start it.</summary>
    public string? Starter { get; init; }
}
