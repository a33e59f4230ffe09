using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Review;

/// <summary>What happens to a report while it is held. Every change is one swap of the run's record, so a hold is settled exactly once.</summary>
internal sealed class Holds(
    RunStore runs, RunHistory history, RunReader reader, Gatekeeper gate, OperatorMail operators, IOptions<PipelineOptions> options, TimeProvider clock, ILogger<Holds> log)
{
    private const int MostReasons = 30;

    /// <summary>Renders the draft, and returns the hold for the caller to record.</summary>
    /// <param name="run">A run that the gate has doubts about.</param>
    /// <param name="doubts">Those doubts.</param>
    /// <param name="record">The run, where the caller has read it.</param>
    public async Task<Hold> PrepareAsync(RunState run, IReadOnlyList<Doubt> doubts, RunRecord? record = null)
    {
        record ??= await reader.ReadAsync(run.Id);

        // A doubt that has arisen since the report was rendered must not stand beside its word that the inputs passed.
        if (record.Doubts.Count == 0)
        {
            IEnumerable<Doubt> late = doubts.Where(doubt => doubt.Key.Check <= Check.LargeRevision);
            record = new Findings([.. late.Select(doubt => new Finding(NoticeTopic.LostData, doubt.Text))], []).StatedIn(record);
        }

        await runs.File(run.Id, RunFiles.Draft).WriteAsync("application/pdf", pdf => PdfReport.WriteDraft(record, pdf));
        return With(new(HoldStatus.Held, clock.GetUtcNow(), run.Hold?.Reasons ?? []) { Keys = run.Hold?.Keys }, doubts);
    }

    /// <summary>Accepts the doubts that the hold shows, if that lets the report go. Doubts that have arisen since are added to it instead.</summary>
    /// <returns>The run as it then is and, unless this call released it, what the gate said.</returns>
    public async Task<(Decision? Objection, RunState Run)> ReleaseAsync(RunState run, string? note)
    {
        DateTimeOffset now = clock.GetUtcNow();
        Hold seen = run.Hold!;

        // Format 2 kept no keys, so its hold stands for the doubts that the run has now.
        IReadOnlyList<DoubtKey> keys = seen.Keys ?? (await gate.AskAsync(run) is Decision.Hold held ? DoubtKey.Join(held.Doubts.Select(doubt => doubt.Key)) : []);

        // A resend that the gate held goes to those whom it was for.
        RunState Released(RunState stored) => (stored with { Hold = stored.Hold! with { Status = HoldStatus.Released, Settled = now, Note = note, Keys = keys } })
            .WithSending(stored.Sendings is [.., var last] ? last : new(stored.Recipients, IsResend: false, now));

        Decision decision = await gate.AskAsync(Released(run));
        if (decision is Decision.Hold arisen)
        {
            await ChangeAsync(run.Id, stored => stored with { Hold = With(stored.Hold! with { Keys = keys }, arisen.Doubts) });
        }

        RunState? released = decision.LetsARequestStand() ? await SettleAsync(run.Id, Released) : null;
        return released is null ? (decision, await runs.GetAsync(run.Id)) : (null, released);
    }

    /// <summary>Null, having changed nothing, if it is not held.</summary>
    public Task<RunState?> DiscardAsync(string runId, string? note) =>
        SettleAsync(runId, run => run with { Hold = run.Hold! with { Status = HoldStatus.Discarded, Settled = clock.GetUtcNow(), Note = note } });

    /// <summary>Ends a hold whose place the gate finds taken by a newer run, and returns the run as it then stands.</summary>
    public async Task<RunState> RefreshAsync(RunState run)
    {
        if (!run.IsHeld() || await gate.AskAsync(run) is not Decision.Never { Cause: Cause.Overtaken or Cause.Revised, Subject: var newer })
        {
            return run;
        }

        RunState Overtaken(RunState stored) => stored with { Hold = stored.Hold! with { Status = HoldStatus.Overtaken, Settled = clock.GetUtcNow(), OvertakenBy = newer } };
        return await SettleAsync(run.Id, Overtaken) ?? await runs.GetAsync(run.Id);
    }

    /// <summary>Does so for every hold that is older than a run.</summary>
    public async Task RefreshBeforeAsync(string runId)
    {
        await foreach (RunState run in history.ListAsync(runId).Where(run => run.IsHeld()))
        {
            await RefreshAsync(run);
        }
    }

    /// <summary>Tells the operators again, once in each period. Periods that passed while nothing was running give one reminder.</summary>
    public async Task RemindAsync(RunState run, Func<Mailing, Task> send)
    {
        run = await RefreshAsync(run);
        int due = run.IsHeld() ? (int)((clock.GetUtcNow() - run.Hold!.Since).TotalHours / options.Value.HoldReminderHours) : 0;
        if (due > run.Hold?.Reminders)
        {
            await send(await operators.HeldAsync(run, due));
            await runs.UpdateAsync(run.Id, stored => stored with { Hold = stored.Hold! with { Reminders = due } });
        }
    }

    /// <summary>New doubts come first. Those about the run's figures come before those about its files, which the draft lists too.</summary>
    private static Hold With(Hold hold, IReadOnlyList<Doubt> doubts)
    {
        IEnumerable<Doubt> ordered = doubts.Count > MostReasons ? doubts.OrderBy(doubt => doubt.Key.Check < Check.LargeRevision) : doubts;
        List<string> reasons = [.. ordered.Select(doubt => Excerpt.Of(doubt.Text)).Union(hold.Reasons)];
        string[] more = reasons.Count > MostReasons ? [$"The draft lists {reasons.Count - MostReasons} more."] : [];
        return hold with { Reasons = [.. reasons.Take(MostReasons), .. more], Keys = DoubtKey.Join([.. hold.Keys ?? [], .. doubts.Select(doubt => doubt.Key)]) };
    }

    private async Task<RunState?> SettleAsync(string runId, Func<RunState, RunState> settle)
    {
        RunState? settled = await ChangeAsync(runId, settle);
        if (settled is not null)
        {
            log.HoldSettled(runId, settled.Hold!.Status.ToString());
        }

        return settled;
    }

    /// <summary>Null where somebody else has settled it first. A write whose answer was lost is known by its time.</summary>
    private async Task<RunState?> ChangeAsync(string runId, Func<RunState, RunState> change)
    {
        Hold? made = null;
        RunState run = await runs.UpdateAsync(runId, stored =>
        {
            RunState next = stored.IsHeld() ? change(stored) : stored;
            made = stored.IsHeld() ? next.Hold : made;
            return next;
        });
        return made is not null && (run.Hold!.Status, run.Hold.Settled) == (made.Status, made.Settled) ? run : null;
    }
}
