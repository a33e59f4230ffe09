using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using SystemicRisk.Cli.Serve;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Tests.Support;

/// <summary><c>serve</c> in the test's own process, with a storage account and an SMTP server of its own.</summary>
internal abstract class Site : IAsyncDisposable
{
    public const string Analyst = "analyst@example.org";
    public const string Operator = "operator@example.org";

    private LocalStorage _storage = null!;
    private WebApplication _app = null!;

    public MailServer Mail { get; } = new();

    public StorageFaults Faults { get; } = new();

    /// <summary>The test's own way into storage, which meets no faults.</summary>
    public StorageAccount Storage { get; private set; } = null!;

    public string ConnectionString => _storage.ConnectionString;

    public ApiClient Api { get; protected set; } = null!;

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

    public virtual async ValueTask DisposeAsync()
    {
        Api.Dispose();
        await _app.StopAsync();
        await _app.DisposeAsync();
        await Mail.DisposeAsync();
        await _storage.DisposeAsync();
    }

    /// <summary>Returns the address that it listens on.</summary>
    protected async Task<string> OpenAsync(IEnumerable<KeyValuePair<string, string?>> changes, bool mailIsUp, Action<IServiceCollection> adapt)
    {
        _storage = await LocalStorage.StartAsync();
        Storage = new StorageFaults().Open(_storage.ConnectionString);
        var configuration = new ConfigurationManager();
        configuration
            .AddInMemoryCollection(Settings(Mail.Port))
            .AddInMemoryCollection([new(StorageAccount.Connection, _storage.ConnectionString), new("Logging:LogLevel:SystemicRisk", "None")]);
        changes.ToList().ForEach(change => configuration[change.Key] = change.Value);

        WebApplicationBuilder builder = ServeApp.Configure(configuration, port: 0);
        adapt(builder.Services.AddSingleton(Faults.Open(_storage.ConnectionString)));
        _app = ServeApp.Build(builder, new(ApiClient.Key), new(ApiClient.ReadKey));
        if (mailIsUp)
        {
            Mail.Start();
        }

        await Task.Run(() => _app.StartAsync());
        return _app.Urls.Single();
    }
}
