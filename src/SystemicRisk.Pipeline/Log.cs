using Microsoft.Extensions.Logging;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline;

/// <summary>All that the pipeline logs. The alerts in <c>infra/modules/monitoring.bicep</c> look for the first five.</summary>
internal static partial class Log
{
    [LoggerMessage(LogLevel.Error, "Run failed: {RunId}. {Cause}")]
    public static partial void RunFailed(this ILogger log, string runId, string cause);

    [LoggerMessage(LogLevel.Error, "Mail failed: {MailingId} to {Recipient}. {Cause}")]
    public static partial void MailFailed(this ILogger log, string mailingId, string recipient, string? cause);

    [LoggerMessage(LogLevel.Error, "Mail stuck: {MailingId} to {Recipient}, since {Since:u}. {Cause}")]
    public static partial void MailStuck(this ILogger log, string mailingId, string recipient, DateTimeOffset since, string cause);

    [LoggerMessage(LogLevel.Warning, "Report held: {RunId}, {Quarter}. {Reasons}")]
    public static partial void ReportHeld(this ILogger log, string runId, Quarter quarter, string reasons);

    [LoggerMessage(LogLevel.Information, "Sweep finished, having taken up {Drops} drops and {Runs} runs")]
    public static partial void SweepFinished(this ILogger log, int drops, int runs);

    [LoggerMessage(LogLevel.Information, "Parsing {Name}")]
    public static partial void Parsing(this ILogger log, string name);

    [LoggerMessage(LogLevel.Warning, "Refused {Refusal}")]
    public static partial void DropRefused(this ILogger log, string refusal);

    [LoggerMessage(LogLevel.Warning, "{Cause}")]
    public static partial void QuarterIncomplete(this ILogger log, string cause);

    [LoggerMessage(LogLevel.Information, "The hold of run {RunId} has ended: {Outcome}")]
    public static partial void HoldSettled(this ILogger log, string runId, string outcome);

    [LoggerMessage(LogLevel.Warning, "Report not delivered: {RunId}. {Cause}")]
    public static partial void ReportNotDelivered(this ILogger log, string runId, string cause);

    [LoggerMessage(LogLevel.Warning, "Report retracted: {RunId}")]
    public static partial void ReportRetracted(this ILogger log, string runId);

    [LoggerMessage(LogLevel.Warning, "{Subject} is on record, and is left for the sweep to start: {Cause}")]
    public static partial void LeftForSweep(this ILogger log, string subject, string cause);

    [LoggerMessage(LogLevel.Information, "Run {RunId} started: {Quarter}, {Variants} variants, of which {Reused} are taken from earlier runs")]
    public static partial void RunStarted(this ILogger log, string runId, Quarter quarter, int variants, int reused);

    [LoggerMessage(LogLevel.Warning, "Run {RunId} computes a variant again, as an earlier result cannot be read: {Cause}")]
    public static partial void NotReused(this ILogger log, string runId, string cause);

    [LoggerMessage(LogLevel.Debug, "Run {RunId} stored {Variant}")]
    public static partial void VariantStored(this ILogger log, string runId, string variant);

    [LoggerMessage(LogLevel.Information, "Run {RunId} completed: {Quarter}")]
    public static partial void RunCompleted(this ILogger log, string runId, Quarter quarter);

    [LoggerMessage(LogLevel.Warning, "In run {RunId}, {Step} was given up")]
    public static partial void StepFailed(this ILogger log, string runId, string step, Exception fault);

    [LoggerMessage(LogLevel.Information, "Mail {MailingId} to {Recipient}: {Status}")]
    public static partial void MailClosed(this ILogger log, string mailingId, string recipient, string status);

    [LoggerMessage(LogLevel.Warning, "Mail {MessageId} was not sent and will be tried again: {Cause}")]
    public static partial void MailWillBeRetried(this ILogger log, string messageId, string cause);

    [LoggerMessage(LogLevel.Warning, "Mail {MessageId} was sent, and is yet to be recorded: {Cause}")]
    public static partial void DeliveryNotYetRecorded(this ILogger log, string messageId, string cause);

    [LoggerMessage(LogLevel.Error, "The request {Operation} failed")]
    public static partial void RequestFailed(this ILogger log, string operation, Exception fault);
}
