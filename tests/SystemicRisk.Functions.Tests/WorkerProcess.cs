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

/// <summary>
/// The published worker's real process, and the host's end of its gRPC stream. Messages are handled as JSON, through
/// the descriptors in the worker's own assembly.
/// </summary>
internal sealed class WorkerProcess : IAsyncDisposable
{
    private static readonly string Folder = PublishedApp.Folder;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private static readonly MessageDescriptor StreamingMessage = (MessageDescriptor)Assembly
        .LoadFrom(Path.Combine(Folder, "Microsoft.Azure.Functions.Worker.Grpc.dll"))
        .GetType("Microsoft.Azure.Functions.Worker.Grpc.Messages.StreamingMessage", throwOnError: true)!
        .GetProperty("Descriptor")!.GetValue(null)!;

    private readonly Channel<JsonObject> _toWorker = Channel.CreateUnbounded<JsonObject>();
    private readonly Channel<JsonObject> _fromWorker = Channel.CreateUnbounded<JsonObject>();
    private readonly WebApplication _server;
    private Process? _process;

    public WorkerProcess(Action<WebApplication> mapOtherServices)
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.Limits.MinRequestBodyDataRate = null;
            kestrel.Listen(IPAddress.Loopback, 0, listener => listener.Protocols = HttpProtocols.Http2);
        });
        _server = builder.Build();
        _server.Use((context, next) =>
        {
            context.Response.ContentType = "application/grpc";
            context.Response.AppendTrailer("grpc-status", "0");
            return next(context);
        });
        _server.MapPost("/AzureFunctionsRpcMessages.FunctionRpc/EventStream", EventStreamAsync);
        mapOtherServices(_server);
    }

    public string Address => _server.Urls.Single();

    /// <summary>What the worker logged to the host or printed.</summary>
    public ConcurrentQueue<string> Log { get; } = [];

    public async Task StartAsync(Dictionary<string, string> settings)
    {
        await _server.StartAsync();
        var start = new ProcessStartInfo("dotnet")
        {
            ArgumentList =
            {
                Path.Combine(Folder, "SystemicRisk.Functions.dll"),
                "--functions-uri", Address,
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
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => Log.Enqueue(line.Data ?? "");
        _process.ErrorDataReceived += (_, line) => Log.Enqueue(line.Data ?? "");
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        await ReceiveAsync("startStream");
    }

    /// <summary>Sends a request and returns the worker's answer, which must report success.</summary>
    public async Task<JsonNode> AskAsync(string request, JsonObject content, string response)
    {
        await _toWorker.Writer.WriteAsync(new() { [request] = content });
        JsonNode answer = await ReceiveAsync(response);
        Assert.True((string?)answer["result"]?["status"] == "Success", $"{request} failed: {answer["result"]}");
        return answer;
    }

    public async ValueTask DisposeAsync()
    {
        _process?.Kill();
        _process?.Dispose();
        _toWorker.Writer.Complete();
        await _server.DisposeAsync();
    }

    private async Task<JsonNode> ReceiveAsync(string kind)
    {
        Task<JsonObject> next = _fromWorker.Reader.ReadAsync().AsTask();
        if (await Task.WhenAny(next, _process!.WaitForExitAsync(), Task.Delay(Patience)) != next)
        {
            Assert.Fail($"No {kind} came. The worker said:\n{string.Join('\n', Log)}");
        }

        JsonObject message = await next;
        return message[kind] ?? throw new InvalidOperationException($"Expected {kind}, got {message}.");
    }

    private async Task EventStreamAsync(HttpContext context)
    {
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
            if (message["rpcLog"] is { } entry)
            {
                Log.Enqueue($"{entry["message"]}{entry["exception"]}");
            }
            else
            {
                await _fromWorker.Writer.WriteAsync(message);
            }
        }

        await sending;
    }
}
