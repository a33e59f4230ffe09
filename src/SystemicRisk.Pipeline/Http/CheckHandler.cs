using Microsoft.AspNetCore.Http;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Http;

/// <summary><c>POST /api/check</c>: tries each thing that only a running deployment can prove. It touches no drop, run or report.</summary>
internal sealed class CheckHandler(
    StorageAccount storage, Probes probes, RunStore runs, Launcher launcher, MailTransport transport, AddressBook addresses, TimeProvider clock)
{
    private const int UsualWait = 90, LongestWait = 180;

    /// <summary>Two of Azure's sweeps, and some slack.</summary>
    private static readonly TimeSpan OldestSweep = TimeSpan.FromMinutes(35);

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.5);

    public async Task<IResult> RunAsync(HttpRequest request, IOrchestrationClient client)
    {
        int seconds = new Query(request, "wait")["wait"] switch
        {
            null => UsualWait,
            var text when int.TryParse(text, out int given) && given is >= 1 and <= LongestWait => given,
            _ => throw ApiException.BadField("wait", $"must be a number of seconds from 1 to {LongestWait}."),
        };
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(seconds), clock);
        string id = $"{Guid.NewGuid():N}";
        CheckAnswer[] checks = await Task.WhenAll(
            TryAsync("storage", () => StorageAsync(id, deadline.Token), seconds,
                "The app's identity needs Blob Data Owner and Table Data Contributor on the account. New roles can take ten minutes to apply."),
            TryAsync("engine", () => EngineAsync(client, id, deadline.Token), seconds,
                "The identity needs Queue Data Contributor too. If it has it, see the log for a worker that fails to start."),
            TryAsync("event", () => EventAsync(id, deadline.Token), seconds,
                "In Azure, deploy infra/events.bicep, and again whenever the app's keys are renewed. Until then files are found only by the sweep."),
            TryAsync("mail", () => MailAsync(id, deadline.Token), seconds,
                "Set Operators, From and the Smtp settings as docs/mail.md describes."),
            TryAsync("sweep", SweepAsync, seconds,
                "In Azure the first sweep comes within 15 minutes of publishing. After that, see the log for the function Sweep."));
        return Answers.Json(new ChecksAnswer(checks.All(check => check.Ok), checks));
    }

    private static async Task<CheckAnswer> TryAsync(string name, Func<Task<string>> attempt, int seconds, string remedy)
    {
        try
        {
            return new(name, Ok: true, await attempt(), Remedy: null);
        }
        catch (Exception fault)
        {
            string cause = fault is OperationCanceledException ? $"Nothing came within {seconds} s." : fault.Message.Split('\n')[0].Trim();
            return new(name, Ok: false, Excerpt.Of(cause, 500), remedy);
        }
    }

    private async Task<string> StorageAsync(string id, CancellationToken deadline)
    {
        var blob = storage.Archive.GetBlobClient($"check/{id}");
        await blob.UploadAsync(BinaryData.FromString(id), deadline);
        await blob.DownloadContentAsync(deadline);
        await blob.DeleteAsync(cancellationToken: deadline);
        await storage.RunTable.AddEntityAsync(new Azure.Data.Tables.TableEntity("check", id), deadline);
        await storage.RunTable.DeleteEntityAsync("check", id, cancellationToken: deadline);
        return "A blob and an entity were written and deleted.";
    }

    private async Task<string> EngineAsync(IOrchestrationClient client, string id, CancellationToken deadline)
    {
        string instance = await launcher.ProbeAsync(client, id).WaitAsync(deadline);
        do
        {
            await Task.Delay(Pause, clock, deadline);
        }
        while (await client.LastProgressAsync(instance) is not null);

        return "An orchestration ran.";
    }

    private async Task<string> EventAsync(string id, CancellationToken deadline)
    {
        long start = clock.GetTimestamp();
        try
        {
            // The listener of serve can pass over a blob that is written while it scans, so the probe is written again now and then.
            const int LooksPerWrite = 30;
            for (int look = 0; !await probes.HasArrivedAsync(id); look++)
            {
                await (look % LooksPerWrite == 0 ? probes.SendAsync(id, deadline) : Task.CompletedTask);
                await Task.Delay(Pause, clock, deadline);
            }

            return $"A blob put into the container raised its event in {clock.GetElapsedTime(start).TotalSeconds:0} s.";
        }
        finally
        {
            await probes.RemoveAsync(id);
        }
    }

    /// <summary>Sent at once and never again, so that the server's answer is in this one.</summary>
    private async Task<string> MailAsync(string id, CancellationToken deadline)
    {
        if (!addresses.HasOperators)
        {
            throw new InvalidOperationException("No operators are configured, so nobody would hear of a refused file or a held report.");
        }

        var test = new Mailing(
            $"check-{id}", clock.GetUtcNow(), addresses.From, addresses.Operators, "[SystemicRisk] Test message", "Somebody ran sysrisk check. Notices reach you. There is nothing to do.\n");
        foreach (string recipient in test.Recipients)
        {
            using var message = Messages.Create(test, recipient, attachment: null);
            if (await transport.SendAsync(message, deadline) is { } bounce)
            {
                throw new InvalidOperationException($"The server refused {recipient}: {bounce}");
            }
        }

        return transport.HasServer
            ? $"The server took a test message to {string.Join(", ", test.Recipients)}. See that it arrives."
            : throw new InvalidOperationException("There is no SMTP server, so the test message went to the outbox container, as reports will.");
    }

    private async Task<string> SweepAsync() => await runs.LastSweepAsync() switch
    {
        null => throw new InvalidOperationException("No sweep has finished yet."),
        { } last when clock.GetUtcNow() - last > OldestSweep => throw new InvalidOperationException($"The last sweep finished at {last:u}."),
        { } last => $"The last sweep finished at {last:u}.",
    };
}
