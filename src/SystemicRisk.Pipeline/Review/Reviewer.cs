using Microsoft.Extensions.Options;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Review;

/// <summary>Decides whether a person must see a computed report before the stakeholders do.</summary>
internal sealed class Reviewer(RunStore runs, RunHistory history, RunReader reader, IOptions<PipelineOptions> options, TimeProvider clock)
{
    private const int MostReasons = 30;

    private readonly HoldPolicy _policy = HoldPolicies.Parse(options.Value.Hold);

    /// <summary>Null for a report that may go out, and for one that will not be mailed in any case.</summary>
    public async Task<Hold?> ReviewAsync(RunState state, RunRecord run, string resultsSha256)
    {
        bool benchmarkFailed = run.Results.Any(result => result.Status == VariantStatus.Failed && Catalog.IsBenchmark(result.Measure, result.Variant));
        if (_policy == HoldPolicy.Never || benchmarkFailed || run.Scenario is not null || !(await runs.DefinitionAsync(run.Id)).Email)
        {
            return null;
        }

        (RunState? revised, RunState? latest) = (await history.LatestReportAsync(run.Quarter), await history.LatestReportAsync());
        if (revised?.ResultsSha256 == resultsSha256)
        {
            return null;
        }

        List<string> reasons = [.. HoldReasons.OfDoubts(run, [.. await NoticesAsync(revised), .. await NoticesAsync(latest)])];
        if (state.Trigger == RunTrigger.Request)
        {
            // Whoever asks for the report to be mailed has decided, but only on doubts that a hold has shown them.
            HashSet<string> shown = await history.ListAsync().SelectMany(other => other.Hold?.Reasons ?? []).ToHashSetAsync();
            return HoldFor([.. reasons.Where(reason => !shown.Contains(reason))]);
        }

        if (revised is not null)
        {
            RunRecord mailed = await reader.ReadEarlierAsync(revised, run);
            reasons.AddRange(await Compute.RunAsync(() => HoldReasons.OfRevision(run, mailed, options.Value.HoldRevisionShare).ToList()));
        }

        if (latest?.Quarter > run.Quarter)
        {
            reasons.Add($"It reports {run.Quarter}, although {latest.Quarter} has been mailed: that quarter no longer has all its sources.");
        }

        if (_policy == HoldPolicy.Always)
        {
            reasons.Add("Every report is held for review, as the setting Hold says.");
        }

        return HoldFor(reasons);
    }

    private Hold? HoldFor(List<string> reasons)
    {
        IEnumerable<string> kept = reasons.Take(MostReasons).Select(reason => Excerpt.Of(reason));
        string[] more = reasons.Count > MostReasons ? [$"The draft lists {reasons.Count - MostReasons} more."] : [];
        return reasons.Count == 0 ? null : new(HoldStatus.Held, clock.GetUtcNow(), [.. kept, .. more]);
    }

    private async Task<IReadOnlyList<Notice>> NoticesAsync(RunState? run) => run is null ? [] : await reader.InputNoticesAsync(run.Id);
}
