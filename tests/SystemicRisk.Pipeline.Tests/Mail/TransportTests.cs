using Azure.Core;
using MailKit.Net.Smtp;
using MailKit.Security;
using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Tests.Support;

namespace SystemicRisk.Pipeline.Tests.Mail;

public sealed class TransportTests : IDisposable
{
    private const string Sender = "risk@example.org";

    private readonly SecureMailServer _server = new();

    [Theory]
    [InlineData(SecureSocketOptions.StartTls, "password", $"PLAIN \0{Sender}\0secret")]
    [InlineData(SecureSocketOptions.SslOnConnect, "password", $"PLAIN \0{Sender}\0secret")]
    [InlineData(SecureSocketOptions.StartTls, "managed-identity", $"XOAUTH2 user={Sender}\u0001auth=Bearer token-for-https://outlook.office365.com/.default\u0001\u0001")]
    [InlineData(SecureSocketOptions.SslOnConnect, "client-secret", $"XOAUTH2 user={Sender}\u0001auth=Bearer token-for-https://outlook.office365.com/.default\u0001\u0001")]
    public async Task It_logs_in_over_tls_under_a_private_authority(SecureSocketOptions security, string authentication, string login)
    {
        Assert.Null(await SendAsync(_server, smtp => (smtp.Security, smtp.Authentication) = (security, authentication)));
        Assert.Equal((login, true), (_server.Login, _server.TookMessage));
    }

    [Fact]
    public async Task A_certificate_of_an_unknown_authority_or_for_another_name_gets_no_password()
    {
        using SecureMailServer stranger = new(), misnamed = new("other.example.org");
        await Assert.ThrowsAsync<SslHandshakeException>(() => SendAsync(_server, smtp => smtp.CaCertificate = null));
        await Assert.ThrowsAsync<SslHandshakeException>(() => SendAsync(stranger, smtp => smtp.CaCertificate = _server.Authority));
        await Assert.ThrowsAsync<SslHandshakeException>(() => SendAsync(misnamed, _ => { }));
        Assert.All(new[] { _server, stranger, misnamed }, server => Assert.Null(server.Login));
    }

    [Theory]
    [InlineData("RCPT", "550 5.1.1 User unknown", true)]
    [InlineData("RCPT", "550 5.1.10 Recipient not found", true)]
    [InlineData(".", "552 5.3.4 Message too large", true)]
    [InlineData(".", "554 5.2.252 SendAsDenied", false)]
    [InlineData("MAIL", "550 5.7.1 Not allowed", false)]
    [InlineData("RCPT", "554 5.7.1 Relay access denied", false)]
    [InlineData("RCPT", "553 5.7.1 Sender address rejected: not owned by user", false)]
    [InlineData("RCPT", "451 4.7.1 Try again later", false)]
    public async Task Only_a_refused_recipient_or_size_is_a_bounce_and_the_rest_is_tried_again(string command, string answer, bool isBounce)
    {
        _server.Refusals[command] = answer;
        if (isBounce)
        {
            Assert.Equal(answer, await SendAsync(_server, _ => { }));
        }
        else
        {
            await Assert.ThrowsAsync<SmtpCommandException>(() => SendAsync(_server, _ => { }));
        }
    }

    [Fact]
    public async Task An_unresolved_key_vault_reference_is_not_sent_as_the_password()
    {
        var fault = await Assert.ThrowsAsync<InvalidOperationException>(() => SendAsync(_server, smtp => smtp.Password = "@Microsoft.KeyVault(VaultName=v;SecretName=smtp-password)"));
        Assert.Contains("has not resolved", fault.Message);
        Assert.Null(_server.Login);
    }

    [Theory]
    [InlineData("oauth", null, "Authentication: unknown value")]
    [InlineData("client-secret", null, "Smtp__TenantId")]
    [InlineData("password", "no-such-file.pem", "CaCertificate cannot be read")]
    public void Settings_that_do_not_fit_stop_the_start(string authentication, string? authority, string cause) =>
        Assert.Contains(cause, Assert.Throws<ConfigurationException>(() => new MailSecurity(new() { Authentication = authentication, CaCertificate = authority })).Message);

    public void Dispose() => _server.Dispose();

    private static async Task<string?> SendAsync(SecureMailServer server, Action<SmtpOptions> change)
    {
        var options = new PipelineOptions
        {
            Smtp =
            {
                Host = "localhost", Port = server.Port, Security = SecureSocketOptions.StartTls, CaCertificate = server.Authority,
                User = Sender, Password = "secret", TenantId = "example.org", ClientId = $"{Guid.Empty}",
            },
        };
        change(options.Smtp);

        // The real credentials are never asked for a token.
        var security = new MailSecurity(options.Smtp) { Tokens = options.Smtp.Authentication == "password" ? null : new FakeTokens() };
        _ = server.ServeAsync(implicitTls: options.Smtp.Security == SecureSocketOptions.SslOnConnect);
        using var message = Messages.Create(new("id", DateTimeOffset.UnixEpoch, Sender, ["to@example.org"], "Subject", "Text"), "to@example.org", attachment: null);
        return await new MailTransport(storage: null!, security, Options.Create(options)).SendAsync(message, CancellationToken.None);
    }

    private sealed class FakeTokens : TokenCredential
    {
        public override AccessToken GetToken(TokenRequestContext requestContext, CancellationToken cancellationToken) =>
            new($"token-for-{requestContext.Scopes.Single()}", DateTimeOffset.MaxValue);

        public override ValueTask<AccessToken> GetTokenAsync(TokenRequestContext requestContext, CancellationToken cancellationToken) =>
            new(GetToken(requestContext, cancellationToken));
    }
}
