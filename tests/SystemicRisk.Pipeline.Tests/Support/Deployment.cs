using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using SystemicRisk.Cli.Serve;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Tests.Support;

/// <summary>All of <c>serve</c> in the test's own process, on its own Azurite and SMTP server.</summary>
internal sealed class Deployment : IAsyncDisposable
{
    public const string Analyst = "analyst@example.org";
    public const string Operator = "operator@example.org";

    private readonly LocalStorage _storage;
    private readonly WebApplication _app;

    private Deployment(LocalStorage storage, Dictionary<string, string?>? changes, bool blobEvents, ILocalDisk? disk)
    {
        _storage = storage;
        Storage = new StorageFaults().Open(storage.ConnectionString);
        IConfiguration configuration = new ConfigurationBuilder()
            .AddInMemoryCollection(Settings(Mail.Port))
            .AddInMemoryCollection([new(StorageAccount.Connection, storage.ConnectionString), new("Logging:LogLevel:SystemicRisk", "None")])
            .AddInMemoryCollection(changes)
            .Build();
        WebApplicationBuilder builder = ServeApp.Configure(configuration, port: 0);
        builder.Services.AddSingleton(Faults.Open(storage.ConnectionString));
        if (disk is not null)
        {
            builder.Services.AddSingleton(disk).AddHostedService<DiskWatch>();
        }

        if (!blobEvents)
        {
            builder.Services.Remove(builder.Services.Single(service => service.ImplementationType == typeof(BlobListener)));
        }

        _app = ServeApp.Build(builder, new(ApiClient.Key), new(ApiClient.ReadKey));
    }

    public MailServer Mail { get; } = new();

    public StorageFaults Faults { get; } = new();

    /// <summary>The test's own way into storage, which meets no faults.</summary>
    public StorageAccount Storage { get; }

    public ApiClient Api { get; private set; } = null!;

    /// <summary>Short waits, one list, one operator, and no quarter ever overdue.</summary>
    public static Dictionary<string, string?> Settings(int smtpPort) => new()
    {
        ["SystemicRisk:QuietPeriodSeconds"] = "0.5",
        ["SystemicRisk:RetrySeconds"] = "0.1",
        ["SystemicRisk:OverdueDays"] = "36500",
        ["SystemicRisk:From"] = "Risk <risk@example.org>",
        ["SystemicRisk:Operators"] = Operator,
        ["SystemicRisk:Lists:analysts:To"] = Analyst,
        ["SystemicRisk:Smtp:Host"] = "127.0.0.1",
        ["SystemicRisk:Smtp:Port"] = $"{smtpPort}",
        ["Serve:PollSeconds"] = "0.3",
    };

    public static async Task<Deployment> StartAsync(Dictionary<string, string?>? changes = null, bool mailIsUp = true, bool blobEvents = true, ILocalDisk? disk = null)
    {
        var deployment = new Deployment(await LocalStorage.StartAsync(), changes, blobEvents, disk);
        if (mailIsUp)
        {
            deployment.Mail.Start();
        }

        await Task.Run(() => deployment._app.StartAsync());
        deployment.Api = new(deployment._app.Urls.Single());
        return deployment;
    }

    public T Get<T>()
        where T : notnull => _app.Services.GetRequiredService<T>();

    /// <summary>Puts files straight into the container, as Storage Explorer would.</summary>
    public async Task UploadAsync(params IEnumerable<Sample> files)
    {
        foreach (Sample file in files)
        {
            await Storage.Drops.GetBlobClient(file.Name).UploadAsync(new BinaryData(file.Bytes), overwrite: true);
        }
    }

    /// <summary>Waits until every drop has been read and every orchestration has ended, so that a test can say what did not happen.</summary>
    public async Task SettleAsync()
    {
        await Api.DropsAsync();
        await Eventually.TrueAsync("the orchestrations to end", async () =>
            (await Get<DurableEngine>().Service.GetOrchestrationStateAsync()).All(state => state.OrchestrationStatus == DurableTask.Core.OrchestrationStatus.Completed));
    }

    public async ValueTask DisposeAsync()
    {
        Api.Dispose();
        await _app.StopAsync();
        await _app.DisposeAsync();
        await Mail.DisposeAsync();
        await _storage.DisposeAsync();
    }
}
