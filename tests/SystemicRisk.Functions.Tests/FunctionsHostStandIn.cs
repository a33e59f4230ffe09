using System.Text.Json;
using System.Text.Json.Nodes;

namespace SystemicRisk.Functions.Tests;

/// <summary>Does to the worker what the Functions host does: initializes it, indexes and loads its functions, and invokes them.</summary>
internal sealed class FunctionsHostStandIn : IAsyncDisposable
{
    private readonly HttpClient _proxy = new();

    public FunctionsHostStandIn()
    {
        Durable = new(this);
        Worker = new(Durable.MapClientService);
    }

    public WorkerProcess Worker { get; }

    public DurableExtensionStandIn Durable { get; }

    /// <summary>The metadata that the worker gave for each function, by name.</summary>
    public Dictionary<string, JsonNode> Functions { get; } = [];

    public HashSet<string> Invoked { get; } = [];

    public async Task StartAsync(Dictionary<string, string> settings)
    {
        await Worker.StartAsync(settings);
        JsonNode initialized = await Worker.AskAsync(
            "workerInitRequest", new() { ["hostVersion"] = "4.0.0", ["functionAppDirectory"] = PublishedApp.Folder }, "workerInitResponse");
        _proxy.BaseAddress = new((string)initialized["capabilities"]!["HttpUri"]!);
        Assert.True(_proxy.BaseAddress.IsLoopback);

        JsonNode indexed = await Worker.AskAsync(
            "functionsMetadataRequest", new() { ["functionAppDirectory"] = PublishedApp.Folder }, "functionMetadataResponse");
        foreach (JsonNode? function in indexed["functionMetadataResults"]!.AsArray())
        {
            await Worker.AskAsync(
                "functionLoadRequest",
                new() { ["functionId"] = (string)function!["functionId"]!, ["metadata"] = function.DeepClone() },
                "functionLoadResponse");
            Functions.Add((string)function["name"]!, function);
        }
    }

    /// <summary>Invokes a function with its trigger's data, and returns its return value. Both are the protocol's TypedData.</summary>
    public async Task<JsonNode?> InvokeAsync(string name, JsonObject trigger, string? invocationId = null)
    {
        Invoked.Add(name);
        var inputs = new JsonArray();
        foreach (JsonNode binding in Functions[name]["rawBindings"]!.AsArray().Select(raw => JsonNode.Parse((string)raw!)!))
        {
            if ((string?)binding["direction"] == "In")
            {
                JsonNode data = (string?)binding["type"] == "durableClient" ? DurableClientData() : trigger.DeepClone();
                inputs.Add(new JsonObject { ["name"] = (string?)binding["name"], ["data"] = data });
            }
        }

        var request = new JsonObject
        {
            ["invocationId"] = invocationId ?? Guid.NewGuid().ToString(),
            ["functionId"] = (string?)Functions[name]["functionId"],
            ["inputData"] = inputs,
            ["traceContext"] = new JsonObject(),
        };
        return (await Worker.AskAsync("invocationRequest", request, "invocationResponse"))["returnValue"];
    }

    /// <summary>The host forwards an HTTP request to the worker's own server, and announces it over gRPC under the same id.</summary>
    public async Task<HttpResponseMessage> SendAsync(string name, HttpMethod method, string path, HttpContent? content = null)
    {
        string invocationId = Guid.NewGuid().ToString();
        using var request = new HttpRequestMessage(method, path) { Content = content, Headers = { { "x-ms-invocation-id", invocationId } } };
        Task<HttpResponseMessage> response = _proxy.SendAsync(request);
        await InvokeAsync(name, new() { ["http"] = new JsonObject() }, invocationId);
        HttpResponseMessage answer = await response;
        Assert.True((int)answer.StatusCode < 500, string.Join('\n', Worker.Log));
        return answer;
    }

    public async ValueTask DisposeAsync()
    {
        _proxy.Dispose();
        await Worker.DisposeAsync();
    }

    private JsonObject DurableClientData() => new()
    {
        ["string"] = JsonSerializer.Serialize(new
        {
            rpcBaseUrl = Worker.Address,
            httpBaseUrl = Worker.Address,
            taskHubName = "hub",
            connectionName = "Storage",
            maxGrpcMessageSizeInBytes = 4 << 20,
        }),
    };
}
