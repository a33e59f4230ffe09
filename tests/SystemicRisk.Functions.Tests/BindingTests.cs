using System.Reflection;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using SystemicRisk.Pipeline;
using SystemicRisk.Pipeline.Http;
using SystemicRisk.Pipeline.Orchestration;

namespace SystemicRisk.Functions.Tests;

public class BindingTests
{
    [Fact]
    public void Each_route_is_a_function_and_only_health_and_the_consoles_files_are_anonymous()
    {
        IConfiguration configuration = new ConfigurationBuilder().AddInMemoryCollection([new("AzureWebJobsStorage", "UseDevelopmentStorage=true")]).Build();
        using ServiceProvider services = new ServiceCollection().AddLogging().AddPipeline(configuration).BuildServiceProvider();

        Assert.Equal(
            services.GetRequiredService<Api>().Operations
                .Select(route => $"{route.Name} {route.Method} {route.Route} {(route.Name is "Health" or "GetConsole" or "GetConsoleFile" ? "Anonymous" : "Function")}").Order(),
            PublishedApp.With("httpTrigger")
                .Select(http => $"{http.Name} {$"{http.Binding["methods"]!.AsArray().Single()}".ToUpperInvariant()} {http.Binding["route"]} {http.Binding["authLevel"]}").Order());
    }

    [Theory]
    [InlineData("orchestrationTrigger", typeof(Orchestrations))]
    [InlineData("activityTrigger", typeof(Activities))]
    public void Each_orchestration_and_activity_is_a_function(string trigger, Type steps) => Assert.Equal(
        steps.GetMethods(BindingFlags.Public | BindingFlags.Static | BindingFlags.Instance | BindingFlags.DeclaredOnly).Select(method => method.Name).Order(),
        PublishedApp.With(trigger).Select(function => function.Name).Order());

    [Fact]
    public void The_blob_trigger_takes_events_from_event_grid_and_does_not_load_the_file()
    {
        JsonNode trigger = Assert.Single(PublishedApp.With("blobTrigger")).Binding;

        Assert.Equal(
            ("EventGrid", "drops/{name}", "AzureWebJobsStorage", "True"),
            ($"{trigger["source"]}", $"{trigger["path"]}", $"{trigger["connection"]}", $"{trigger["properties"]!["supportsDeferredBinding"]}"));
    }

    /// <summary>The SDK leaves out libraries that it expects the host to have, and a host on .NET 8 has none of version 10.</summary>
    [Fact]
    public void The_hosts_extensions_need_no_library_of_dotnet_10_that_the_package_leaves_out()
    {
        string[] shipped = Directory.GetFiles(Path.Combine(PublishedApp.Folder, ".azurefunctions"), "*.dll");
        IEnumerable<string> missing =
            from library in PublishedApp.Read(".azurefunctions/function.deps.json")["targets"]!.AsObject().Last().Value!.AsObject()
            from file in library.Value!["runtime"]?.AsObject() ?? []
            where !shipped.Any(path => Path.GetFileName(path) == Path.GetFileName(file.Key))
            where library.Key.StartsWith("System.", StringComparison.Ordinal) || library.Key.StartsWith("Microsoft.Extensions.", StringComparison.Ordinal)
            where Version.Parse((string?)file.Value!["assemblyVersion"] ?? "0.0").Major >= 10
            select library.Key;

        Assert.NotEmpty(shipped);
        Assert.Empty(missing);
    }

    [Fact]
    public void The_package_holds_the_hosts_extensions_and_runs_one_activity_at_a_time()
    {
        Assert.Superset(
            new HashSet<string> { "DurableTask", "AzureStorageBlobs" },
            PublishedApp.Read("extensions.json")["extensions"]!.AsArray().Select(extension => (string)extension!["name"]!).ToHashSet());
        Assert.Equal(1, (int)PublishedApp.Read("host.json")["extensions"]!["durableTask"]!["maxConcurrentActivityFunctions"]!);
        Assert.Single(PublishedApp.With("timerTrigger"));
    }
}
