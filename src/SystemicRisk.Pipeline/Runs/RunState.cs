using System.Text.Json.Serialization;
using SystemicRisk.Pipeline.Gate;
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

/// <summary>A person's wish for mail about a completed run: a release, a resend or a retraction.</summary>
/// <param name="Recipients">Names of lists and configured addresses. Null for every list.</param>
/// <param name="IsResend">Whether it goes even to those who had the same figures before it was asked for.</param>
/// <param name="At">When it was asked for.</param>
internal sealed record Sending(IReadOnlyList<string>? Recipients, bool IsResend, DateTimeOffset At)
{
    /// <summary>For a resend that repeats an earlier request, when that was made.</summary>
    public DateTimeOffset? FirstAsked { get; init; }

    public bool IsRetraction { get; init; }
}

/// <summary>That a report was mailed in error.</summary>
/// <param name="At">When that was said.</param>
/// <param name="Note">Why.</param>
/// <param name="Notify">Whether those who have it are told.</param>
internal sealed record Retraction(DateTimeOffset At, string? Note, bool Notify);

/// <summary>Why mail that was asked for did not go.</summary>
internal sealed record Stop(Cause Cause, string Text);

/// <summary>How far a run has come. Its files can be read once, and only once, it is completed.</summary>
internal sealed record RunState(string Id, DateTimeOffset Created, RunTrigger Trigger, Quarter? Quarter, RunStatus Status)
{
    /// <summary>Null in a record of format 1, until <see cref="RunHistory"/> has read it.</summary>
    public RunKind? Kind { get; init; }

    /// <summary>Whether it was to be mailed when it was queued. Null in formats 1 and 2, until <see cref="RunHistory"/> has read it.</summary>
    public bool? Email { get; init; }

    /// <summary>To which lists and addresses. Null for every list.</summary>
    public IReadOnlyList<string>? Recipients { get; init; }

    public string? Label { get; init; }

    /// <summary>What makes it a scenario.</summary>
    public IReadOnlyList<string>? Differences { get; init; }

    public DateTimeOffset? Finished { get; init; }

    /// <summary>The release that planned the run, and so the only one that may compute it.</summary>
    public string? Version { get; init; }

    /// <summary>How many variants were planned.</summary>
    public int Variants { get; init; }

    /// <summary>How many of those were taken from earlier runs.</summary>
    public int Reused { get; init; }

    /// <summary>Set on a what-if whose results, summary and <c>run.json</c> are stored, while its other files are being written.</summary>
    public bool HasAnswered { get; init; }

    /// <summary>Why the run failed.</summary>
    public string? Error { get; init; }

    /// <summary>Whether it failed only because somebody stopped it.</summary>
    public bool Cancelled { get; init; }

    public string? ResultsSha256 { get; init; }

    /// <summary>Set where its results differ from those of the report that stood for its quarter, but nothing printed does: that report's <see cref="Figures"/>.</summary>
    public string? PrintsAs { get; init; }

    /// <summary>The key of a benchmark that failed, in a run that completed without it.</summary>
    public string? FailedBenchmark { get; init; }

    /// <summary>Whether its rows have been moved from Tables to blobs.</summary>
    public bool Shelved { get; init; }

    /// <summary>Set together with completion, so that no reader sees a doubtful report without it.</summary>
    public Hold? Hold { get; init; }

    /// <summary>When its report first reached a stakeholder. This repeats the records of delivery, so that a list of runs need not read them.</summary>
    public DateTimeOffset? Delivered { get; init; }

    /// <summary>When format 2 composed its mail, which it gave as the time of publication. It still is that, if the mail arrived.</summary>
    [JsonPropertyName("published")]
    public DateTimeOffset? Addressed { get; init; }

    /// <summary>What people have asked of it since it completed.</summary>
    public IReadOnlyList<Sending> Sendings { get; init; } = [];

    /// <summary>How many of those are among <see cref="Mailings"/>.</summary>
    public int SendingsComposed { get; init; }

    /// <summary>The ids of the run's messages, to stakeholders and to operators. Null until they are composed.</summary>
    public IReadOnlyList<string>? Mailings { get; init; }

    /// <summary>What its mail is waiting for, as a sentence.</summary>
    public string? Waiting { get; init; }

    /// <summary>Set where the gate stopped its latest sending, or a part of it.</summary>
    public Stop? Stop { get; init; }

    public Retraction? Retraction { get; init; }

    /// <summary>Why the report was not mailed, or not to everyone.</summary>
    public string? MailNote { get; init; }

    /// <summary>Whether all its mail has been dealt with. A release or a resend opens it again.</summary>
    public bool Closed { get; init; }

    /// <summary>Whether the operators have yet to be told that its report did not go out.</summary>
    public bool IsOutcomeUntold { get; init; }

    public bool IsFinished() => Status is RunStatus.Completed or RunStatus.Failed;

    public bool HasFigures() => Status == RunStatus.Completed || (Status == RunStatus.Running && HasAnswered);

    /// <summary>Equal for runs that have nothing to tell a reader of the other.</summary>
    public string? Figures() => PrintsAs ?? ResultsSha256;

    public bool IsHeld() => Hold?.Status == HoldStatus.Held;

    public bool IsLaterThan(RunState other) => string.CompareOrdinal(Id, other.Id) > 0;

    /// <summary>Whether it was started as the report that all stakeholders are to get.</summary>
    public bool IsForEveryList() => this is { Kind: RunKind.Official, Email: true, Recipients: null };

    /// <summary>Whether it was held and has not been released.</summary>
    public bool IsDraft() => Hold is { Status: not HoldStatus.Released };

    /// <summary>The messages that carry its report. The operators' notices about a run have ids of another form.</summary>
    public IEnumerable<string> ReportMailings() => Mailings?.Where(mailing => mailing.StartsWith(Id, StringComparison.Ordinal)) ?? [];

    /// <summary>When a person asked for one of its sendings: by a resend, or else by starting the run. Null where nobody did.</summary>
    public DateTimeOffset? AskedAt(DateTimeOffset? resent) => resent ?? (Trigger == RunTrigger.Request ? Created : null);

    public RunState WithSending(Sending sending) => this with { Sendings = [.. Sendings, sending], Stop = null, Closed = false };

    /// <summary>Whether its first sending, or a later one, has yet to be put to the gate.</summary>
    public bool HasMailToCompose() => Mailings is null || Sendings.Count > SendingsComposed;

    /// <param name="isRevised">Whether a newer report is published for its quarter.</param>
    public Standing StandingOf(bool isRevised) => this switch
    {
        { Status: RunStatus.Failed } => Cancelled ? Standing.Cancelled : Standing.Failed,
        { Retraction: not null } => Standing.Retracted,
        { Delivered: not null, Kind: RunKind.Scenario } => Standing.Sent,
        { Delivered: not null } => isRevised ? Standing.Revised : Standing.Published,
        { Hold.Status: HoldStatus.Held } => Standing.Held,
        { Hold.Status: HoldStatus.Discarded } => Standing.Discarded,
        { Hold.Status: HoldStatus.Overtaken } => Standing.Overtaken,
        { Waiting: not null } => Standing.Waiting,
        { Status: not RunStatus.Completed } => Standing.Computing,
        { Email: not true, Sendings: [] } => Standing.Computed,
        { Stop: not null } => Standing.NotDelivered,
        _ when HasMailToCompose() => Standing.Waiting,
        _ when !ReportMailings().Any() => Standing.Unchanged,
        _ => Closed ? Standing.NotDelivered : Standing.Sending,
    };
}
