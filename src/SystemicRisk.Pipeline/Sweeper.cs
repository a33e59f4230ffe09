using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline;

/// <summary>Looks for whatever should have happened and has not. Storage is the truth; events only make things prompt.</summary>
internal sealed class Sweeper(
    DropStore drops,
    Intake intake,
    Bursts bursts,
    RunStore runs,
    Registrar registrar,
    RunSteps steps,
    Retention retention,
    Holds holds,
    Outcomes outcomes,
    Overdue overdue,
    OperatorMail operators,
    Launcher launcher,
    IOptions<PipelineOptions> options,
    TimeProvider clock,
    ILogger<Sweeper> log)
{
    /// <summary>A run this young is about to be started by whoever queued it.</summary>
    private static readonly TimeSpan StartingTime = TimeSpan.FromMinutes(1);

    /// <summary>An orchestration's history is of use only for looking into a recent fault.</summary>
    private static readonly TimeSpan HistoryLife = TimeSpan.FromDays(7);

    public async Task SweepAsync(IOrchestrationClient client, bool afterDowntime)
    {
        // Work that stood still because nothing was running has not stalled.
        DateTimeOffset stalledBefore = afterDowntime ? DateTimeOffset.MinValue : clock.GetUtcNow().AddHours(-options.Value.StalledHours);

        (Ledger ledger, IReadOnlyList<UnreadDrop> unread) = await drops.SurveyAsync();
        int dropsTakenUp = 0;
        foreach (UnreadDrop drop in unread)
        {
            dropsTakenUp += await TakeUpAsync(client, drop.Version, stalledBefore) ? 1 : 0;
        }

        await TellOfLostSourcesAsync(client, ledger);
        BurstOutcome burst = await bursts.CloseAsync($"sweep-{Guid.NewGuid():N}");
        await launcher.NotifyAsync(client, burst.Post);

        int runsTakenUp = 0;
        foreach (RunState run in (await registrar.ReadAsync()).Runs)
        {
            if (!run.Closed && (run.Id == burst.RunId || run.Sendings.Count > 0 || run.Created < clock.GetUtcNow() - StartingTime))
            {
                runsTakenUp += await TakeUpAsync(client, run, stalledBefore) ? 1 : 0;
            }

            if (run.IsHeld())
            {
                await holds.RemindAsync(run, reminder => launcher.NotifyAsync(client, Post.Of(reminder)));
            }

            // The run's own orchestration tells them, unless it was lost after closing the run.
            if (run.IsOutcomeUntold && await client.LastProgressAsync(Launcher.RunInstance(run)) is null)
            {
                await launcher.NotifyAsync(client, new(await outcomes.NoticeAsync(run.Id)));
            }
        }

        await launcher.NotifyAsync(client, new(await overdue.NoticeAsync()));
        await retention.ShelveAsync();
        await client.PurgeAsync(clock.GetUtcNow() - HistoryLife);
        await runs.RecordSweepAsync(clock.GetUtcNow());
        log.SweepFinished(dropsTakenUp, runsTakenUp);
    }

    private async Task<bool> TakeUpAsync(IOrchestrationClient client, DropVersion drop, DateTimeOffset stalledBefore)
    {
        string instance = Launcher.IngestInstance(drop);
        DateTimeOffset? progress = await client.LastProgressAsync(instance);
        if (progress is null)
        {
            await launcher.IngestAsync(client, drop);
        }
        else if (progress < stalledBefore)
        {
            // A file that kills each worker that opens it would otherwise keep its burst open for ever.
            Drop givenUp = await intake.GiveUpAsync(drop, $"reading it made no progress for {options.Value.StalledHours} hours.");
            await launcher.NotifyAsync(client, Post.Of(givenUp.Refusal is null ? null : await operators.RefusedAsync(givenUp)));
            await client.TerminateAsync(instance, "Stalled");
        }

        return progress is null;
    }

    /// <summary>Starting a run again is safe at any point: each step finds what was done before and goes on from there.</summary>
    private async Task<bool> TakeUpAsync(IOrchestrationClient client, RunState run, DateTimeOffset stalledBefore)
    {
        string instance = Launcher.RunInstance(run);
        DateTimeOffset? progress = await client.LastProgressAsync(instance);
        if (progress is null)
        {
            await launcher.RunAsync(client, run);
        }
        else if (progress < stalledBefore)
        {
            // The next sweep starts it again, and all that is then left for it to do is its mail.
            await steps.FailAsync(new(run.Id, $"It made no progress for {options.Value.StalledHours} hours."));
            await client.TerminateAsync(instance, "Stalled");
        }

        return progress is null;
    }

    private async Task TellOfLostSourcesAsync(IOrchestrationClient client, Ledger ledger)
    {
        foreach (Drop drop in ledger.Entries.Select(entry => entry.Drop).Where(drop => drop is { LostSources.Count: > 0, LossIsTold: false }))
        {
            await launcher.NotifyAsync(client, Post.Of(await operators.SourceLostAsync(drop)));
            await drops.UpdateAsync(drop.Id, stored => stored with { LossIsTold = true });
        }
    }
}
