using DurableTask.Core;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Worker.Shims;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Orchestration;

namespace SystemicRisk.Cli.Serve;

/// <summary>Runs the pipeline's orchestrations and activities on the engine.</summary>
internal sealed class DurableWorker(DurableEngine engine, Activities activities, ILoggerFactory logging) : IHostedService, IDisposable
{
    private static readonly TimeSpan StartingTime = TimeSpan.FromMinutes(3);

    private readonly DurableTaskShimFactory _shims = new(loggerFactory: logging);
    private readonly TaskHubWorker _worker = new(engine.Service, logging) { ErrorPropagationMode = ErrorPropagationMode.UseFailureDetails };
    private bool _started;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        _worker.AddTaskOrchestrations(
            Orchestration<IngestJob>(Orchestrations.Ingest),
            Orchestration<RunJob>(Orchestrations.Run),
            Orchestration<MailJob>(Orchestrations.Notify));
        _worker.AddTaskActivities(
            Activity<DropVersion, Post>(activities.ReadDrop),
            Activity<UnreadableDrop, Post>(activities.GiveUpDrop),
            Activity<DropVersion, BurstOutcome>(activities.CloseBurst),
            Activity<RunStep, int>(activities.CountRunsAhead),
            Activity<RunStep, Stages>(activities.PlanRun),
            Activity<VariantStep>(activities.ComputeVariant),
            Activity<RunStep>(activities.PublishRun),
            Activity<Failure>(activities.RecordFailure),
            Activity<RunStep, Post>(activities.ComposeMail),
            Activity<Envelope, DeliveryOutcome>(activities.Deliver),
            Activity<DeliveryOutcome, Post>(activities.RecordDelivery),
            Activity<RunStep>(activities.CloseRun),
            Activity<RunStep, Post>(activities.ComposeOutcome));

        await engine.Service.CreateIfNotExistsAsync().WaitAsync(StartingTime, cancellationToken);
        await _worker.StartAsync();
        _started = true;
    }

    /// <summary>Lets the work in hand finish while the host can wait. What is left is taken up after the next start.</summary>
    public async Task StopAsync(CancellationToken cancellationToken)
    {
        if (_started)
        {
            await _worker.StopAsync().WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public void Dispose() => _worker.Dispose();

    private Creator<TaskOrchestration> Orchestration<TJob>(Func<TaskOrchestrationContext, TJob, Task> run) =>
        new(run.Method.Name, name => _shims.CreateOrchestration<TJob, object>(name, async (context, job) =>
        {
            await run(context, job!);
            return null;
        }));

    private Creator<TaskActivity> Activity<TInput, TOutput>(Func<TInput, Task<TOutput>> run) =>
        new(run.Method.Name, name => _shims.CreateActivity<TInput, TOutput>(name, async (_, input) => await run(input!)));

    private Creator<TaskActivity> Activity<TInput>(Func<TInput, Task> run) =>
        new(run.Method.Name, name => _shims.CreateActivity<TInput, object>(name, async (_, input) =>
        {
            await run(input!);
            return null;
        }));

    private sealed class Creator<T> : ObjectCreator<T>
    {
        private readonly Func<string, T> _create;

        public Creator(string name, Func<string, T> create)
        {
            Name = name;
            Version = "";
            _create = create;
        }

        public override T Create() => _create(Name);
    }
}
