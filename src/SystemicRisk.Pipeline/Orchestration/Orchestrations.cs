using Microsoft.DurableTask;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Mail;

namespace SystemicRisk.Pipeline.Orchestration;

/// <summary>
/// The pipeline's control flow, which both hosts run. The engine replays this code from its history, so it may use no
/// clock, storage or configuration except through the context and its input.
/// </summary>
public static class Orchestrations
{
    /// <summary>A rerun hands the engine this many variants at a time, which is all that a drop can find ahead of it.</summary>
    private const int VariantsPerTurn = 12;

    /// <summary>Reads one drop and, if it turns out to be the last of its burst, runs the quarter.</summary>
    public static async Task Ingest(TaskOrchestrationContext context, IngestJob job)
    {
        var activities = new ActivityCalls(context, job.Timing);
        Task refusal = DeliverAsync(activities, await ReadAsync(activities, job.Drop));

        await context.CreateTimer(TimeSpan.FromSeconds(job.Timing.QuietPeriodSeconds), CancellationToken.None);
        var burst = await activities.CallAsync<BurstOutcome>(nameof(Activities.CloseBurst), job.Drop);
        Task run = burst.RunId is { } id
            ? context.CallSubOrchestratorAsync(nameof(Run), new RunJob(id, job.Timing), new SubOrchestrationOptions(instanceId: Launcher.RunInstance(id)))
            : Task.CompletedTask;

        await Task.WhenAll(refusal, DeliverAsync(activities, burst.Post), run);
    }

    /// <summary>Fans out over the catalog, publishes the outputs from what was stored, and mails the report.</summary>
    public static async Task Run(TaskOrchestrationContext context, RunJob job)
    {
        var activities = new ActivityCalls(context, job.Timing);
        var run = new RunStep(job.RunId);
        try
        {
            await AwaitTurnAsync(activities, job);
            var stages = await activities.CallAsync<Stages>(nameof(Activities.PlanRun), run);
            foreach (PlannedVariant[] turn in stages.Variants.SelectMany(stage => stage.Chunk(job.TakesTurns ? VariantsPerTurn : int.MaxValue)))
            {
                await Task.WhenAll(turn.Select(variant => ComputeAsync(activities, job.RunId, variant)));
                await AwaitTurnAsync(activities, job);
            }

            await activities.CallAsync(nameof(Activities.PublishRun), run);
        }
        catch (TaskFailedException failed)
        {
            await activities.CallAsync(nameof(Activities.RecordFailure), new Failure(job.RunId, Cause(failed)));
        }

        await DeliverAsync(activities, await activities.PollAsync<Post>(nameof(Activities.ComposeMail), run, post => post.IsWaiting ? 1 : 0));
        await activities.CallAsync(nameof(Activities.CloseRun), run);
        await DeliverAsync(activities, await activities.CallAsync<Post>(nameof(Activities.ComposeOutcome), run));
    }

    /// <summary>Delivers mail that was composed outside an orchestration.</summary>
    public static Task Notify(TaskOrchestrationContext context, MailJob job) =>
        DeliverAsync(new ActivityCalls(context, job.Timing), new Post(job.Envelopes));

    /// <summary>It pauses a second for each run that is ahead of it.</summary>
    private static Task AwaitTurnAsync(ActivityCalls activities, RunJob job) =>
        job.TakesTurns ? activities.PollAsync<int>(nameof(Activities.CountRunsAhead), new RunStep(job.RunId), ahead => ahead) : Task.CompletedTask;

    /// <summary>A file that stays unread would keep its burst open, and so stop every later report without a word.</summary>
    private static async Task<Post> ReadAsync(ActivityCalls activities, DropVersion drop)
    {
        try
        {
            return await activities.CallAsync<Post>(nameof(Activities.ReadDrop), drop);
        }
        catch (TaskFailedException failed)
        {
            return await activities.CallAsync<Post>(nameof(Activities.GiveUpDrop), new UnreadableDrop(drop, Cause(failed)));
        }
    }

    private static async Task ComputeAsync(ActivityCalls activities, string runId, PlannedVariant variant)
    {
        try
        {
            if (variant.Blocks > 1)
            {
                await Task.WhenAll(Enumerable.Range(0, variant.Blocks)
                    .Select(block => activities.CallAsync(nameof(Activities.ComputeVariant), new VariantStep(runId, variant.Key, variant.Blocks, block))));
            }

            await activities.CallAsync(nameof(Activities.ComputeVariant), new VariantStep(runId, variant.Key, variant.Blocks));
        }
        catch (TaskFailedException failed)
        {
            await activities.CallAsync(nameof(Activities.RecordFailure), new Failure(runId, Cause(failed), variant.Key));
        }
    }

    private static Task DeliverAsync(ActivityCalls activities, Post post) => Task.WhenAll(post.Envelopes.Select(async envelope =>
    {
        DeliveryOutcome outcome;
        try
        {
            outcome = await activities.PollAsync<DeliveryOutcome>(
                nameof(Activities.Deliver), envelope, attempt => attempt.Status == DeliveryStatus.Retrying ? 1 : 0, ActivityCalls.MailPatience);
        }
        catch (TaskFailedException failed)
        {
            outcome = new(envelope, DeliveryStatus.Failed, Cause(failed));
        }

        await DeliverAsync(activities, await activities.CallAsync<Post>(nameof(Activities.RecordDelivery), outcome));
    }));

    private static string Cause(TaskFailedException failed) => Excerpt.Of(failed.FailureDetails.ErrorMessage);
}
