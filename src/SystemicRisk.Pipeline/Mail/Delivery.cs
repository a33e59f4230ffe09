namespace SystemicRisk.Pipeline.Mail;

public enum DeliveryStatus
{
    /// <summary>A worker holds the message and is talking to the server.</summary>
    Sending,

    /// <summary>The last attempt failed or had to wait, and another will follow.</summary>
    Retrying,

    Sent,

    /// <summary>The server refused this recipient for good.</summary>
    Bounced,

    /// <summary>Another message took this one's place, or a notice was out of date before it could go.</summary>
    Superseded,

    /// <summary>Every attempt failed.</summary>
    Failed,

    /// <summary>The report may no longer go out, and nothing has taken its place.</summary>
    Stopped,
}

/// <summary>What became of a mailing for one recipient.</summary>
internal sealed record Delivery(string MailingId, string Recipient, string MessageId, DeliveryStatus Status, DateTimeOffset At)
{
    public string? Detail { get; init; }

    /// <summary>About when the attempt after a failed one is due.</summary>
    public DateTimeOffset? NextAttempt { get; init; }

    /// <summary>Identifies the attempt that holds the message while it is <see cref="DeliveryStatus.Sending"/>.</summary>
    public Guid? Attempt { get; init; }

    public bool IsFinal() => Status is not (DeliveryStatus.Sending or DeliveryStatus.Retrying);
}

/// <summary>How an attempt to deliver ended.</summary>
public sealed record DeliveryOutcome(Envelope Envelope, DeliveryStatus Status, string? Detail = null);
