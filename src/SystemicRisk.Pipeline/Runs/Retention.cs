using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>Keeps Tables from growing with the years, by moving older runs' rows to blobs, and deletes the scenarios that users are done with.</summary>
internal sealed class Retention(RunStore runs, ResultStore results, IOptions<PipelineOptions> options) : IHostedService
{
    private const string Deleting = "It is being deleted.";

    /// <summary>Runs before the engine starts, so that a store that is at its limit shrinks before anything is added to it.</summary>
    public Task StartAsync(CancellationToken cancellationToken) => ShelveAsync().WaitAsync(cancellationToken);

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public async Task ShelveAsync()
    {
        if (options.Value.RunsInTables is not (> 0 and int kept))
        {
            return;
        }

        foreach (RunState run in await runs.ListAsync().Where(run => run.IsFinished()).Skip(kept).Where(run => !run.Shelved && run.Error != Deleting).ToListAsync())
        {
            await ShelveAsync(run);
        }
    }

    /// <summary>An automatic run keeps its variants' latest figures as columns, for those who read the table with other tools.</summary>
    public async Task ShelveAsync(RunState run)
    {
        await results.ShelveAsync(run.Id, keepFigures: run.Trigger == RunTrigger.Drop);
        await runs.UpdateAsync(run.Id, stored => stored with { Shelved = true });
    }

    /// <summary>The run fails first, so that no reader finds it completed with half its files. If this is cut off, it can be asked for again.</summary>
    public async Task DeleteAsync(string runId)
    {
        await runs.UpdateAsync(runId, run => run with { Status = RunStatus.Failed, Error = Deleting });
        await results.DeleteAsync(runId);
        await runs.DeleteAsync(runId);
    }
}
