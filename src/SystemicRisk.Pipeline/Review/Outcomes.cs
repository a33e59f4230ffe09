using Microsoft.Extensions.Logging;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Review;

/// <summary>Closes a run once its mail is dealt with, and sees that the operators hear of a report that did not go out.</summary>
internal sealed class Outcomes(RunStore runs, Registrar registrar, MailStore store, OperatorMail operators, ILogger<Outcomes> log)
{
    /// <summary>It stays open if a release, a resend or a retraction has given it more to do.</summary>
    public async Task CloseAsync(string runId)
    {
        RunState run = await registrar.GetAsync(runId);
        if (run.Closed || (run.Sendings.Count > 0 && (run.HasMailToCompose() || await HasOpenMailAsync(run))))
        {
            return;
        }

        bool reachedNobody = (run with { Closed = true }).StandingOf(isRevised: false) == Standing.NotDelivered;
        Stop? stop = run.Stop ?? (reachedNobody ? await WhyNoneArrivedAsync(run) : null);

        // They have had a notice of failure for the first two, and a retraction is their own doing.
        bool isNews = stop is { Cause: not (Cause.BenchmarkFailed or Cause.NotComposed or Cause.Retracted) };
        await runs.UpdateAsync(runId, stored =>
            stored.Closed || stored.Sendings.Count > run.Sendings.Count ? stored : stored with { Closed = true, Stop = stop, IsOutcomeUntold = isNews });
        if (isNews)
        {
            log.ReportNotDelivered(runId, stop!.Text);
        }
    }

    /// <summary>The notice that the operators are owed, if any, for those who have yet to get it.</summary>
    public async Task<IReadOnlyList<Envelope>> NoticeAsync(string runId)
    {
        // A scenario can be deleted as soon as it is closed.
        if (await runs.FindAsync(runId) is not { IsOutcomeUntold: true, Closed: true, Stop: not null } run)
        {
            return [];
        }

        IReadOnlyList<Envelope> open = await store.OpenAsync(await operators.NotSentAsync(run));
        if (open.Count == 0)
        {
            await runs.UpdateAsync(runId, stored => stored.Sendings.Count == run.Sendings.Count ? stored with { IsOutcomeUntold = false } : stored);
        }

        return open;
    }

    private async Task<bool> HasOpenMailAsync(RunState run) =>
        await run.Mailings!.ToAsyncEnumerable().AnyAsync(async (id, _) => (await store.OpenAsync(await store.GetAsync(id))).Count > 0);

    private async Task<Stop> WhyNoneArrivedAsync(RunState run)
    {
        IEnumerable<string?> causes = (await store.DeliveriesAsync(run.ReportMailings())).OrderByDescending(delivery => delivery.At).Select(delivery => delivery.Detail);
        return new(Cause.NotReceived, Excerpt.Of(string.Join(' ', ["None of its messages arrived.", .. causes.Distinct().Take(3)])));
    }
}
