using System.Collections.Concurrent;
using Microsoft.DurableTask;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using SystemicRisk.Pipeline.Orchestration;

namespace SystemicRisk.Pipeline.Tests.Support;

/// <summary>
/// Runs the pipeline's own orchestrations one activity at a time, and only when a test lets time pass. So a test can act between
/// any two steps, and a day of retries takes no longer than its attempts. The real engine is under <see cref="Deployment"/>.
/// </summary>
/// <param name="clock">The time, which the engine moves.</param>
/// <param name="act">Carries out an activity, given its name and input.</param>
internal sealed class SteppedEngine(SetClock clock, Func<string, object, Task<object?>> act) : IOrchestrationClient
{
    private readonly ConcurrentDictionary<string, Instance> _instances = [];
    private readonly List<Step> _steps = [];
    private readonly List<Task> _inHand = [];
    private TaskCompletionSource _hanging = new();

    /// <summary>Activities that no worker takes up for now.</summary>
    public HashSet<string> Paused { get; } = [];

    /// <summary>Cuts short the attempts that an orchestration allows an activity.</summary>
    public int MostAttempts { get; set; } = int.MaxValue;

    /// <summary>The seconds until the next step that can be taken, if there is one.</summary>
    public double? Idle => Next(DateTimeOffset.MaxValue, take: false) is { } step ? Math.Max(0, (step.Due - clock.GetUtcNow()).TotalSeconds) : null;

    /// <summary>Takes every step that falls due within some seconds. Zero takes those that wait for no timer.</summary>
    public Task PassAsync(double seconds) => Task.Run(async () =>
    {
        DateTimeOffset end = clock.GetUtcNow().AddSeconds(seconds);
        while (Next(end > clock.GetUtcNow() ? end : clock.GetUtcNow(), take: true) is { } step)
        {
            clock.Advance(Math.Max(0.001, (step.Due - clock.GetUtcNow()).TotalSeconds));
            _hanging = new(TaskCreationOptions.RunContinuationsAsynchronously);
            Task work = step.Take();
            if (await Task.WhenAny(work, _hanging.Task) != work)
            {
                _inHand.Add(work);
            }
        }

        clock.Advance((end - clock.GetUtcNow()).TotalSeconds);
        Assert.All(_instances.Values, instance => Assert.Null(instance.Fault));
    });

    /// <summary>Says that the activity in hand waits for the test, so that other steps go on beside it.</summary>
    public void Hang() => _hanging.TrySetResult();

    /// <summary>Waits for the activities that hung, once they have been let go.</summary>
    public Task JoinAsync() => Task.WhenAll(_inHand);

    /// <summary>Loses the runs' orchestrations, which is the worst that a restart can do.</summary>
    public void LoseRuns() => _instances.Keys.Where(id => id.StartsWith("run-", StringComparison.Ordinal)).ToList().ForEach(id => _instances.TryRemove(id, out _));

    public Task StartAsync(string name, string instanceId, object input)
    {
        _ = Begin(name, instanceId, input);
        return Task.CompletedTask;
    }

    public Task<DateTimeOffset?> LastProgressAsync(string instanceId) => Task.FromResult<DateTimeOffset?>(_instances.ContainsKey(instanceId) ? clock.GetUtcNow() : null);

    public Task TerminateAsync(string instanceId, string reason) => Task.FromResult(_instances.TryRemove(instanceId, out _));

    public Task PurgeAsync(DateTimeOffset before) => Task.CompletedTask;

    private Task Begin(string name, string id, object input)
    {
        var instance = new Instance(this, id);
        if (_instances.GetOrAdd(id, instance) == instance)
        {
            Add(instance, name, 0, () =>
            {
                _ = instance.RunAsync((Func<Task>)(() => (Task)typeof(Orchestrations).GetMethod(name)!.Invoke(null, [instance, input])!));
                return Task.CompletedTask;
            });
        }

        return _instances.GetValueOrDefault(id)?.Ended.Task ?? Task.CompletedTask;
    }

