using Microsoft.Azure.WebJobs;
using Microsoft.Azure.WebJobs.Extensions.DurableTask;
using SystemicRisk.Functions.Tests;

// The Functions host calls each function Host.Functions.NAME, and infra/events.bicep relies on that.
namespace Host;

/// <summary>What the Functions host generates from <c>functions.metadata</c>: for each trigger, a method that hands its data to the worker.</summary>
public sealed class Functions(IWorkerCalls worker)
{
    [FunctionName(nameof(Ingest))]
    public Task<object?> Ingest([OrchestrationTrigger] string history) => worker.OrchestrateAsync(history);

    [FunctionName(nameof(Run))]
    public Task<object?> Run([OrchestrationTrigger] string history) => worker.OrchestrateAsync(history);

    [FunctionName(nameof(Notify))]
    public Task<object?> Notify([OrchestrationTrigger] string history) => worker.OrchestrateAsync(history);

    [FunctionName(nameof(ReadDrop))]
    public Task<object?> ReadDrop([ActivityTrigger] string input) => worker.ActAsync(input);

    [FunctionName(nameof(GiveUpDrop))]
    public Task<object?> GiveUpDrop([ActivityTrigger] string input) => worker.ActAsync(input);

    [FunctionName(nameof(CloseBurst))]
    public Task<object?> CloseBurst([ActivityTrigger] string input) => worker.ActAsync(input);

    [FunctionName(nameof(CountRunsAhead))]
    public Task<object?> CountRunsAhead([ActivityTrigger] string input) => worker.ActAsync(input);

    [FunctionName(nameof(PlanRun))]
    public Task<object?> PlanRun([ActivityTrigger] string input) => worker.ActAsync(input);

    [FunctionName(nameof(ComputeVariant))]
    public Task<object?> ComputeVariant([ActivityTrigger] string input) => worker.ActAsync(input);

    [FunctionName(nameof(PublishRun))]
    public Task<object?> PublishRun([ActivityTrigger] string input) => worker.ActAsync(input);

    [FunctionName(nameof(RecordFailure))]
    public Task<object?> RecordFailure([ActivityTrigger] string input) => worker.ActAsync(input);

    [FunctionName(nameof(ComposeMail))]
    public Task<object?> ComposeMail([ActivityTrigger] string input) => worker.ActAsync(input);

    [FunctionName(nameof(Deliver))]
    public Task<object?> Deliver([ActivityTrigger] string input) => worker.ActAsync(input);

    [FunctionName(nameof(RecordDelivery))]
    public Task<object?> RecordDelivery([ActivityTrigger] string input) => worker.ActAsync(input);

    [FunctionName(nameof(CloseRun))]
    public Task<object?> CloseRun([ActivityTrigger] string input) => worker.ActAsync(input);

    [FunctionName(nameof(ComposeOutcome))]
    public Task<object?> ComposeOutcome([ActivityTrigger] string input) => worker.ActAsync(input);

    [FunctionName(nameof(DropArrived))]
    public Task DropArrived([BlobTrigger("drops/{name}", Source = BlobTriggerSource.EventGrid, Connection = "AzureWebJobsStorage")] ParameterBindingData blob) =>
        worker.BlobArrivedAsync(blob);

    /// <summary>Gives out the Durable extension's address for clients, which every function that starts work is sent.</summary>
    [NoAutomaticTrigger]
    [FunctionName(nameof(Connect))]
    public void Connect([DurableClient] string client) => worker.DurableClient = client;
}
