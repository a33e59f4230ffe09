using System.Text.Json.Nodes;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

/// <summary>What every answer that names a run says of it.</summary>
internal record RunSummaryAnswer(string Id, Quarter? Quarter, RunStatus Status, Standing Standing, RunTrigger Trigger, DateTimeOffset Created)
{
    /// <summary>Whether its results can be read. Those of a what-if can before it is completed.</summary>
    public bool HasFigures { get; init; }

    public string? Reason { get; init; }

    public RunKind? Kind { get; init; }

    public string? Label { get; init; }

    public IReadOnlyList<string>? Differences { get; init; }

    public DateTimeOffset? Finished { get; init; }

    public string? Error { get; init; }

    public HoldAnswer? Hold { get; init; }

    public DateTimeOffset? Published { get; init; }

    public Retraction? Retraction { get; init; }

    public StuckMailAnswer? StuckMail { get; init; }

    public IReadOnlyList<ReportMark> Marks { get; init; } = [];

    public IReadOnlyList<RunAction> Actions { get; init; } = [];
}

internal sealed record RunAnswer : RunSummaryAnswer
{
    public RunAnswer(RunSummaryAnswer summary, ProgressAnswer progress, MailAnswer email)
        : base(summary) => (Progress, Email) = (progress, email);

    public ProgressAnswer Progress { get; }

    public MailAnswer Email { get; }

    public string? Version { get; init; }

    public string? RevisedBy { get; init; }

    public IReadOnlyList<string>? Only { get; init; }

    public IEnumerable<InputAnswer> Inputs { get; init; } = [];

    /// <summary>As <c>run.json</c> has it.</summary>
    public JsonNode? Verdict { get; init; }

    /// <inheritdoc cref="Verdict"/>
    public JsonNode Notices { get; init; } = new JsonArray();

    public IEnumerable<EndedVariantAnswer> Skipped { get; init; } = [];

    public IEnumerable<EndedVariantAnswer> Failed { get; init; } = [];
}

internal sealed record RunPageAnswer(IReadOnlyList<RunSummaryAnswer> Runs, string? Next, string? Foremost);

internal sealed record HoldAnswer(HoldStatus Status, DateTimeOffset Since, IReadOnlyList<string> Reasons, DateTimeOffset? Settled, string? Note, string? OvertakenBy);

internal sealed record StuckMailAnswer(int Messages, string Cause);

internal sealed record ProgressAnswer(int Done, int Total, int Reused);

internal sealed record InputAnswer(string Id, string Name, string Sha256);

internal sealed record EndedVariantAnswer(string Measure, string Variant, string? Reason);

internal sealed record MailAnswer(bool Done, string? Note, IReadOnlyList<string>? Recipients, IEnumerable<DeliveryAnswer> Deliveries);

internal sealed record DeliveryAnswer(MessageKind Message, string Recipient, DeliveryStatus Status, string MessageId, DateTimeOffset At, string? Detail, DateTimeOffset? NextAttempt);
