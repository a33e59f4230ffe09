using System.CommandLine;
using System.Globalization;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using SystemicRisk.Cli.Commands;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Cli.Serve;

/// <summary><c>sysrisk serve</c>: the whole pipeline on this machine, until it is stopped.</summary>
internal static class ServeCommand
{
    public const string KeyVariable = "SYSRISK_KEY", ReadKeyVariable = "SYSRISK_READ_KEY";

    /// <summary>Azurite saves all tables as one JavaScript string, and Node.js allows none above 512 MiB.</summary>
    private const long TableWarningBytes = 300 << 20;

    /// <summary>A run at full size takes about 30 MiB of those.</summary>
    private const string RunsInOwnTables = "3";

    public static Command Create()
    {
        var port = Port();
        var data = new Option<string>("--data")
        {
            Description = "The folder for local storage and for serve.json.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "sysrisk-data",
        };
        var quiet = new Option<double?>("--quiet-period") { Description = "How long no file may arrive before a run starts. [default: 60]", HelpName = "SECONDS" };
        var settings = new Option<FileInfo>("--settings") { Description = "A JSON file of changes to the default settings.", HelpName = "FILE" }.AcceptExistingOnly();
        var templates = CommonOptions.Templates();

        var command = new Command("serve", "Run the pipeline here: take drops, run each quarter, mail the report, and serve the console and the HTTP API.")
        {
            port, data, quiet, settings, templates,
        };
        command.SetAction(async (line, cancellation) =>
        {
            Dictionary<string, string?> given = new()
            {
                [nameof(PipelineOptions.QuietPeriodSeconds)] = line.GetValue(quiet)?.ToString(CultureInfo.InvariantCulture),
                [nameof(PipelineOptions.Settings)] = line.GetValue(settings) is { } file ? await File.ReadAllTextAsync(file.FullName, cancellation) : null,
                [nameof(PipelineOptions.Templates)] = line.GetValue(templates),
            };
            string folder = Path.GetFullPath(line.GetValue(data)!);
            return await ServeAsync(() => Configure(folder, given), folder, line.GetValue(port), line.InvocationConfiguration, started: null, cancellation);
        });
        return command;
    }

    public static Option<int> Port() => new("--port") { Description = "The port on 127.0.0.1. 0 takes a free one.", DefaultValueFactory = _ => 7071 };

    /// <summary>Serves until it is stopped, and returns the exit code. <paramref name="started"/> is given the API's address and the key.</summary>
    public static async Task<int> ServeAsync(
        Func<ConfigurationManager> configure, string folder, int port, InvocationConfiguration streams, Func<Uri, string, Task>? started, CancellationToken cancellation)
    {
        try
        {
            await RunAsync(configure(), folder, port, streams.Output, started, cancellation);
            return ExitCode.Done;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return ExitCode.Done;
        }
        catch (Exception fault) when (fault is ConfigurationException or ServeException)
        {
            await streams.Error.WriteLineAsync($"error: {fault.Message}");
            return fault is ConfigurationException ? ExitCode.Refused : ExitCode.Failed;
        }
    }

    /// <summary>The command line overrides the environment, which overrides <c>serve.json</c>.</summary>
    private static ConfigurationManager Configure(string folder, Dictionary<string, string?> given)
    {
        var configuration = new ConfigurationManager();
        string file = Path.Combine(folder, "serve.json");
        try
        {
            configuration.AddJsonFile(file, optional: true);
        }
        catch (InvalidDataException fault)
        {
            throw new ConfigurationException($"{file}: {fault.GetBaseException().Message}");
        }

        configuration.AddEnvironmentVariables().AddInMemoryCollection(
            given.Where(option => option.Value is not null).ToDictionary(option => $"{PipelineOptions.Section}:{option.Key}", option => option.Value));
        return configuration;
    }

