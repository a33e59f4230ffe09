using Microsoft.Extensions.Logging;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Orchestration;

/// <summary>
/// The steps that orchestrations call. Each may run more than once, and at the same time as itself, to the same effect.
/// One throws only for what a retry could mend: a fault of the data is recorded, and the step returns.
/// </summary>
public sealed class Activities
{
    private readonly Intake _intake;
    private readonly Bursts _bursts;
    private readonly RunSteps _steps;
    private readonly Publisher _publisher;
    private readonly Dispatch _dispatch;
    private readonly Outcomes _outcomes;
    private readonly OperatorMail _operators;
    private readonly Deliveries _deliveries;
    private readonly RerunQueue _queue;
    private readonly StepGuard _guard;
    private readonly ILogger _log;

    internal Activities(
        Intake intake, Bursts bursts, RunSteps steps, Publisher publisher, Dispatch dispatch, Outcomes outcomes, OperatorMail operators, Deliveries deliveries,
        RerunQueue queue, StepGuard guard, ILogger log) =>
        (_intake, _bursts, _steps, _publisher, _dispatch, _outcomes, _operators, _deliveries, _queue, _guard, _log) =
        (intake, bursts, steps, publisher, dispatch, outcomes, operators, deliveries, queue, guard, log);

    public async Task<Post> ReadDrop(DropVersion drop)
    {
        try
        {
            return await NoticeAsync(await _guard.RunAsync($"read {drop.Id}", () => _intake.ReadAsync(drop)));
        }
        catch (DeadlyStepException deadly)
        {
            return await NoticeAsync(await _intake.GiveUpAsync(drop, $"it could not be read. {deadly.Message}"));
        }
    }

    public async Task<Post> GiveUpDrop(UnreadableDrop unreadable) =>
        await NoticeAsync(await _intake.GiveUpAsync(unreadable.Drop, $"every attempt to read it failed, the last with: {unreadable.Cause}"));

    public Task<BurstOutcome> CloseBurst(DropVersion drop) => _bursts.CloseAsync(drop.Id);

    public Task<int> CountRunsAhead(RunStep step) => _queue.AheadOfAsync(step.RunId);

    public async Task<Stages> PlanRun(RunStep step)
    {
        Stages stages = Stages.None;
        await FailUnlessTransientAsync("plan", async () => stages = await _steps.PlanAsync(step.RunId), step.RunId);
        return stages;
    }

    public Task ComputeVariant(VariantStep step) => FailUnlessTransientAsync($"{step.Key} {step.Block}", () => _steps.ComputeAsync(step), step.RunId, step.Key);

    public Task PublishRun(RunStep step) => FailUnlessTransientAsync("publish", () => _publisher.PublishAsync(step.RunId), step.RunId);

    public Task RecordFailure(Failure failure) => _steps.FailAsync(failure);

    public async Task<Post> ComposeMail(RunStep step) => await _dispatch.ComposeAsync(step.RunId) is { } envelopes ? new(envelopes) : new([]) { IsWaiting = true };

    public Task<DeliveryOutcome> Deliver(Envelope envelope) => _deliveries.AttemptAsync(envelope);

    public async Task<Post> RecordDelivery(DeliveryOutcome outcome) => Post.Of(await _deliveries.RecordAsync(outcome));

    public Task CloseRun(RunStep step) => _outcomes.CloseAsync(step.RunId);

    public async Task<Post> ComposeOutcome(RunStep step) => new(await _outcomes.NoticeAsync(step.RunId));

    private async Task<Post> NoticeAsync(Drop? drop) => drop is not { Refusal: not null, RefusedBy: null } ? Post.None : Post.Of(await _operators.RefusedAsync(drop));

    private async Task FailUnlessTransientAsync(string step, Func<Task> work, string runId, string? variantKey = null)
    {
        try
        {
            await _guard.RunAsync($"{runId} {step}", work);
        }
        catch (Exception fault) when (!Faults.IsTransient(fault))
        {
            _log.StepFailed(runId, variantKey ?? "the run", fault);
            await _steps.FailAsync(new(runId, (fault is AggregateException several ? several.Flatten().InnerExceptions[0] : fault).Message, variantKey));
        }
    }
}
