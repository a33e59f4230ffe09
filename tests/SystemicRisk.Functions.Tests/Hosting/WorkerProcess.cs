using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Reflection;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.Logging;

namespace SystemicRisk.Functions.Tests;

/// <summary>The Durable extension knows a dead worker by this name, which is the Functions host's, and then delivers the work again.</summary>
internal sealed class WorkerProcessExitException(string message) : Exception(message);

/// <summary>
/// The published worker's real process, and the host's end of its gRPC stream. Messages are handled as JSON, through
/// the descriptors in the worker's own assembly.
/// </summary>
internal sealed class WorkerProcess : IAsyncDisposable
{
    private static readonly string Folder = PublishedApp.Folder;

    private static readonly MessageDescriptor StreamingMessage = (MessageDescriptor)Assembly
        .LoadFrom(Path.Combine(Folder, "Microsoft.Azure.Functions.Worker.Grpc.dll"))
        .GetType("Microsoft.Azure.Functions.Worker.Grpc.Messages.StreamingMessage", throwOnError: true)!
        .GetProperty("Descriptor")!.GetValue(null)!;

    private readonly Channel<JsonObject> _toWorker = Channel.CreateUnbounded<JsonObject>();

    /// <summary>Invocations overlap, and are told apart by their ids. Other requests are made one at a time.</summary>
    private readonly ConcurrentDictionary<string, TaskCompletionSource<JsonNode>> _awaited = [];

    private readonly ConcurrentQueue<string> _log;
    private readonly WebApplication _server;

    private WorkerProcess(ConcurrentQueue<string> log)
    {
        _log = log;
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            (kestrel.Limits.MinRequestBodyDataRate, kestrel.Limits.MaxRequestBodySize) = (null, null);
            kestrel.Listen(IPAddress.Loopback, 0, listener => listener.Protocols = HttpProtocols.Http2);
        });
        _server = builder.Build();
        _server.MapPost("/AzureFunctionsRpcMessages.FunctionRpc/EventStream", EventStreamAsync);
    }

    public Process Process { get; } = new();

    public Task Exited { get; private set; } = Task.CompletedTask;

    /// <summary>The worker's own web server, to which the host forwards requests.</summary>
    public Uri HttpAddress { get; private set; } = null!;

    /// <summary>The metadata that the worker gave for each function, by name.</summary>
    public Dictionary<string, JsonNode> Functions { get; } = [];

    /// <summary>Starts the worker, initializes it, and has it index and load its functions.</summary>
    /// <param name="settings">Its environment.</param>
    /// <param name="log">Takes what it logs to the host or prints.</param>
    public static async Task<WorkerProcess> StartAsync(IReadOnlyDictionary<string, string> settings, ConcurrentQueue<string> log)
    {
        var worker = new WorkerProcess(log);
        await worker.LaunchAsync(settings);
        JsonNode initialized = await worker.AskAsync("workerInitRequest", new() { ["hostVersion"] = "4.0.0", ["functionAppDirectory"] = Folder }, "workerInitResponse");
        worker.HttpAddress = new((string)initialized["capabilities"]!["HttpUri"]!);
        JsonNode indexed = await worker.AskAsync("functionsMetadataRequest", new() { ["functionAppDirectory"] = Folder }, "functionMetadataResponse");
        foreach (JsonNode? function in indexed["functionMetadataResults"]!.AsArray())
        {
            await worker.AskAsync("functionLoadRequest", new() { ["functionId"] = (string)function!["functionId"]!, ["metadata"] = function.DeepClone() }, "functionLoadResponse");
            worker.Functions.Add((string)function["name"]!, function);
        }

        return worker;
    }

    /// <summary>Sends a request and returns the worker's answer. A failure is thrown in the words of the Functions host, which the Durable extension parses.</summary>
    /// <exception cref="WorkerProcessExitException">The worker died first.</exception>
    public async Task<JsonNode> AskAsync(string request, JsonObject content, string response)
    {
        Task<JsonNode> answered = ReceiveAsync((string?)content["invocationId"] ?? response);
        _toWorker.Writer.TryWrite(new() { [request] = content });
        JsonNode answer = await answered;
        JsonNode? fault = answer["result"]?["exception"];
        return (string?)answer["result"]?["status"] == "Success"
            ? answer
            : throw new InvalidOperationException($"Result: Failure\nException: {fault?["message"]}\nStack: {fault?["stackTrace"]}");
    }

    public async ValueTask DisposeAsync()
    {
        Process.Kill();
        await Exited;
        Process.Dispose();
        _toWorker.Writer.Complete();
        await _server.DisposeAsync();
    }

    private async Task LaunchAsync(IReadOnlyDictionary<string, string> settings)
    {
        await _server.StartAsync();
        Process.StartInfo = new ProcessStartInfo("dotnet")
        {
            ArgumentList =
            {
                Path.Combine(Folder, "SystemicRisk.Functions.dll"),
                "--functions-uri", _server.Urls.Single(),
                "--functions-worker-id", "worker",
                "--functions-request-id", "request",
                "--functions-grpc-max-message-length", "134217728",
            },
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["FUNCTIONS_WORKER_DIRECTORY"] = Folder, ["FUNCTIONS_APPLICATION_DIRECTORY"] = Folder },
        };
        foreach ((string name, string value) in settings)
        {
            Process.StartInfo.Environment[name] = value;
        }

        Process.OutputDataReceived += (_, line) => _log.Enqueue(line.Data ?? "");
        Process.ErrorDataReceived += (_, line) => _log.Enqueue(line.Data ?? "");
        Process.Start();
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
        Exited = Process.WaitForExitAsync();
        await ReceiveAsync("startStream");
    }

    private TaskCompletionSource<JsonNode> Slot(string key) => _awaited.GetOrAdd(key, _ => new(TaskCreationOptions.RunContinuationsAsynchronously));

    private async Task<JsonNode> ReceiveAsync(string key)
    {
        Task<JsonNode> answer = Slot(key).Task;
        await Task.WhenAny(answer, Exited);
        _awaited.TryRemove(key, out _);
        return answer.IsCompleted ? await answer : throw new WorkerProcessExitException($"The worker exited. It last said:\n{string.Join('\n', _log.TakeLast(10))}");
    }

    private async Task EventStreamAsync(HttpContext context)
    {
        context.Response.ContentType = "application/grpc";
        context.Response.AppendTrailer("grpc-status", "0");
        await context.Response.Body.FlushAsync();
        Task sending = Task.Run(async () =>
        {
            await foreach (JsonObject message in _toWorker.Reader.ReadAllAsync())
            {
                await GrpcFrames.WriteAsync(context.Response.Body, JsonParser.Default.Parse(message.ToJsonString(), StreamingMessage));
            }
        });

        while (await GrpcFrames.ReadAsync(context.Request.Body) is { } frame)
        {
            JsonObject message = JsonNode.Parse(JsonFormatter.Default.Format(StreamingMessage.Parser.ParseFrom(frame)))!.AsObject();
            (string kind, JsonNode? content) = message.First(field => field.Value is JsonObject);
            if (kind == "rpcLog")
            {
                _log.Enqueue($"{content!["message"]}{content["exception"]}");
            }
            else
            {
                Slot((string?)content!["invocationId"] ?? kind).TrySetResult(content);
            }
        }

        await sending;
    }
}
