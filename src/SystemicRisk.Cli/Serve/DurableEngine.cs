using Azure.Core;
using DurableTask.AzureStorage;
using DurableTask.Core;
using Microsoft.DurableTask.Converters;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Cli.Serve;

/// <summary>The Durable Task Framework on Azure Storage, which is the engine under Durable Functions.</summary>
internal sealed class DurableEngine : IOrchestrationClient, IDisposable
{
    private static readonly OrchestrationStatus[] Unfinished =
        [OrchestrationStatus.Pending, OrchestrationStatus.Running, OrchestrationStatus.ContinuedAsNew, OrchestrationStatus.Suspended];

    private static readonly OrchestrationStatus[] Finished =
        [OrchestrationStatus.Completed, OrchestrationStatus.Failed, OrchestrationStatus.Terminated];

    private readonly TaskHubClient _client;

    public DurableEngine(IConfiguration configuration, IOptions<ServeOptions> options, ILoggerFactory logging)
    {
        var hold = TimeSpan.FromSeconds(options.Value.LockSeconds);
        Service = new AzureStorageOrchestrationService(new()
        {
            StorageAccountClientProvider = Clients(configuration[StorageAccount.Connection]!),
            TaskHubName = "SysriskServe",
            WorkerId = $"{Environment.MachineName}-{Guid.NewGuid():N}",
            PartitionCount = 2,
            MaxConcurrentTaskActivityWorkItems = options.Value.Activities,
            MaxQueuePollingInterval = TimeSpan.FromSeconds(options.Value.PollSeconds),
            ControlQueueVisibilityTimeout = hold,
            WorkItemQueueVisibilityTimeout = hold,
            LeaseInterval = hold,
            LeaseRenewInterval = hold / 5,
            LeaseAcquireInterval = hold / 5,

            // The app lease makes one of several apps passive. Here every process on the account takes a share.
            UseAppLease = false,
            LoggerFactory = logging,
        });
        _client = new TaskHubClient(Service, new InputConverter());
    }

    public AzureStorageOrchestrationService Service { get; }

    public Task StartAsync(string name, string instanceId, object input) =>
        _client.CreateOrchestrationInstanceAsync(name, version: "", instanceId, input, tags: null, Unfinished);

    public async Task<DateTimeOffset?> LastProgressAsync(string instanceId) =>
        await _client.GetOrchestrationStateAsync(instanceId) is { } state && Unfinished.Contains(state.OrchestrationStatus)
            ? DateTime.SpecifyKind(state.LastUpdatedTime, DateTimeKind.Utc)
            : null;

    public Task TerminateAsync(string instanceId, string reason) => Service.ForceTerminateTaskOrchestrationAsync(instanceId, reason);

    public Task PurgeAsync(DateTimeOffset before) => Service.PurgeInstanceHistoryAsync(DateTime.UnixEpoch, before.UtcDateTime, Finished);

    public void Dispose() => Service.Dispose();

    /// <summary>
    /// The queues wait out an outage. If the engine fails to hand an activity's message back, it believes that it still
    /// holds the message and passes it over for as long as the process lives.
    /// </summary>
    private static StorageAccountClientProvider Clients(string connection) => new(
        StorageServiceClientProvider.ForBlob(connection),
        StorageServiceClientProvider.ForQueue(connection, new() { Retry = { Mode = RetryMode.Fixed, Delay = TimeSpan.FromSeconds(2), MaxRetries = int.MaxValue } }),
        StorageServiceClientProvider.ForTable(connection));

    /// <summary>Writes inputs as the orchestrations read them, which is not the framework's own way.</summary>
    private sealed class InputConverter : DurableTask.Core.Serializing.DataConverter
    {
        public override string Serialize(object value) => JsonDataConverter.Default.Serialize(value)!;

        public override string Serialize(object value, bool formatted) => Serialize(value);

        public override object Deserialize(string data, Type objectType) => JsonDataConverter.Default.Deserialize(data, objectType)!;
    }
}
