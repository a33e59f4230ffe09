using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>Reruns go one at a time, in the order in which they were asked for, and stand aside for an automatic run.</summary>
internal sealed class RerunQueue(RunStore runs, Arrivals arrivals, IOptions<PipelineOptions> options, TimeProvider clock) : IDisposable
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

    /// <summary>
    /// How many runs must go before this one may take its next steps. One that would mail does not begin until the drops
    /// have been checked, so that its report has every doubt. Meanwhile it holds up no other.
    /// </summary>
    public async Task<int> AheadOfAsync(string runId)
    {
        RunState own = await runs.GetAsync(runId);
        if (own.IsFinished())
        {
            return 0;
        }

        if (own is { Email: true, Status: RunStatus.Queued } && await AwaitsChecksAsync(own))
        {
            return 1;
        }

        // An automatic run counts until its mail is composed, and a what-if until it has its figures.
        bool GoesFirst(RunState other) => other.Trigger == RunTrigger.Drop ? other.Mailings is null : !other.IsFinished() && !other.HasFigures() && own.IsLaterThan(other);

        return await RecentAsync().CountAsync(other => other.Waiting is null && GoesFirst(other));
    }

    public void Dispose() => _admission.Dispose();

    private async Task<bool> AwaitsChecksAsync(RunState run)
    {
        string? waiting = (await arrivals.SurveyAsync()).IsChecked ? null : Arrivals.Unchecked;
        if (waiting != run.Waiting)
        {
            await runs.UpdateAsync(run.Id, stored => stored with { Waiting = waiting });
        }

        return waiting is not null;
    }

    private IAsyncEnumerable<RunState> RecentAsync() => runs.ListAsync(pageSize: 200).TakeWhile(run => run.Created > clock.GetUtcNow() - Reach);
}
