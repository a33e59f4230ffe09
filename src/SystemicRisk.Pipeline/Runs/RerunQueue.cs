using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>Reruns go one at a time, in the order in which they were asked for, and stand aside for an automatic run.</summary>
internal sealed class RerunQueue(RunStore runs, IOptions<PipelineOptions> options, TimeProvider clock) : IDisposable
{
    /// <summary>No run is unfinished for longer, as work without progress is given up. It keeps the look at the table short.</summary>
    private static readonly TimeSpan Reach = TimeSpan.FromDays(35);

    private readonly SemaphoreSlim _admission = new(1);

    public int Limit => options.Value.MostQueuedReruns;

    /// <summary>Null, having stored nothing, if the queue is full.</summary>
    public async Task<RunState?> AddAsync(RunDefinition run)
    {
        await _admission.WaitAsync();
        try
        {
            if (await RecentAsync().CountAsync(other => other.Trigger == RunTrigger.Request && !other.IsFinished()) >= Limit)
            {
                return null;
            }

            await runs.DefineAsync(run);
            return await runs.QueueAsync(run.Id);
        }
        finally
        {
            _admission.Release();
        }
    }

    /// <summary>How many runs must go before this one may take its next steps. An automatic run counts until its mail is composed.</summary>
    public async Task<int> AheadOfAsync(string runId)
    {
        List<RunState> recent = await RecentAsync().ToListAsync();
        bool GoesFirst(RunState other) => other.Trigger == RunTrigger.Drop ? other.Mailings is null : !other.IsFinished() && string.CompareOrdinal(other.Id, runId) < 0;

        return recent.Exists(run => run.Id == runId && !run.IsFinished()) ? recent.Count(GoesFirst) : 0;
    }

    public void Dispose() => _admission.Dispose();

    private IAsyncEnumerable<RunState> RecentAsync() => runs.ListAsync(pageSize: 200).TakeWhile(run => run.Created > clock.GetUtcNow() - Reach);
}
