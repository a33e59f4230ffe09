using Microsoft.Extensions.Logging;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Mail;

/// <summary>Decides whether a message should still go, and who must hear if it could not.</summary>
internal sealed class Deliveries(MailStore store, Courier courier, RunStore runs, OperatorMail operators, HostCondition condition, ILogger<Deliveries> log)
{
    public async Task<DeliveryOutcome> AttemptAsync(Envelope envelope)
    {
        // A delivery whose record cannot be saved might be made twice.
        await condition.WaitUntilSoundAsync();
        Mailing mailing = await store.GetAsync(envelope.MailingId);

        // After an outage or a slow backfill, stakeholders get the newest report and not a pile of stale ones.
        if (mailing is { RunId: { } id, IsResend: false } && (await runs.GetAsync(id)).Trigger == RunTrigger.Drop
            && (await runs.LatestBurstAsync())?.RunId is { } latest && latest != id)
        {
            return new(envelope, DeliveryStatus.Superseded, $"Run {latest} has newer inputs.");
        }

        return await courier.DeliverAsync(envelope, mailing);
    }

    /// <summary>Makes sure that the outcome is on record, and returns what the operators must be told of it.</summary>
    public async Task<Post> RecordAsync(DeliveryOutcome outcome)
    {
        Mailing mailing = await store.GetAsync(outcome.Envelope.MailingId);
        Delivery delivery = await courier.RecordAsync(outcome, mailing);
        if (delivery.Status is not (DeliveryStatus.Bounced or DeliveryStatus.Failed))
        {
            log.MailClosed(mailing.Id, delivery.Recipient, delivery.Status);
            return Post.None;
        }

        log.MailFailed(mailing.Id, delivery.Recipient, delivery.Detail);

        // A notice that cannot be delivered raises no further notice.
        return mailing.RunId is null ? Post.None : await operators.UndeliveredAsync(mailing, delivery);
    }
}
