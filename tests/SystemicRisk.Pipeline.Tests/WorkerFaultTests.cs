using Azure;
using Microsoft.AspNetCore.Http;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Http;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Pipeline.Tests.Storage;
using SystemicRisk.Pipeline.Tests.Support;

namespace SystemicRisk.Pipeline.Tests;

/// <summary>Faults that need several workers, or hours, and are therefore staged step by step.</summary>
public class WorkerFaultTests(EmptyAccount account) : IClassFixture<EmptyAccount>
{
    [Fact]
    public async Task A_step_is_given_up_once_two_workers_have_died_in_it_but_not_for_failing_or_being_stopped()
    {
        StepGuard Worker() => new(account.Storage, new(TimeProvider.System));
        static async Task<StepGuard> HangAsync(StepGuard worker, string step)
        {
            var started = new TaskCompletionSource();
            _ = worker.RunAsync(step, () => started.TrySetResult() ? new TaskCompletionSource().Task : Task.CompletedTask);
            await started.Task;
            return worker;
        }

        for (int start = 0; start < 3; start++)
        {
            await Assert.ThrowsAsync<RequestFailedException>(() => Worker().RunAsync("sound", () => throw StorageFaults.ServerBusy()));
            await (await HangAsync(Worker(), "sound")).StopAsync(CancellationToken.None);
        }

        await HangAsync(Worker(), "deadly");
        StepGuard second = await HangAsync(Worker(), "deadly");
        await Assert.ThrowsAsync<DeadlyStepException>(() => Worker().RunAsync("deadly", () => Task.CompletedTask));

        // The second start has its worker to itself, so no neighbour is charged with its death.
        Task neighbour = second.RunAsync("sound", () => Task.CompletedTask);
        await Worker().RunAsync("sound", () => Task.CompletedTask);
        Assert.False(neighbour.IsCompleted);
    }

    [Fact]
    public async Task Mail_that_is_stuck_logs_the_line_that_raises_an_alert_within_the_hour()
    {
        await using var server = new MailServer();
        await using var site = new Services(account.Storage, new(Site.Settings(server.Port)) { ["SystemicRisk:RetrySeconds"] = "10" });
        var mailing = new Mailing("stuck", site.Clock.GetUtcNow(), "risk@example.org", [Site.Analyst], "Subject", "Text");
        int seconds = 0;
        for (int wait = 10; !site.Log.Lines.Any(line => line.StartsWith("Mail stuck:", StringComparison.Ordinal)) && seconds < 7200; wait *= 2)
        {
            site.Clock.Advance(wait);
            seconds += wait;
            await Assert.ThrowsAnyAsync<Exception>(() => site.Get<Courier>().DeliverAsync(new("stuck", 0), mailing));
        }

        // The alert is evaluated every 15 minutes.
        Assert.InRange(seconds, 10 * 60, 45 * 60);
    }

    [Fact]
    public async Task Of_two_uploads_of_one_name_at_once_the_one_that_is_overtaken_is_told_so()
    {
        await using var site = new Services(account.Storage, []);
        account.Faults.Before = call =>
        {
            if (call.Path.EndsWith("/both.csv", StringComparison.Ordinal) && call.Body().Contains("BlockList", StringComparison.Ordinal))
            {
                account.Faults.Before = null;
                site.Get<DropStore>().UploadAsync("both.csv", new ArraySegment<byte>[] { "first"u8.ToArray() }.ToAsyncEnumerable()).GetAwaiter().GetResult();
            }
        };
        var http = new DefaultHttpContext { Request = { Method = "PUT", Body = new MemoryStream("second"u8.ToArray()), RouteValues = { ["name"] = "both.csv" } } };

        Assert.Equal(409, Assert.IsAssignableFrom<IStatusCodeHttpResult>(await site.Get<Api>().HandleAsync("PutDrop", http.Request)).StatusCode);
        await account.Storage.Drops.DeleteBlobAsync("both.csv");
    }

    [Fact]
    public async Task An_automatic_run_that_an_upgrade_cuts_off_is_followed_by_a_new_one()
    {
        await using var site = new Services(account.Storage, new() { ["SystemicRisk:QuietPeriodSeconds"] = "0" });
        foreach (Sample file in SampleDrops.ThreeSources)
        {
            await site.Get<Intake>().ReadAsync((await site.Get<DropStore>().UploadAsync(file.Name, new ArraySegment<byte>[] { file.Bytes }.ToAsyncEnumerable()))!);
        }

        string id = (await site.Get<Bursts>().CloseAsync("drop")).RunId!;
        await site.Get<Activities>().PlanRun(new(id));
        await site.Get<RunStore>().UpdateAsync(id, run => run with { Version = "0.0.1" });
        await site.Get<Activities>().ComputeVariant(new(id, "nvi:benchmark", Blocks: 1));

        Assert.Contains("A new run takes its place", (await site.Get<RunStore>().GetAsync(id)).Error);
        Assert.NotEqual(id, Assert.IsType<string>((await site.Get<Bursts>().CloseAsync("sweep")).RunId));
    }
}
