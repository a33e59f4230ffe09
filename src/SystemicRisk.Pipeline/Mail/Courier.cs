using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Mail;

/// <summary>Delivers a mailing to one recipient, once, however often and from however many workers it is asked.</summary>
internal sealed class Courier(
    StorageAccount storage, MailStore store, MailTransport transport, IOptions<PipelineOptions> options, TimeProvider clock, ILogger<Courier> log)
{
    /// <summary>Mail counts as stuck after this many first waits: 15 minutes at the default pace, which the eighth attempt passes at 21.</summary>
    private const int WaitsUntilStuck = 90;

    /// <summary>Throws when an attempt has failed and another should follow.</summary>
    /// <param name="envelope">To whom.</param>
    /// <param name="mailing">What.</param>
    /// <param name="objection">
    /// Gives null if the message may go, and else what becomes of it. It is asked once the message is claimed, so that of two
    /// messages to one person, each on its way out, at least one sees the other.
    /// </param>
    public async Task<DeliveryOutcome> DeliverAsync(Envelope envelope, Mailing mailing, Func<Task<DeliveryOutcome?>>? objection = null)
    {
        string recipient = mailing.Recipients[envelope.Recipient];

        // The attempt is cut off well before its claim lapses, so two workers are never sending at once.
        using var deadline = new CancellationTokenSource(transport.Timeout, clock);
        var claim = Record(envelope, mailing, DeliveryStatus.Sending) with { Attempt = Guid.NewGuid() };
        Delivery held = await store.UpdateAsync(envelope, stored => stored is not null && (stored.IsFinal() || IsInFlight(stored)) ? stored : claim with { Detail = stored?.Detail });
        if (held.IsFinal())
        {
            return new(envelope, held.Status, held.Detail);
        }

        if (held.Attempt != claim.Attempt)
        {
            throw new InvalidOperationException($"Another worker is sending {held.MessageId}.");
        }

        DeliveryOutcome outcome;
        try
        {
            outcome = (objection is null ? null : await objection()) ?? await SendAsync(envelope, mailing, deadline.Token);
        }
        catch (Exception fault)
        {
            (double waited, double firstWait) = ((clock.GetUtcNow() - mailing.Date).TotalSeconds, options.Value.RetrySeconds);
            bool timedOut = fault is OperationCanceledException && deadline.IsCancellationRequested;
            string cause = timedOut ? $"The mail server did not answer within {transport.Timeout.TotalSeconds} seconds." : fault.Message;
            if (waited >= WaitsUntilStuck * firstWait)
            {
                log.MailStuck(mailing.Id, recipient, mailing.Date, cause);
            }
            else
            {
                log.MailWillBeRetried(claim.MessageId, cause);
            }

            // Each wait is twice the last, and so as long as all the earlier ones and the first together.
            await GiveBackAsync(cause, clock.GetUtcNow().AddSeconds(Math.Min(waited + firstWait, PipelineOptions.LongestRetry * firstWait)));
            if (timedOut)
            {
                throw new TimeoutException(cause, fault);
            }

            throw;
        }

        if (outcome.Status == DeliveryStatus.Retrying)
        {
            // Waiting is no failure, so the cause of the last one stays.
            await GiveBackAsync(held.Detail, next: null);
            return outcome;
        }

        try
        {
            await RecordAsync(outcome, mailing);
        }
        catch (Exception fault)
        {
            // A retry of this step would send again. The orchestration records the outcome in a step of its own.
            log.DeliveryNotYetRecorded(claim.MessageId, fault.Message);
        }

        return outcome;

        Task GiveBackAsync(string? cause, DateTimeOffset? next) =>
            store.UpdateAsync(envelope, stored => stored!.Attempt == claim.Attempt ? Record(envelope, mailing, DeliveryStatus.Retrying, cause) with { NextAttempt = next } : stored);
    }

    /// <summary>Closes a delivery record, unless it is closed already, and returns it.</summary>
    public Task<Delivery> RecordAsync(DeliveryOutcome outcome, Mailing mailing) => store.UpdateAsync(
        outcome.Envelope,
        stored => stored?.IsFinal() == true ? stored : Record(outcome.Envelope, mailing, outcome.Status, outcome.Detail));

    /// <summary>Whether a worker may be handing it to the server at this moment.</summary>
    public bool IsInFlight(Delivery delivery) => delivery.Status == DeliveryStatus.Sending && clock.GetUtcNow() < delivery.At + (transport.Timeout * 1.5);

    private async Task<DeliveryOutcome> SendAsync(Envelope envelope, Mailing mailing, CancellationToken deadline)
    {
        byte[]? attachment = mailing.AttachmentBlob is { } blob
            ? (await storage.Reports.GetBlobClient(blob).DownloadContentAsync(deadline)).Value.Content.ToArray()
            : null;
        using var message = Messages.Create(mailing, mailing.Recipients[envelope.Recipient], attachment);
        return await transport.SendAsync(message, deadline) is { } bounce
            ? new(envelope, DeliveryStatus.Bounced, Excerpt.Of(bounce))
            : new(envelope, DeliveryStatus.Sent);
    }

    private Delivery Record(Envelope envelope, Mailing mailing, DeliveryStatus status, string? detail = null)
    {
        string recipient = mailing.Recipients[envelope.Recipient];
        return new(mailing.Id, recipient, Messages.Id(mailing, recipient), status, clock.GetUtcNow())
        {
            Detail = detail is null ? null : Excerpt.Of(detail),
        };
    }
}
