namespace SystemicRisk.Pipeline.Mail;

internal enum MessageKind
{
    Report,
    Retraction,

    /// <summary>Tells the operators that a report is held.</summary>
    Hold,

    /// <summary>Tells the operators that a report did not go out.</summary>
    NotDelivered,

    /// <summary>Any other notice to the operators.</summary>
    Notice,
}

/// <summary>One message, composed once and sent to each of its recipients separately.</summary>
internal sealed record Mailing(string Id, DateTimeOffset Date, string From, IReadOnlyList<string> Recipients, string Subject, string Text)
{
    public string? Html { get; init; }

    /// <summary>The PDF's blob in the reports container.</summary>
    public string? AttachmentBlob { get; init; }

    public string? AttachmentName { get; init; }

    /// <summary>The run whose report this is or retracts. A notice to the operators has none.</summary>
    public string? RunId { get; init; }

    public bool IsResend { get; init; }

    /// <summary>When the resend was first asked for. Formats 1 and 2 have only <see cref="Date"/>.</summary>
    public DateTimeOffset? Asked { get; init; }

    public IReadOnlyList<Envelope> Envelopes() => [.. Recipients.Select((_, index) => new Envelope(Id, index))];
}

/// <summary>A reference to one recipient of a stored mailing.</summary>
public sealed record Envelope(string MailingId, int Recipient);
