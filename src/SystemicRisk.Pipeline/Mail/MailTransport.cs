using System.Net;
using Azure.Storage.Blobs.Models;
using MailKit.Net.Smtp;
using MailKit.Security;
using Microsoft.Extensions.Options;
using MimeKit;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Mail;

/// <summary>Hands a message to the SMTP server or, where there is none, to the outbox.</summary>
internal sealed class MailTransport(StorageAccount storage, IOptions<PipelineOptions> options)
{
    private readonly SmtpOptions _smtp = options.Value.Smtp;

    public TimeSpan Timeout => TimeSpan.FromSeconds(_smtp.TimeoutSeconds);

    /// <summary>Returns null once the message is accepted, or the server's reason if it never will be.</summary>
    public async Task<string?> SendAsync(MimeMessage message, CancellationToken cancellation)
    {
        if (string.IsNullOrEmpty(_smtp.Host))
        {
            await WriteToOutboxAsync(message, cancellation);
            return null;
        }

        using var client = new SmtpClient();
        await client.ConnectAsync(_smtp.Host, _smtp.Port, Security(_smtp), cancellation);
        if (!string.IsNullOrEmpty(_smtp.User))
        {
            await client.AuthenticateAsync(_smtp.User, _smtp.Password ?? "", cancellation);
        }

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

    /// <summary>MailKit's own <c>Auto</c> would send in the clear to a server that merely does not offer TLS.</summary>
    internal static SecureSocketOptions Security(SmtpOptions smtp) => smtp switch
    {
        { Security: not SecureSocketOptions.Auto } => smtp.Security,
        { Port: 465 } => SecureSocketOptions.SslOnConnect,
        _ when smtp.Host == "localhost" || (IPAddress.TryParse(smtp.Host, out var address) && IPAddress.IsLoopback(address)) =>
            SecureSocketOptions.None,
        _ => SecureSocketOptions.StartTls,
    };

    /// <summary>A refused sender or login is a fault of configuration, which somebody can mend, so it is retried.</summary>
    private static bool IsBounce(SmtpCommandException refusal) =>
        (int)refusal.StatusCode >= 500
        && refusal.StatusCode != SmtpStatusCode.AuthenticationRequired
        && refusal.ErrorCode is SmtpErrorCode.RecipientNotAccepted or SmtpErrorCode.MessageNotAccepted;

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
