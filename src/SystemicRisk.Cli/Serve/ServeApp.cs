using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SystemicRisk.Pipeline;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Http;
using SystemicRisk.Pipeline.Orchestration;

namespace SystemicRisk.Cli.Serve;

/// <summary>The pipeline in one process: the API on loopback, the engine, the blob listener and the timer.</summary>
internal static class ServeApp
{
    /// <summary>Checks the configuration and registers the services. It does not need storage yet.</summary>
    public static WebApplicationBuilder Configure(IConfiguration configuration, int port)
    {
        // The empty builder reads no ASPNETCORE_ variables, so nothing in the environment can widen the binding.
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port));
        builder.Configuration.AddConfiguration(configuration);
        AddLogging(builder.Logging, configuration);

        ServeOptions options = OptionsBinder.Bind<ServeOptions>(configuration, ServeOptions.Section);
        options.Check();
        Dictionary<string, string?> defaults = port == 0 ? [] : new() { ["SystemicRisk:ConsoleUrl"] = $"http://127.0.0.1:{port}/api/console" };
        builder.Services
            .AddRoutingCore()
            .AddPipeline(new ConfigurationBuilder().AddInMemoryCollection(defaults).AddConfiguration(configuration).Build())
            .AddSingleton(Microsoft.Extensions.Options.Options.Create(options))
            .AddSingleton<DurableEngine>()
            .AddSingleton<IOrchestrationClient>(services => services.GetRequiredService<DurableEngine>())
            .AddHostedService<DurableWorker>()
            .AddHostedService<BlobListener>()
            .AddHostedService<SweepTimer>()
            .AddHostedService<FetchLoop>()
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(10));
        return builder;
    }

    public static WebApplication Build(WebApplicationBuilder builder, ApiKey key, ApiKey? readKey = null)
    {
        WebApplication app = builder.Build();
        MapApi(app, key, readKey);
        return app;
    }

    private static void AddLogging(ILoggingBuilder logging, IConfiguration configuration) => logging
        .AddSimpleConsole(console =>
        {
            console.SingleLine = true;
            console.UseUtcTimestamp = true;
            console.TimestampFormat = "yyyy-MM-dd HH:mm:ss ";
        })
        .SetMinimumLevel(LogLevel.Error)
        .AddFilter("SystemicRisk", LogLevel.Information)

        // The sweep's line is a heartbeat for Azure's alert, and here would drown the rest.
        .AddFilter("SystemicRisk.Pipeline.Sweeper", LogLevel.Warning)

        // A failure to start is reported by the command, in a sentence.
        .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
        .AddConfiguration(configuration.GetSection("Logging"));

    private static void MapApi(WebApplication app, ApiKey key, ApiKey? readKey)
    {
        app.UseStatusCodePages(page => Results.Problem(statusCode: page.HttpContext.Response.StatusCode).ExecuteAsync(page.HttpContext));
        app.UseRouting();
        app.Use((context, next) => Refusal(context, key, readKey)?.ExecuteAsync(context) ?? next(context));

        RequestDelegate toConsole = context => Results.LocalRedirect("/api/console").ExecuteAsync(context);
        app.MapGet("/", toConsole).WithMetadata(new Operation("Root", "GET", "", NeedsKey: false));

        var api = app.Services.GetRequiredService<Api>();
        var client = app.Services.GetRequiredService<IOrchestrationClient>();
        foreach (Operation operation in api.Operations)
        {
            RequestDelegate handle = async context => await (await api.HandleAsync(operation.Name, context.Request, client)).ExecuteAsync(context);
            app.MapMethods($"/api/{operation.Route}", [operation.Method], handle).WithMetadata(operation);
        }
    }

    /// <summary>Null where the request may go on. The read-only key opens every GET, as none of those changes anything.</summary>
    private static IResult? Refusal(HttpContext context, ApiKey key, ApiKey? readKey)
    {
        string presented = context.Request.Headers[ApiKey.Header].ToString();
        if (context.GetEndpoint()?.Metadata.GetMetadata<Operation>() is { NeedsKey: false } || key.Matches(presented))
        {
            return null;
        }

        if (readKey?.Matches(presented) != true)
        {
            return Results.Problem($"Send the key in the {ApiKey.Header} header.", statusCode: StatusCodes.Status401Unauthorized);
        }

        return HttpMethods.IsGet(context.Request.Method) ? null : Results.Problem("This key is read-only.", statusCode: StatusCodes.Status403Forbidden);
    }
}
