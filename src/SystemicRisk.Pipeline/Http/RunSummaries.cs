using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Http;

/// <summary>What every answer that names a run says of it.</summary>
internal sealed class RunSummaries(Registrar registrar)
{
    public static RunSummaryAnswer Of(RunState run, Standing standing, IReadOnlyList<Delivery> deliveries) => new(run.Id, run.Quarter, run.Status, standing, run.Trigger, run.Created)
    {
        Reason = standing switch
        {
            Standing.Waiting => run.Waiting,
            Standing.NotDelivered => run.Stop?.Text ?? "None of its messages arrived.",
            Standing.Unchanged => run.MailNote,
            _ => null,
        },
        HasFigures = run.HasFigures(),
        Kind = run.Kind,
        Label = run.Label,
        Differences = run.Differences,
        Finished = run.Finished,
        Error = run.Error,
        Hold = run.Hold is { } hold ? new(hold.Status, hold.Since, hold.Reasons, hold.Settled, hold.Note, hold.OvertakenBy) : null,
        Published = standing is Standing.Published or Standing.Revised ? run.Delivered : null,
        Retraction = run.Retraction,
        StuckMail = Stuck(deliveries),
        Marks = StandingRules.MarksOf(run, standing),
        Actions = StandingRules.ActionsOn(run, standing),
    };

    public async Task<RunSummaryAnswer> OfAsync(RunState run, IReadOnlyList<Delivery>? deliveries = null)
    {
        run = await registrar.CurrentAsync(run);
        return Of(run, await registrar.StandingAsync(run), deliveries ?? []);
    }

    /// <summary>The messages whose last attempt failed and that will be tried again; null where there are none.</summary>
    private static StuckMailAnswer? Stuck(IEnumerable<Delivery> deliveries) =>
        deliveries.Where(delivery => !delivery.IsFinal() && delivery.Detail is not null).ToList() is [var first, ..] stuck
            ? new(stuck.Count, first.Detail!)
            : null;
}
