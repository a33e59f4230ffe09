namespace SystemicRisk.Pipeline.Mail;

/// <summary>One message, composed once and sent to each of its recipients separately.</summary>
internal sealed record Mailing(string Id, DateTimeOffset Date, string From, IReadOnlyList<string> Recipients, string Subject, string Text)
{
    public string? Html { get; init; }

    /// <summary>The PDF's blob in the reports container.</summary>
    public string? AttachmentBlob { get; init; }

    public string? AttachmentName { get; init; }

    /// <summary>The run whose report this is. A notice to the operators has none.</summary>
    public string? RunId { get; init; }

    /// <summary>Whether a person asked for it, so that no newer run stops it.</summary>
    public bool IsResend { get; init; }

    public IReadOnlyList<Envelope> Envelopes() => [.. Recipients.Select((_, index) => new Envelope(Id, index))];
}

/// <summary>A reference to one recipient of a stored mailing.</summary>
public sealed record Envelope(string MailingId, int Recipient);
