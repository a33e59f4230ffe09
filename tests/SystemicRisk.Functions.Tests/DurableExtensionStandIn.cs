using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.DurableTask.Protobuf;

namespace SystemicRisk.Functions.Tests;

/// <summary>
/// The host's side of Durable Functions, on the path where nothing fails: it takes the worker's requests to start
/// orchestrations, and replays each through the worker until it completes. Timers fire at once.
/// </summary>
internal sealed class DurableExtensionStandIn(FunctionsHostStandIn host)
{
    private readonly ConcurrentQueue<CreateInstanceRequest> _started = [];

    /// <summary>The length of the longest input or result that entered a history.</summary>
    public int LongestMessage { get; private set; }

    public void MapClientService(WebApplication server)
    {
        void Map(string method, Func<byte[], IMessage> answer) => server.MapPost($"/TaskHubSidecarService/{method}", async (HttpContext context) =>
            await GrpcFrames.WriteAsync(context.Response.Body, answer((await GrpcFrames.ReadAsync(context.Request.Body))!)));

        Map("GetInstance", _ => new GetInstanceResponse { Exists = false });
        Map("PurgeInstances", _ => new PurgeInstancesResponse());
        Map("StartInstance", bytes =>
        {
            var request = CreateInstanceRequest.Parser.ParseFrom(bytes);
            _started.Enqueue(request);
            return new CreateInstanceResponse { InstanceId = request.InstanceId };
        });
    }

    /// <summary>Runs every orchestration that has been started, and returns their names.</summary>
    public async Task<List<string>> RunStartedAsync()
    {
        List<string> names = [];
        while (_started.TryDequeue(out CreateInstanceRequest? request))
        {
            await RunAsync(request.Name, request.InstanceId, request.Input);
            names.Add(request.Name);
        }

        return names;
    }

    private static HistoryEvent Event(HistoryEvent content, int id = -1)
    {
        content.EventId = id;
        content.Timestamp = Timestamp.FromDateTime(DateTime.UtcNow);
        return content;
    }

    private async Task RunAsync(string name, string instanceId, string input)
    {
        List<HistoryEvent> past = [];
        List<HistoryEvent> news =
        [
            Event(new() { ExecutionStarted = new() { Name = name, Input = input, OrchestrationInstance = new() { InstanceId = instanceId, ExecutionId = "1" } } }),
        ];
        while (news.Count > 0)
        {
            news.Insert(0, Event(new() { OrchestratorStarted = new() }));
            var request = new OrchestratorRequest { InstanceId = instanceId, PastEvents = { past }, NewEvents = { news } };
            JsonNode? answer = await host.InvokeAsync(name, new() { ["string"] = Convert.ToBase64String(request.ToByteArray()) });
            past.AddRange(news);
            news = [];
            foreach (OrchestratorAction action in OrchestratorResponse.Parser.ParseFrom(Convert.FromBase64String((string)answer!["string"]!)).Actions)
            {
                if (action.CompleteOrchestration is { } end)
                {
                    Assert.True(end.OrchestrationStatus == OrchestrationStatus.Completed, $"{name} failed: {end.FailureDetails}");
                    return;
                }

                (HistoryEvent scheduled, HistoryEvent done) = await PerformAsync(action);
                past.Add(Event(scheduled, action.Id));
                news.Add(Event(done));
            }
        }

        Assert.Fail($"{name} is waiting for nothing.");
    }

    private async Task<(HistoryEvent Scheduled, HistoryEvent Done)> PerformAsync(OrchestratorAction action)
    {
        if (action.CreateTimer is { } timer)
        {
            return (new() { TimerCreated = new() { FireAt = timer.FireAt } }, new() { TimerFired = new() { TimerId = action.Id, FireAt = timer.FireAt } });
        }

        if (action.CreateSubOrchestration is { } child)
        {
            await RunAsync(child.Name, child.InstanceId, child.Input);
            return (
                new() { SubOrchestrationInstanceCreated = new() { Name = child.Name, InstanceId = child.InstanceId, Input = child.Input } },
                new() { SubOrchestrationInstanceCompleted = new() { TaskScheduledId = action.Id } });
        }

        // The engine wraps an activity's input in an array, and the host unwraps it.
        ScheduleTaskAction task = action.ScheduleTask;
        string? result = (string?)(await host.InvokeAsync(task.Name, new() { ["json"] = JsonNode.Parse(task.Input)![0]!.ToJsonString() }))?["json"];
        LongestMessage = Math.Max(LongestMessage, Math.Max(task.Input.Length, result?.Length ?? 0));
        return (new() { TaskScheduled = new() { Name = task.Name, Input = task.Input } }, new() { TaskCompleted = new() { TaskScheduledId = action.Id, Result = result } });
    }
}
