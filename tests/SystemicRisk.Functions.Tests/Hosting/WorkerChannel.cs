using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Microsoft.Azure.WebJobs;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace SystemicRisk.Functions.Tests;

/// <summary>The part of the Functions host that is not published as a package: it invokes functions in the worker, and replaces a worker that has died.</summary>
internal sealed class WorkerChannel(IReadOnlyDictionary<string, string> settings) : IWorkerCalls, IAsyncDisposable
{
    private readonly SemaphoreSlim _starting = new(1);
    private readonly HttpClient _proxy = new() { Timeout = Timeout.InfiniteTimeSpan };
    private readonly List<WorkerProcess> _workers = [];
    private bool _isClosed;

    public string DurableClient { get; set; } = "";

    /// <summary>What the workers logged or printed.</summary>
    public ConcurrentQueue<string> Log { get; } = [];

    /// <summary>Each call's function, and for an activity its input.</summary>
    public ConcurrentQueue<(string Name, string? Input)> Calls { get; } = [];

    /// <summary>The length of the longest input or result of an activity.</summary>
    public int LongestMessage { get; private set; }

    public int WorkersStarted => _workers.Count;

    public async Task<WorkerProcess> WorkerAsync()
    {
        await _starting.WaitAsync();
        try
        {
            if (!_isClosed && (_workers.Count == 0 || _workers[^1].Exited.IsCompleted))
            {
                _workers.Add(await WorkerProcess.StartAsync(settings, Log));
            }

            return _isClosed ? throw new WorkerProcessExitException("The host is stopping.") : _workers[^1];
        }
        finally
        {
            _starting.Release();
        }
    }

    public async Task<object?> OrchestrateAsync(string history, string name) => (string?)(await InvokeAsync(name, new() { ["string"] = history }))?["string"];

    public async Task<object?> ActAsync(string input, string name)
    {
        string? result = (string?)(await InvokeAsync(name, new() { ["json"] = input }))?["json"];
        LongestMessage = Math.Max(LongestMessage, Math.Max(input.Length, result?.Length ?? 0));
        return result is null ? null : JsonConvert.DeserializeObject<JToken>(result, new JsonSerializerSettings { DateParseHandling = DateParseHandling.None });
    }

    public Task BlobArrivedAsync(ParameterBindingData blob, string name) => InvokeAsync(name, new()
    {
        ["modelBindingData"] = new JsonObject
        {
            ["version"] = blob.Version,
            ["source"] = blob.Source,
            ["contentType"] = blob.ContentType,
            ["content"] = Convert.ToBase64String(blob.Content),
        },
    });

    /// <summary>Invokes a function with its trigger's data, and returns its return value. Both are the protocol's TypedData.</summary>
    public async Task<JsonNode?> InvokeAsync(string name, JsonObject trigger, string? invocationId = null)
    {
        WorkerProcess worker = await WorkerAsync();
        Calls.Enqueue((name, (string?)trigger["json"]));
        var inputs =
            from raw in worker.Functions[name]["rawBindings"]!.AsArray()
            let binding = JsonNode.Parse((string)raw!)!
            where (string?)binding["direction"] == "In"
            let data = (string?)binding["type"] == "durableClient" ? new JsonObject { ["string"] = DurableClient } : trigger.DeepClone()
            select new JsonObject { ["name"] = (string?)binding["name"], ["data"] = data };
        var request = new JsonObject
        {
            ["invocationId"] = invocationId ?? Guid.NewGuid().ToString(),
            ["functionId"] = (string?)worker.Functions[name]["functionId"],
            ["inputData"] = new JsonArray([.. inputs]),
            ["traceContext"] = new JsonObject(),
        };
        return (await worker.AskAsync("invocationRequest", request, "invocationResponse"))["returnValue"];
    }

    /// <summary>The host forwards an HTTP request to the worker's own server, and announces it over gRPC under the same id.</summary>
    public async Task<HttpResponseMessage> SendAsync(string name, HttpMethod method, string path, HttpContent? content = null)
    {
        string invocationId = Guid.NewGuid().ToString();
        var address = new Uri((await WorkerAsync()).HttpAddress, $"/api/{path}");
        using var request = new HttpRequestMessage(method, address) { Content = content, Headers = { { "x-ms-invocation-id", invocationId } } };
        Task<HttpResponseMessage> response = _proxy.SendAsync(request);
        await InvokeAsync(name, new() { ["http"] = new JsonObject() }, invocationId);
        return await response;
    }

    /// <summary>The body of an answer that must be a success.</summary>
    public async Task<string> TextAsync(string name, string path)
    {
        using HttpResponseMessage answer = await GetAsync(name, path, attempts: 3);
        string text = System.Text.Encoding.UTF8.GetString(await answer.Content.ReadAsByteArrayAsync());
        return answer.IsSuccessStatusCode ? text : throw new InvalidOperationException($"{path}: {answer.StatusCode} {text}\n{string.Join('\n', Log.TakeLast(10))}");
    }

    public async Task<JsonNode> JsonAsync(string name, string path) => JsonNode.Parse(await TextAsync(name, path))!;

    public async ValueTask DisposeAsync()
    {
        await _starting.WaitAsync();
        _isClosed = true;
        _starting.Release();
        _proxy.Dispose();
        foreach (WorkerProcess worker in _workers)
        {
            await worker.DisposeAsync();
        }
    }

    /// <summary>The SDK gives a request five seconds to meet its announcement, which a worker that has just started on a busy machine can miss.</summary>
    private async Task<HttpResponseMessage> GetAsync(string name, string path, int attempts)
    {
        try
        {
            return await SendAsync(name, HttpMethod.Get, path);
        }
        catch (InvalidOperationException fault) when (attempts > 1 && fault.Message.Contains("Timed out waiting for", StringComparison.Ordinal))
        {
            return await GetAsync(name, path, attempts - 1);
        }
    }
}
