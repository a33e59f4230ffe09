using MailKit.Security;

namespace SystemicRisk.Pipeline.Configuration;

/// <summary>The mail server. Without a host, messages go to the <c>outbox</c> container.</summary>
public sealed class SmtpOptions
{
    public string? Host { get; set; }

    public int Port { get; set; } = 587;

    /// <summary><see cref="SecureSocketOptions.Auto"/> insists on TLS unless the server is on this machine.</summary>
    public SecureSocketOptions Security { get; set; } = SecureSocketOptions.Auto;

    /// <summary>A private certificate authority, in PEM or as the path of a PEM file. It replaces the machine's own, and needs no revocation list.</summary>
    public string? CaCertificate { get; set; }

    /// <summary><c>password</c>, or XOAUTH2 with a token for a <c>managed-identity</c> or for an application's <c>client-secret</c>.</summary>
    public string Authentication { get; set; } = "password";

    /// <summary>The login, or with a token the mailbox that sends.</summary>
    public string? User { get; set; }

    /// <summary>The password, or the client secret.</summary>
    public string? Password { get; set; }

    public string? TenantId { get; set; }

    /// <summary>The application's id. For a managed identity, the app's own by default.</summary>
    public string? ClientId { get; set; }

    /// <summary>What the token is for.</summary>
    public string Scope { get; set; } = "https://outlook.office365.com/.default";

    /// <summary>The longest that sending one message may take.</summary>
    public double TimeoutSeconds { get; set; } = 120;
}
