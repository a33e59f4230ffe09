using Microsoft.Azure.Functions.Worker;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Orchestration;

namespace SystemicRisk.Functions;

public sealed class ActivityFunctions(Activities activities)
{
    [Function(nameof(Activities.ReadDrop))]
    public Task<Post> ReadDrop([ActivityTrigger] DropVersion drop) => activities.ReadDrop(drop);

    [Function(nameof(Activities.GiveUpDrop))]
    public Task<Post> GiveUpDrop([ActivityTrigger] UnreadableDrop unreadable) => activities.GiveUpDrop(unreadable);

    [Function(nameof(Activities.CloseBurst))]
    public Task<BurstOutcome> CloseBurst([ActivityTrigger] DropVersion drop) => activities.CloseBurst(drop);

    [Function(nameof(Activities.CountRunsAhead))]
    public Task<int> CountRunsAhead([ActivityTrigger] RunStep step) => activities.CountRunsAhead(step);

    [Function(nameof(Activities.PlanRun))]
    public Task<Stages> PlanRun([ActivityTrigger] RunStep step) => activities.PlanRun(step);

    [Function(nameof(Activities.ComputeVariant))]
    public Task ComputeVariant([ActivityTrigger] VariantStep step) => activities.ComputeVariant(step);

    [Function(nameof(Activities.PublishRun))]
    public Task PublishRun([ActivityTrigger] RunStep step) => activities.PublishRun(step);

    [Function(nameof(Activities.RecordFailure))]
    public Task RecordFailure([ActivityTrigger] Failure failure) => activities.RecordFailure(failure);

    [Function(nameof(Activities.ComposeMail))]
    public Task<Post> ComposeMail([ActivityTrigger] RunStep step) => activities.ComposeMail(step);

    [Function(nameof(Activities.Deliver))]
    public Task<DeliveryOutcome> Deliver([ActivityTrigger] Envelope envelope) => activities.Deliver(envelope);

    [Function(nameof(Activities.RecordDelivery))]
    public Task<Post> RecordDelivery([ActivityTrigger] DeliveryOutcome outcome) => activities.RecordDelivery(outcome);

    [Function(nameof(Activities.CloseRun))]
    public Task CloseRun([ActivityTrigger] RunStep step) => activities.CloseRun(step);

    [Function(nameof(Activities.ComposeOutcome))]
    public Task<Post> ComposeOutcome([ActivityTrigger] RunStep step) => activities.ComposeOutcome(step);
}
