using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Azure.Core;
using Azure.Identity;
using MailKit.Net.Smtp;
using MailKit.Security;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Mail;

/// <summary>How the pipeline and the SMTP server come to trust each other. No setting turns the validation of the server's certificate off.</summary>
internal sealed class MailSecurity
{
    private const string Section = PipelineOptions.Section + "__Smtp__";
    private const string Password = "password", ManagedIdentity = "managed-identity", ClientSecret = "client-secret";
    private const string UnresolvedSecret = "@Microsoft.KeyVault(";

    private readonly SmtpOptions _smtp;
    private readonly X509Certificate2Collection _authorities = [];

    /// <param name="smtp">The settings.</param>
    /// <param name="appIdentity">The client id of the app's own managed identity, if it has one.</param>
    /// <exception cref="ConfigurationException">The settings do not fit together.</exception>
    public MailSecurity(SmtpOptions smtp, string? appIdentity = null)
    {
        _smtp = smtp;
        Tokens = smtp.Authentication switch
        {
            Password => null,
            ManagedIdentity => new ManagedIdentityCredential((string.IsNullOrEmpty(smtp.ClientId) ? appIdentity : smtp.ClientId) is { Length: > 0 } id
                ? ManagedIdentityId.FromUserAssignedClientId(id)
                : ManagedIdentityId.SystemAssigned),
            ClientSecret => Application(smtp),
            _ => throw new ConfigurationException($"{Section}Authentication: {Spelling.Unknown("value", smtp.Authentication, [Password, ManagedIdentity, ClientSecret])}"),
        };
        if (Tokens is not null)
        {
            Required(smtp.User, nameof(smtp.User));
        }

        ReadAuthorities(smtp.CaCertificate);
    }

    /// <summary>Null for a login by password, or none.</summary>
    public TokenCredential? Tokens { get; init; }

    /// <summary>MailKit's own <c>Auto</c> would send in the clear to a server that merely does not offer TLS.</summary>
    public static SecureSocketOptions Transport(SmtpOptions smtp) => smtp switch
    {
        { Security: not SecureSocketOptions.Auto } => smtp.Security,
        { Port: 465 } => SecureSocketOptions.SslOnConnect,
        _ when smtp.Host == "localhost" || (IPAddress.TryParse(smtp.Host, out var address) && IPAddress.IsLoopback(address)) =>
            SecureSocketOptions.None,
        _ => SecureSocketOptions.StartTls,
    };

    /// <summary>Connects and logs in.</summary>
    public async Task OpenAsync(SmtpClient client, CancellationToken cancellation)
    {
        if (_smtp.Authentication != ManagedIdentity && _smtp.Password?.StartsWith(UnresolvedSecret, StringComparison.OrdinalIgnoreCase) == true)
        {
            throw new InvalidOperationException($"{Section}Password is a Key Vault reference that Azure has not resolved, and was not sent. "
                + "See that the secret smtp-password exists and that the app's identity may read it, and then restart the app.");
        }

        if (_authorities.Count > 0)
        {
            client.CheckCertificateRevocation = false;
            client.ServerCertificateValidationCallback = (_, certificate, chain, errors) => IsIssuedByOwnAuthority(certificate, chain, errors);
        }

        await client.ConnectAsync(_smtp.Host!, _smtp.Port, Transport(_smtp), cancellation);
        if (Tokens is not null)
        {
            AccessToken token = await Tokens.GetTokenAsync(new([_smtp.Scope]), cancellation);
            await client.AuthenticateAsync(new SaslMechanismOAuth2(_smtp.User!, token.Token), cancellation);
        }
        else if (!string.IsNullOrEmpty(_smtp.User))
        {
            await client.AuthenticateAsync(_smtp.User, _smtp.Password ?? "", cancellation);
        }
    }

    private static ClientSecretCredential Application(SmtpOptions smtp)
    {
        try
        {
            return new(Required(smtp.TenantId, nameof(smtp.TenantId)), Required(smtp.ClientId, nameof(smtp.ClientId)), Required(smtp.Password, nameof(smtp.Password)));
        }
        catch (ArgumentException)
        {
            throw new ConfigurationException($"{Section}TenantId is not the id or domain of a tenant.");
        }
    }

    private static string Required(string? value, string setting) =>
        string.IsNullOrEmpty(value) ? throw new ConfigurationException($"Set {Section}{setting}, which this kind of {Section}Authentication needs.") : value;

    private void ReadAuthorities(string? setting)
    {
        if (string.IsNullOrWhiteSpace(setting))
        {
            return;
        }

        try
        {
            _authorities.ImportFromPem(setting.Contains("-----BEGIN", StringComparison.Ordinal) ? setting : File.ReadAllText(setting));
        }
        catch (Exception fault) when (fault is CryptographicException or IOException or UnauthorizedAccessException)
        {
            throw new ConfigurationException($"{Section}CaCertificate cannot be read: {fault.Message}");
        }

        if (_authorities.Count == 0)
        {
            throw new ConfigurationException($"{Section}CaCertificate must be a certificate in PEM, or the path of one.");
        }
    }

    /// <summary>The name, the dates, the purpose and every signature are still checked. Only the root differs, and no revocation list is asked for.</summary>
    private bool IsIssuedByOwnAuthority(X509Certificate? certificate, X509Chain? presented, SslPolicyErrors errors)
    {
        if (certificate is not X509Certificate2 server || (errors & ~SslPolicyErrors.RemoteCertificateChainErrors) != SslPolicyErrors.None)
        {
            return false;
        }

        const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.ApplicationPolicy.Add(new(ServerAuthentication));
        chain.ChainPolicy.CustomTrustStore.AddRange(_authorities);
        chain.ChainPolicy.ExtraStore.AddRange(presented?.ChainPolicy.ExtraStore ?? []);
        return chain.Build(server);
    }
}
