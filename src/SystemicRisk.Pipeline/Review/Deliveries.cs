using Microsoft.Extensions.Logging;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Review;

/// <summary>Asks before each attempt whether a message should still go, and says who must hear if it could not.</summary>
internal sealed class Deliveries(
    MailStore store, Courier courier, RunStore runs, Registrar registrar, Gatekeeper gate, OperatorMail operators, HostCondition condition, ILogger<Deliveries> log)
{
    /// <summary>The outcome is <see cref="DeliveryStatus.Retrying"/> where the gate says to wait.</summary>
    public async Task<DeliveryOutcome> AttemptAsync(Envelope envelope)
    {
        // A delivery whose record cannot be saved might be made twice.
        await condition.WaitUntilSoundAsync();
        Mailing mailing = await store.GetAsync(envelope.MailingId);
        return await courier.DeliverAsync(envelope, mailing, () => ObjectionAsync(envelope, mailing));
    }

    /// <summary>Makes sure that the outcome is on record, and returns what the operators must be told of it.</summary>
    public async Task<Mailing?> RecordAsync(DeliveryOutcome outcome)
    {
        Mailing mailing = await store.GetAsync(outcome.Envelope.MailingId);
        Delivery delivery = await courier.RecordAsync(outcome, mailing);
        if (delivery.Status is not (DeliveryStatus.Bounced or DeliveryStatus.Failed))
        {
            log.MailClosed(mailing.Id, delivery.Recipient, delivery.Status.ToString());
            return null;
        }

        log.MailFailed(mailing.Id, delivery.Recipient, delivery.Detail);

        // A notice to the operators that cannot be delivered raises no further notice.
        return mailing.RunId is null ? null : await operators.UndeliveredAsync(mailing, delivery);
    }

    private async Task<DeliveryOutcome?> ObjectionAsync(Envelope envelope, Mailing mailing)
    {
        (MessageKind kind, string? runId) = MailingIds.Read(mailing.Id);
        RunState? run = runId is null ? null : await runs.FindAsync(runId);
        DeliveryOutcome Lapsed(string why) => new(envelope, DeliveryStatus.Superseded, why);

        return kind switch
        {
            MessageKind.Report => await GateAsync(envelope, mailing, await registrar.GetAsync(runId!)),
            MessageKind.Hold when run?.IsHeld() != true => Lapsed("The hold had ended."),
            MessageKind.NotDelivered when run is null || MailingIds.OfOutcome(run) != mailing.Id => Lapsed("The run had been dealt with since."),
            _ => null,
        };
    }

    private async Task<DeliveryOutcome?> GateAsync(Envelope envelope, Mailing mailing, RunState run)
    {
        DateTimeOffset? resent = mailing.IsResend ? mailing.Asked ?? mailing.Date : null;
        switch ((await gate.HearAsync(run)).For(mailing.Recipients[envelope.Recipient], resent, mailing))
        {
            case Decision.Send:
                return null;
            case Decision.Never { Cause: Cause.Superseded or Cause.AlreadyReceived } replaced:
                return new(envelope, DeliveryStatus.Superseded, replaced.Text(run));
            case Decision.Never never:
                Stop stop = never.ToStop(run);
                await runs.UpdateAsync(run.Id, stored => stored.Stop == stop ? stored : stored with { Stop = stop });
                return new(envelope, DeliveryStatus.Stopped, stop.Text);
            default:
                return new(envelope, DeliveryStatus.Retrying);
        }
    }
}
