using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using MimeKit;
using SmtpServer;
using SmtpServer.Mail;
using SmtpServer.Protocol;
using SmtpServer.Storage;

namespace SystemicRisk.Pipeline.Tests.Support;

/// <summary>An SMTP server on loopback that keeps what it receives, and refuses any address that starts with "nobody".</summary>
internal sealed class MailServer : MessageStore, IMailboxFilter, IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<MimeMessage> _received = [];

    // Bound but not listening: until the server starts, the port refuses connections and nothing else can take it.
    private readonly Socket _reservation = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    private Task _running = Task.CompletedTask;

    public MailServer()
    {
        _reservation.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        Port = ((IPEndPoint)_reservation.LocalEndPoint!).Port;
    }

    public int Port { get; }

    /// <summary>Runs when a message has arrived, before the sender is told so.</summary>
    public Action? OnMessage { get; set; }

    /// <summary>While this is set, every message is answered with "try again later".</summary>
    public bool Defers { get; set; }

    /// <summary>While this is set, every message is too large, and the answer to MAIL FROM says so.</summary>
    public bool RefusesSize { get; set; }

    /// <summary>Runs when a message is handed over. The message arrives, and the sender is answered, once the task has ended.</summary>
    public Func<MimeMessage, Task>? OnHandOver { get; set; }

    public IReadOnlyList<MimeMessage> To(string address) => [.. _received.Where(message => message.To.Mailboxes.Single().Address == address)];

    public void Start()
    {
        var services = new SmtpServer.ComponentModel.ServiceProvider();
        services.Add((IMessageStore)this);
        services.Add((IMailboxFilter)this);
        var options = new SmtpServerOptionsBuilder()
            .ServerName("localhost")
            .Endpoint(endpoint => endpoint.Endpoint(new IPEndPoint(IPAddress.Loopback, Port)))
            .Build();
        _reservation.Dispose();
        _running = new SmtpServer.SmtpServer(options, services).StartAsync(_stop.Token);
    }

    public override async Task<SmtpResponse> SaveAsync(
        ISessionContext context, IMessageTransaction transaction, ReadOnlySequence<byte> buffer, CancellationToken cancellationToken)
    {
        using var bytes = new MemoryStream(buffer.ToArray());
        MimeMessage message = await MimeMessage.LoadAsync(bytes, cancellationToken);
        await (OnHandOver?.Invoke(message) ?? Task.CompletedTask).WaitAsync(cancellationToken);
        _received.Enqueue(message);
        OnMessage?.Invoke();
        return SmtpResponse.Ok;
    }

    public Task<bool> CanAcceptFromAsync(ISessionContext context, IMailbox from, int size, CancellationToken cancellationToken) =>
        Defers ? throw new SmtpResponseException(new(SmtpReplyCode.Aborted, "Try again later."))
        : RefusesSize ? throw new SmtpResponseException(SmtpResponse.SizeLimitExceeded)
        : Task.FromResult(true);

    public Task<bool> CanDeliverToAsync(ISessionContext context, IMailbox to, IMailbox from, CancellationToken cancellationToken) =>
        Task.FromResult(!to.User.StartsWith("nobody", StringComparison.Ordinal));

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
        _reservation.Dispose();
    }
}