    private static async Task RunAsync(
        ConfigurationManager configuration, string folder, int port, TextWriter output, Func<Uri, string, Task>? started, CancellationToken cancellation)
    {
        OptionsBinder.RequireRange("--port", port, 0, 65_535);
        string? givenKey = configuration[KeyVariable] is { Length: > 0 } text ? text : null;
        string key = givenKey ?? ApiKey.Generate();
        string? readKey = configuration[ReadKeyVariable] is { Length: > 0 } second ? second : null;
        if (readKey == key)
        {
            throw new ConfigurationException($"{ReadKeyVariable} must differ from {KeyVariable}, or whoever may look could also upload, release and mail.");
        }

        const string RunsInTables = $"{PipelineOptions.Section}:{nameof(PipelineOptions.RunsInTables)}";
        bool hasOwnStorage = string.IsNullOrEmpty(configuration[StorageAccount.Connection]);
        if (hasOwnStorage && configuration[RunsInTables] is null)
        {
            configuration.AddInMemoryCollection([new(RunsInTables, RunsInOwnTables)]);
        }

        // First, so that a wrong setting is refused before anything is installed or started.
        WebApplicationBuilder builder = ServeApp.Configure(configuration, port);

        string storage = Path.Combine(folder, "storage");
        await using Azurite? azurite = hasOwnStorage ? await Azurite.StartAsync(storage, output.WriteLine, cancellation) : null;
        if (azurite is not null)
        {
            configuration.AddInMemoryCollection([new(StorageAccount.Connection, azurite.ConnectionString)]);
            builder.Services.AddSingleton<ILocalDisk>(azurite).AddHostedService<DiskWatch>();
            await output.WriteLineAsync($"Storage:   Azurite in {storage}");
        }

        await using WebApplication app = ServeApp.Build(builder, new(key), readKey is null ? null : new(readKey));
        await StartAsync(app, port, cancellation);
        await (started?.Invoke(new($"{app.Urls.Single()}/api/"), key) ?? Task.CompletedTask);
        await output.WriteLineAsync($"Console:   {app.Urls.Single()}/api/console");
        await output.WriteLineAsync(givenKey is null ? $"Key:       {key}  (set {KeyVariable} to choose your own)" : $"Key:       from {KeyVariable}");
        await output.WriteLineAsync($"Listening: {app.Urls.Single()}/api  (Ctrl+C stops)");
        await WatchAsync(app, azurite, output, cancellation);
        await (azurite?.StopAsync() ?? Task.CompletedTask);
    }

    private static async Task StartAsync(WebApplication app, int port, CancellationToken cancellation)
    {
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (IOException fault) when (fault.InnerException is Microsoft.AspNetCore.Connections.AddressInUseException)
        {
            throw new ServeException($"Port {port} is in use. Choose another with --port.");
        }
        catch (Exception fault) when (fault is Azure.RequestFailedException or AggregateException or TimeoutException)
        {
            throw new ServeException($"Cannot use the storage account in {StorageAccount.Connection}: {fault.GetBaseException().Message.Split('\n')[0]}");
        }
    }

    /// <summary>Returns when the app has been stopped.</summary>
    private static async Task WatchAsync(WebApplication app, Azurite? azurite, TextWriter output, CancellationToken cancellation)
    {
        Task stopped = app.WaitForShutdownAsync(cancellation);
        while (azurite is not null && !stopped.IsCompleted)
        {
            if (azurite.Exited.IsCompleted)
            {
                app.Lifetime.StopApplication();
                await stopped;
                throw new ServeException($"Azurite has stopped:{Environment.NewLine}{azurite.LastWords}");
            }

            if (azurite.TableBytes > TableWarningBytes)
            {
                await output.WriteLineAsync($"warning: Azurite's tables take {azurite.TableBytes >> 20} MiB, and it cannot save more than 512. Lower RunsInTables.");
            }

            await Task.WhenAny(stopped, azurite.Exited, Task.Delay(TimeSpan.FromMinutes(10), CancellationToken.None));
        }

        await stopped;
    }
}
