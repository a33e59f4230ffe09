using System.Text.RegularExpressions;
using Azure.Storage.Blobs.Models;
using MailKit.Net.Smtp;
using Microsoft.Extensions.Options;
using MimeKit;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Mail;

/// <summary>Hands a message to the SMTP server or, where there is none, to the outbox.</summary>
internal sealed partial class MailTransport(StorageAccount storage, MailSecurity security, IOptions<PipelineOptions> options)
{
    private readonly SmtpOptions _smtp = options.Value.Smtp;

    public TimeSpan Timeout => TimeSpan.FromSeconds(_smtp.TimeoutSeconds);

    public bool HasServer => !string.IsNullOrEmpty(_smtp.Host);

    /// <summary>Returns null once the message is accepted, or the server's reason if it never will be.</summary>
    public async Task<string?> SendAsync(MimeMessage message, CancellationToken cancellation)
    {
        if (!HasServer)
        {
            await WriteToOutboxAsync(message, cancellation);
            return null;
        }

        using var client = new SmtpClient();
        await security.OpenAsync(client, cancellation);
        try
        {
            await client.SendAsync(message, cancellation);
        }
        catch (SmtpCommandException refusal) when (IsBounce(refusal))
        {
            return $"{(int)refusal.StatusCode} {refusal.Message}";
        }

        try
        {
            await client.DisconnectAsync(quit: true, cancellation);
        }
        catch (Exception)
        {
            // The server has the message. Failing over the goodbye would send it twice.
        }

        return null;
    }

    /// <summary>
    /// Only a refused recipient, or a message that is too large, will never go. Any other refusal is the sender's to mend, and is retried:
    /// Exchange refuses a wrong sender or a spent quota with 554 after the data, and Postfix puts its refusal of a sender off until the recipient.
    /// </summary>
    private static bool IsBounce(SmtpCommandException refusal) => refusal switch
    {
        // A server that states its limit is told the size with the sender, and refuses the message there.
        { ErrorCode: SmtpErrorCode.MessageNotAccepted or SmtpErrorCode.SenderNotAccepted, StatusCode: SmtpStatusCode.ExceededStorageAllocation } => true,
        { ErrorCode: SmtpErrorCode.RecipientNotAccepted, StatusCode: not SmtpStatusCode.AuthenticationRequired } =>
            (int)refusal.StatusCode >= 500 && !SendersFault().IsMatch(refusal.Message),
        _ => false,
    };

    [GeneratedRegex(@"\b(sender address|sender verif|client host|relay access|unable to relay|relaying|relay not|not authenticated|authentication|5\.1\.[78]\b|5\.7\.(54|57|64)\b)", RegexOptions.IgnoreCase)]
    private static partial Regex SendersFault();

    private async Task WriteToOutboxAsync(MimeMessage message, CancellationToken cancellation)
    {
        var format = FormatOptions.Default.Clone();
        format.NewLineFormat = NewLineFormat.Dos;
        using var eml = new MemoryStream();
        await message.WriteToAsync(format, eml, cancellation);
        eml.Position = 0;
        await storage.Outbox.GetBlobClient($"{message.MessageId!.Split('@')[0]}.eml")
            .UploadAsync(eml, new BlobUploadOptions { HttpHeaders = new() { ContentType = "message/rfc822" } }, cancellation);
    }
}
