using Microsoft.Extensions.Logging;
using SystemicRisk.Analysis;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>Gives a run the results that an earlier one computed from the same inputs and settings, with the same code.</summary>
internal sealed class Reuse(RunStore runs, ResultStore results, ILogger<Reuse> log)
{
    /// <summary>A revision mostly resembles the run before it, and now and then undoes a few.</summary>
    private const int RunsTried = 4;

    /// <summary>Keeps the look at the table short.</summary>
    private const int RunsListed = 200;

    /// <returns>The variants that are left to compute.</returns>
    public async Task<List<Variant>> TakeAsync(string runId, RunContext context, IEnumerable<Variant> variants)
    {
        List<Variant> left = [.. variants];
        foreach (RunState earlier in await CandidatesAsync(runId, context))
        {
            var stored = (await results.HeadsAsync(earlier.Id)).Where(head => head.Key is not null).ToDictionary(head => head.Key!);
            var same = await Compute.RunAsync(() => left.ConvertAll(variant => stored.GetValueOrDefault(ResultKeys.Of(context, variant) ?? "")));
            await Parallel.ForAsync(0, same.Count, async (index, _) => same[index] = same[index] is { } head && await TryTakeAsync(runId, head) ? head : null);
            left = [.. left.Where((_, index) => same[index] is null)];
            if (left.Count == 0)
            {
                break;
            }
        }

        return left;
    }

    /// <summary>Only official runs, since a run that takes a result goes on reading it from there, and a what-if can be deleted.</summary>
    private async Task<List<RunState>> CandidatesAsync(string runId, RunContext context) => await runs.ListAsync(pageSize: RunsListed).Take(RunsListed)
        .Where(run => run.Id != runId && run.Kind == RunKind.Official && run.Quarter == context.Quarter && run.Version == RunRecord.ProductVersion)
        .Take(RunsTried)
        .ToListAsync();

    private async Task<bool> TryTakeAsync(string runId, ResultHead head)
    {
        try
        {
            await results.TakeAsync(runId, head);
            return true;
        }
        catch (InvalidDataException damaged)
        {
            log.NotReused(runId, damaged.Message);
            return false;
        }
    }
}
