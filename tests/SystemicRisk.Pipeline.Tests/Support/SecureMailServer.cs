using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace SystemicRisk.Pipeline.Tests.Support;

/// <summary>One SMTP conversation on loopback, with TLS under a private CA, a login and scripted refusals. The other tests' server has no XOAUTH2.</summary>
internal sealed class SecureMailServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly X509Certificate2 _certificate;

    public SecureMailServer(string certifiedName = "localhost")
    {
        (DateTimeOffset from, DateTimeOffset to) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using ECDsa authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256), serverKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var authorityRequest = new CertificateRequest($"CN=Test CA {Guid.NewGuid():N}", authorityKey, HashAlgorithmName.SHA256);
        authorityRequest.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using X509Certificate2 authority = authorityRequest.CreateSelfSigned(from, to);
        Authority = authority.ExportCertificatePem();

        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName(certifiedName);
        var request = new CertificateRequest($"CN={certifiedName}", serverKey, HashAlgorithmName.SHA256) { CertificateExtensions = { names.Build() } };
        using X509Certificate2 issued = request.Create(authority, from, to, [1]), withKey = issued.CopyWithPrivateKey(serverKey);
        _certificate = X509CertificateLoader.LoadPkcs12(withKey.Export(X509ContentType.Pkcs12), password: null);
        _listener.Start();
    }

    public string Authority { get; }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    /// <summary>Answers in place of 250, by command; the end of the data is a full stop.</summary>
    public Dictionary<string, string> Refusals { get; } = [];

    /// <summary>The mechanism and its decoded response, if one came over TLS.</summary>
    public string? Login { get; private set; }

    public bool TookMessage { get; private set; }

    public async Task ServeAsync(bool implicitTls)
    {
        using TcpClient client = await _listener.AcceptTcpClientAsync();
        Stream stream = implicitTls ? await SecuredAsync(client.GetStream()) : client.GetStream();
        var lines = new StreamReader(stream, Encoding.ASCII);
        ValueTask SayAsync(string text) => stream.WriteAsync(Encoding.ASCII.GetBytes(text + "\r\n"));

        await SayAsync("220 localhost");
        while (await lines.ReadLineAsync() is { } line)
        {
            switch (line.Split(' '))
            {
                case ["EHLO", ..]:
                    await SayAsync($"250-localhost\r\n250 {(stream is SslStream ? "AUTH PLAIN XOAUTH2" : "STARTTLS")}");
                    break;
                case ["STARTTLS"]:
                    await SayAsync("220 Go ahead");
                    lines = new(stream = await SecuredAsync(stream), Encoding.ASCII);
                    break;
                case ["AUTH", var mechanism, var response] when stream is SslStream:
                    Login = $"{mechanism} {Encoding.UTF8.GetString(Convert.FromBase64String(response))}";
                    await SayAsync("235 Welcome");
                    break;
                case ["DATA"]:
                    await SayAsync("354 Go ahead");
                    while (await lines.ReadLineAsync() is not ("." or null))
                    {
                    }

                    TookMessage = !Refusals.ContainsKey(".");
                    await SayAsync(Refusals.GetValueOrDefault(".", "250 Taken"));
                    break;
                case [var command, ..]:
                    await SayAsync(Refusals.GetValueOrDefault(command, command == "QUIT" ? "221 Goodbye" : "250 OK"));
                    break;
            }
        }
    }

    public void Dispose()
    {
        _listener.Dispose();
        _certificate.Dispose();
    }

    private async Task<Stream> SecuredAsync(Stream plain)
    {
        var secured = new SslStream(plain);
        await secured.AuthenticateAsServerAsync(_certificate);
        return secured;
    }
}
