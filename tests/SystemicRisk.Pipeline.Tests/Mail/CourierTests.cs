using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Tests.Storage;
using SystemicRisk.Pipeline.Tests.Support;

namespace SystemicRisk.Pipeline.Tests.Mail;

public class CourierTests(EmptyAccount account) : IClassFixture<EmptyAccount>
{
    private const string Recipient = "analyst@example.org";

    private readonly MailStore _store = new(account.Storage);

    [Fact]
    public async Task Workers_given_the_same_message_at_once_send_it_once()
    {
        await using var server = new MailServer();
        server.Start();

        await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Record.ExceptionAsync(Deliverer(server, "race"))));
        await Deliverer(server, "race")();

        Assert.Single(server.To(Recipient));
    }

    [Fact]
    public async Task The_claim_of_a_worker_that_died_holds_until_it_could_no_longer_be_sending()
    {
        await using var server = new MailServer();
        server.Start();
        Task ClaimAsync(TimeSpan age) => _store.UpdateAsync(
            new("crash", 0), _ => new("crash", Recipient, "id", DeliveryStatus.Sending, DateTimeOffset.UtcNow - age) { Attempt = Guid.NewGuid() });

        await ClaimAsync(TimeSpan.FromSeconds(120));
        await Assert.ThrowsAsync<InvalidOperationException>(Deliverer(server, "crash"));
        Assert.Empty(server.To(Recipient));

        await ClaimAsync(TimeSpan.FromSeconds(181));
        await Deliverer(server, "crash")();
        Assert.Single(server.To(Recipient));
    }

    [Fact]
    public async Task A_server_that_never_answers_is_named_as_the_cause_with_the_time_of_the_next_attempt()
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        var options = new PipelineOptions { Smtp = { Host = "127.0.0.1", Port = ((IPEndPoint)silent.LocalEndpoint).Port, TimeoutSeconds = 1 } };

        await Assert.ThrowsAsync<TimeoutException>(Deliverer(options, "silent"));

        // The mailing is old, so the wait is the longest: an hour.
        Delivery delivery = await _store.UpdateAsync(new("silent", 0), stored => stored!);
        Assert.Equal((DeliveryStatus.Retrying, "The mail server did not answer within 1 seconds."), (delivery.Status, delivery.Detail));
        Assert.Equal(60, (delivery.NextAttempt!.Value - delivery.At).TotalMinutes, 0.5);
    }

    private Func<Task> Deliverer(MailServer server, string id) => Deliverer(new PipelineOptions { Smtp = { Host = "127.0.0.1", Port = server.Port } }, id);

    private Func<Task> Deliverer(PipelineOptions options, string id)
    {
        var courier = new Courier(account.Storage, _store, new(account.Storage, new(options.Smtp), Options.Create(options)), Options.Create(options), TimeProvider.System, NullLogger<Courier>.Instance);
        return () => courier.DeliverAsync(new(id, 0), new(id, DateTimeOffset.UnixEpoch, "risk@example.org", [Recipient], "Subject", "Text"));
    }
}