    private void Add(Instance instance, string name, double seconds, Func<Task> take)
    {
        lock (_steps)
        {
            _steps.Add(new(instance, name, clock.GetUtcNow().AddSeconds(seconds), take));
        }
    }

    private Step? Next(DateTimeOffset by, bool take)
    {
        lock (_steps)
        {
            _steps.RemoveAll(step => _instances.GetValueOrDefault(step.Owner.InstanceId) != step.Owner);
            Step? next = _steps.Where(step => step.Due <= by && !Paused.Contains(step.Name)).MinBy(step => step.Due);
            _ = take && next is not null && _steps.Remove(next);
            return next;
        }
    }

    private void Call<T>(Instance instance, string name, object input, RetryPolicy policy, TaskCompletionSource<T> answer, int attempt = 1, double wait = 0) =>
        Add(instance, name, wait, async () =>
        {
            object? result;
            try
            {
                result = await act(name, input);
            }
            catch (Exception) when (attempt < Math.Min(MostAttempts, policy.MaxNumberOfAttempts))
            {
                double next = attempt == 1 ? policy.FirstRetryInterval.TotalSeconds : Math.Min(wait * policy.BackoffCoefficient, policy.MaxRetryInterval.TotalSeconds);
                Call(instance, name, input, policy, answer, attempt + 1, next);
                return;
            }
            catch (Exception fault)
            {
                answer.SetException(new TaskFailedException(name, attempt, fault));
                return;
            }

            answer.SetResult(result is T value ? value : default!);
        });

    private DateTimeOffset Now() => clock.GetUtcNow();

    private sealed record Step(Instance Owner, string Name, DateTimeOffset Due, Func<Task> Take);

    private sealed class Instance(SteppedEngine engine, string id) : TaskOrchestrationContext
    {
        public TaskCompletionSource Ended { get; } = new();

        public Exception? Fault { get; private set; }

        public override string InstanceId => id;

        public override DateTime CurrentUtcDateTime => engine.Now().UtcDateTime;

        public override bool IsReplaying => false;

        public override TaskName Name => throw new NotSupportedException();

        public override ParentOrchestrationInstance? Parent => null;

        protected override ILoggerFactory LoggerFactory => NullLoggerFactory.Instance;

        public async Task RunAsync(Func<Task> orchestration)
        {
            try
            {
                await orchestration();
                engine._instances.TryRemove(KeyValuePair.Create(id, this));
                Ended.SetResult();
            }
            catch (Exception fault)
            {
                Fault = fault;
            }
        }

        public override Task<TResult> CallActivityAsync<TResult>(TaskName name, object? input = null, TaskOptions? options = null)
        {
            var answer = new TaskCompletionSource<TResult>();
            engine.Call(this, name.Name, input!, options!.Retry!.Policy!, answer);
            return answer.Task;
        }

        public override async Task<TResult> CallSubOrchestratorAsync<TResult>(TaskName orchestratorName, object? input = null, TaskOptions? options = null)
        {
            await engine.Begin(orchestratorName.Name, ((SubOrchestrationOptions)options!).InstanceId!, input!);
            return default!;
        }

        public override Task CreateTimer(DateTime fireAt, CancellationToken cancellationToken)
        {
            var fired = new TaskCompletionSource();
            engine.Add(this, "Timer", (fireAt - CurrentUtcDateTime).TotalSeconds, () => Task.FromResult(fired.TrySetResult()));
            return fired.Task;
        }

        public override T GetInput<T>() => throw new NotSupportedException();

        public override Task<T> WaitForExternalEvent<T>(string eventName, CancellationToken cancellationToken = default) => throw new NotSupportedException();

        public override void SendEvent(string instanceId, string eventName, object payload) => throw new NotSupportedException();

        public override void SetCustomStatus(object? customStatus) => throw new NotSupportedException();

        public override void ContinueAsNew(object? newInput = null, bool preserveUnprocessedEvents = true) => throw new NotSupportedException();

        public override Guid NewGuid() => throw new NotSupportedException();
    }
}
