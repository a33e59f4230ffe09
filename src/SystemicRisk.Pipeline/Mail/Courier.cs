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

    /// <summary>Throws when another attempt should follow.</summary>
    public async Task<DeliveryOutcome> DeliverAsync(Envelope envelope, Mailing mailing)
    {
        string recipient = mailing.Recipients[envelope.Recipient];
        byte[]? attachment = mailing.AttachmentBlob is { } blob
            ? (await storage.Reports.GetBlobClient(blob).DownloadContentAsync()).Value.Content.ToArray()
            : null;
        using var message = Messages.Create(mailing, recipient, attachment);

        // The attempt is cut off well before its claim lapses, so two workers are never sending at once.
        using var deadline = new CancellationTokenSource(transport.Timeout, clock);
        var claim = Record(envelope, mailing, DeliveryStatus.Sending) with { Attempt = Guid.NewGuid() };
        Delivery held = await store.UpdateAsync(envelope, stored => stored is not null && IsTaken(stored) ? stored : claim with { Detail = stored?.Detail });
        if (held.IsFinal())
        {
            return new(envelope, held.Status, held.Detail);
        }

        if (held.Attempt != claim.Attempt)
        {
            throw new InvalidOperationException($"Another worker is sending {held.MessageId}.");
        }

        string? bounce;
        try
        {
            bounce = await transport.SendAsync(message, deadline.Token);
        }
        catch (Exception fault)
        {
            if ((clock.GetUtcNow() - mailing.Date).TotalSeconds >= WaitsUntilStuck * options.Value.RetrySeconds)
            {
                log.MailStuck(mailing.Id, recipient, mailing.Date, fault.Message);
            }
            else
            {
                log.MailWillBeRetried(claim.MessageId, fault.Message);
            }

            var retrying = Record(envelope, mailing, DeliveryStatus.Retrying, fault.Message);
            await store.UpdateAsync(envelope, stored => stored!.Attempt == claim.Attempt ? retrying : stored);
            throw;
        }

        var outcome = new DeliveryOutcome(envelope, bounce is null ? DeliveryStatus.Sent : DeliveryStatus.Bounced, bounce is null ? null : Excerpt.Of(bounce));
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
    }

    /// <summary>Closes a delivery record, unless it is closed already, and returns it.</summary>
    public Task<Delivery> RecordAsync(DeliveryOutcome outcome, Mailing mailing) => store.UpdateAsync(
        outcome.Envelope,
        stored => stored?.IsFinal() == true ? stored : Record(outcome.Envelope, mailing, outcome.Status, outcome.Detail));

    private bool IsTaken(Delivery delivery) =>
        delivery.IsFinal() || (delivery.Status == DeliveryStatus.Sending && clock.GetUtcNow() < delivery.At + (transport.Timeout * 1.5));

    private Delivery Record(Envelope envelope, Mailing mailing, DeliveryStatus status, string? detail = null)
    {
        string recipient = mailing.Recipients[envelope.Recipient];
        return new(mailing.Id, recipient, Messages.Id(mailing, recipient), status, clock.GetUtcNow())
        {
            Detail = detail is null ? null : Excerpt.Of(detail),
        };
    }
}
