using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Http;

/// <summary>What every answer that names a run says of it.</summary>
internal sealed class RunSummaries(Registrar registrar)
{
    public static object Of(RunState run, Standing standing, IReadOnlyList<Delivery> deliveries) => new
    {
        run.Id,
        run.Quarter,
        run.Status,
        standing,
        reason = standing switch
        {
            Standing.Waiting => run.Waiting,
            Standing.NotDelivered => run.Stop?.Text ?? "None of its messages arrived.",
            Standing.Unchanged => run.MailNote,
            _ => null,
        },
        run.Trigger,
        run.Kind,
        run.Label,
        run.Differences,
        run.Created,
        run.Finished,
        run.Error,
        hold = run.Hold is { } hold ? new { hold.Status, hold.Since, hold.Reasons, hold.Settled, hold.Note, hold.OvertakenBy } : null,
        published = standing is Standing.Published or Standing.Revised ? run.Delivered : null,
        run.Retraction,
        stuckMail = Stuck(deliveries),
    };

    public async Task<object> OfAsync(RunState run, IReadOnlyList<Delivery>? deliveries = null)
    {
        run = await registrar.CurrentAsync(run);
        return Of(run, await registrar.StandingAsync(run), deliveries ?? []);
    }

    /// <summary>The messages whose last attempt failed and that will be tried again; null where there are none.</summary>
    private static object? Stuck(IEnumerable<Delivery> deliveries) =>
        deliveries.Where(delivery => !delivery.IsFinal() && delivery.Detail is not null).ToList() is [var first, ..] stuck
            ? new { messages = stuck.Count, cause = first.Detail }
            : null;
}
