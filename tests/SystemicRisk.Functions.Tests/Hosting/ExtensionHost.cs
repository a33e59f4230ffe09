using System.Net;
using System.Net.Http.Json;
using Azure.Storage.Blobs;
using Microsoft.Azure.WebJobs;
using Microsoft.Azure.WebJobs.Extensions.DurableTask;
using Microsoft.Azure.WebJobs.Host.Config;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace SystemicRisk.Functions.Tests;

/// <summary>
/// The library beneath the Functions host, with Microsoft's Durable and blob extensions and the app's <c>host.json</c>, driving the
/// published worker. Queues, history, timers, retries and the webhook for blob events are theirs.
/// </summary>
internal sealed class ExtensionHost : IAsyncDisposable, IWebHookProvider, ITypeLocator
{
    private const string Section = "AzureWebJobs";

    private readonly List<IExtensionConfigProvider> _webhooks = [];
    private readonly string _storage;
    private readonly IHost _host;

    private ExtensionHost(string storage, Dictionary<string, string> settings)
    {
        _storage = storage;
        Channel = new(new Dictionary<string, string>(settings) { ["AzureWebJobsStorage"] = storage });
        var hostJson = new ConfigurationBuilder().AddJsonFile(Path.Combine(PublishedApp.Folder, "host.json")).Build();
        _host = new HostBuilder()
            .ConfigureWebJobs(jobs => jobs.AddAzureStorageCoreServices().AddAzureStorageBlobs().AddDurableTask())
            .ConfigureAppConfiguration(configuration => configuration
                .AddInMemoryCollection(hostJson.AsEnumerable().Select(setting => KeyValuePair.Create($"{Section}:{setting.Key}", setting.Value)))
                .AddInMemoryCollection(new Dictionary<string, string?>
                {
                    ["AzureWebJobsStorage"] = storage,
                    ["FUNCTIONS_WORKER_RUNTIME"] = "dotnet-isolated",
                    [$"{Section}:extensions:durableTask:storageProvider:maxQueuePollingInterval"] = "00:00:00.3",

                    // Where this is set, the extension takes the machine for Azure's and prints its every step.
                    ["CONTAINER_NAME"] = "",
                }))
            .ConfigureServices(services => services
                .AddSingleton<IWorkerCalls>(Channel)
                .AddSingleton<IWebHookProvider>(this)
                .AddSingleton<ITypeLocator>(this))
            .Build();
    }

    public WorkerChannel Channel { get; }

    /// <param name="storage">A connection string.</param>
    /// <param name="settings">The worker's further environment.</param>
    public static async Task<ExtensionHost> StartAsync(string storage, Dictionary<string, string> settings)
    {
        var host = new ExtensionHost(storage, settings);
        await host.Channel.WorkerAsync();
        await host._host.StartAsync();
        await host._host.Services.GetRequiredService<IJobHost>().CallAsync(nameof(global::Host.Functions.Connect));
        return host;
    }

    /// <summary>Puts a file straight into the container, and posts its event as Event Grid does.</summary>
    public async Task DropAsync(string name, Stream content)
    {
        var blob = new BlobClient(_storage, "drops", name);
        await blob.UploadAsync(content, overwrite: true);

        // Azurite has the account in its path, where Azure has it in the host's name.
        string url = $"https://{blob.AccountName}.blob.core.windows.net/drops/{name}";
        using var post = new HttpRequestMessage(HttpMethod.Post, "http://localhost/runtime/webhooks/blobs?functionName=Host.Functions.DropArrived")
        {
            Headers = { { "aeg-event-type", "Notification" } },
            Content = JsonContent.Create(new[] { new { id = Guid.NewGuid(), eventType = "Microsoft.Storage.BlobCreated", data = new { api = "PutBlob", blobType = "BlockBlob", url } } }),
        };
        var webhook = (IAsyncConverter<HttpRequestMessage, HttpResponseMessage>)_webhooks.First(extension => extension is not DurableTaskExtension);
        using HttpResponseMessage answer = await webhook.ConvertAsync(post, CancellationToken.None);
        if (answer.StatusCode != HttpStatusCode.Accepted)
        {
            throw new InvalidOperationException($"The event of {name} was answered with {answer.StatusCode}.");
        }
    }

    public Uri GetUrl(IExtensionConfigProvider extension)
    {
        _webhooks.Add(extension);
        return new("http://localhost/runtime/webhooks/extension");
    }

    public IReadOnlyList<Type> GetTypes() => [typeof(global::Host.Functions)];

    public async ValueTask DisposeAsync()
    {
        await _host.StopAsync();
        _host.Dispose();
        await Channel.DisposeAsync();
    }
}
