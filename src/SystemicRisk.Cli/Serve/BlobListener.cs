using System.Runtime.ExceptionServices;
using Azure.Storage.Blobs;
using Microsoft.Azure.WebJobs;
using Microsoft.Azure.WebJobs.Host;
using Microsoft.Azure.WebJobs.Host.Timers;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SystemicRisk.Pipeline;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Cli.Serve;

/// <summary>
/// Watches the drops container with the WebJobs blob listener, which is the one the Functions host uses. Left to itself
/// that ends the process when storage is out of reach, and counts on Azure for a restart. Here it is started anew.
/// </summary>
internal sealed partial class BlobListener(IConfiguration configuration, Triggers triggers, IOrchestrationClient client, ILoggerFactory logging)
    : BackgroundService
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(5);

    /// <summary>One process at a time scans the container. This is the shortest lease there is.</summary>
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(15);

    private readonly ILogger _log = logging.CreateLogger<BlobListener>();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            var faults = new FaultHandler();
            IHost host = Build(faults);
            try
            {
                await host.StartAsync(stoppingToken);
                (await faults.First.WaitAsync(stoppingToken)).Throw();
            }
            catch (Exception fault) when (!stoppingToken.IsCancellationRequested)
            {
                ListenerFailed(_log, fault.GetBaseException().Message);
            }
            finally
            {
                await EndAsync(host).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            await Task.Delay(Pause, stoppingToken);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The blob listener stopped and will be started again: {Cause}")]
    private static partial void ListenerFailed(ILogger log, string cause);

    /// <summary>Both steps can throw for a listener that has failed.</summary>
    private static async Task EndAsync(IHost host)
    {
        using (host)
        {
            await host.StopAsync();
        }
    }

    private IHost Build(FaultHandler faults) => new HostBuilder()
        .ConfigureAppConfiguration(settings => settings.AddInMemoryCollection([new(StorageAccount.Connection, configuration[StorageAccount.Connection])]))
        .ConfigureWebJobs(jobs => jobs.UseHostId("sysrisk-serve").AddAzureStorageCoreServices().AddAzureStorageBlobs())
        .ConfigureServices(services => services
            .AddSingleton(logging)
            .AddSingleton(triggers)
            .AddSingleton(client)
            .AddSingleton<IWebJobsExceptionHandler>(faults)
            .AddSingleton<ITypeLocator, JobLocator>()
            .AddSingleton<IHostLifetime, OwnedLifetime>()
            .Configure<SingletonOptions>(singleton => singleton.ListenerLockPeriod = singleton.ListenerLockRecoveryPollingInterval = Lease))
        .Build();

    internal sealed class Jobs(Triggers triggers, IOrchestrationClient client)
    {
        public Task DropArrived([BlobTrigger(StorageAccount.DropsContainer + "/{name}")] BlobClient blob) =>
            triggers.DropArrivedAsync(blob.Name, client);
    }

    private sealed class FaultHandler : IWebJobsExceptionHandler
    {
        private readonly TaskCompletionSource<ExceptionDispatchInfo> _first = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task<ExceptionDispatchInfo> First => _first.Task;

        public Task OnTimeoutExceptionAsync(ExceptionDispatchInfo exceptionInfo, TimeSpan timeoutGracePeriod) => OnUnhandledExceptionAsync(exceptionInfo);

        public Task OnUnhandledExceptionAsync(ExceptionDispatchInfo exceptionInfo)
        {
            _first.TrySetResult(exceptionInfo);
            return Task.CompletedTask;
        }
    }

    private sealed class JobLocator : ITypeLocator
    {
        public IReadOnlyList<Type> GetTypes() => [typeof(Jobs)];
    }

    /// <summary>Leaves Ctrl+C to the outer host.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
