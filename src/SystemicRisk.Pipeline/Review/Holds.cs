using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Review;

/// <summary>What happens to a report while it is held. Every change is one swap of the run's record, so a hold is settled exactly once.</summary>
internal sealed class Holds(RunStore runs, OperatorMail operators, Launcher launcher, IOptions<PipelineOptions> options, TimeProvider clock, ILogger<Holds> log)
{
    /// <summary>Releases or discards a report. Returns null, having changed nothing, if it is not held.</summary>
    public async Task<RunState?> SettleAsync(string runId, HoldStatus outcome, string? note)
    {
        DateTimeOffset now = clock.GetUtcNow();
        var release = new Sending((await runs.DefinitionAsync(runId)).Recipients, IsResend: false, now);
        RunState run = await runs.UpdateAsync(runId, stored =>
        {
            if (!stored.IsHeld())
            {
                return stored;
            }

            RunState settled = stored with { Hold = stored.Hold! with { Status = outcome, Settled = now, Note = note } };
            return outcome == HoldStatus.Released ? settled.WithSending(release) : settled;
        });

        if (run.Hold?.Settled != now || run.Hold.Status != outcome)
        {
            return null;
        }

        log.HoldSettled(runId, outcome);
        return run;
    }

    /// <summary>Ends the hold of a run that a newer automatic one has followed, and returns the run as it then stands.</summary>
    public async Task<RunState> RefreshAsync(RunState run)
    {
        string? newest = run.IsHeld() ? (await runs.LatestBurstAsync())?.RunId : null;
        bool isOvertaken = newest is not null && (run.Trigger == RunTrigger.Drop ? newest != run.Id : string.CompareOrdinal(newest, run.Id) > 0);
        return isOvertaken ? await OvertakeAsync(run.Id, newest!) : run;
    }

    /// <summary>Ends the holds that a newer official run makes pointless: all of them if it is automatic, else those up to its quarter.</summary>
    public async Task OvertakeAllAsync(RunState newer)
    {
        bool IsOvertaken(RunState run) => run.IsHeld() && run.Created < newer.Created && (newer.Trigger == RunTrigger.Drop || run.Quarter <= newer.Quarter);

        await foreach (RunState run in runs.ListAsync().Where(IsOvertaken))
        {
            await OvertakeAsync(run.Id, newer.Id);
        }
    }

    /// <summary>Tells the operators again, once in each period. Periods that passed while nothing was running give one reminder.</summary>
    public async Task RemindAsync(IOrchestrationClient client, RunState run)
    {
        run = await RefreshAsync(run);
        int due = run.IsHeld() ? (int)((clock.GetUtcNow() - run.Hold!.Since).TotalHours / options.Value.HoldReminderHours) : 0;
        if (due > run.Hold?.Reminders)
        {
            await launcher.NotifyAsync(client, await operators.HeldAsync(run, due));
            await runs.UpdateAsync(run.Id, stored => stored with { Hold = stored.Hold! with { Reminders = due } });
        }
    }

    private async Task<RunState> OvertakeAsync(string runId, string newerId)
    {
        RunState run = await runs.UpdateAsync(runId, stored =>
            stored.IsHeld() ? stored with { Hold = stored.Hold! with { Status = HoldStatus.Overtaken, Settled = clock.GetUtcNow(), OvertakenBy = newerId } } : stored);
        log.HoldSettled(runId, run.Hold!.Status);
        return run;
    }
}
