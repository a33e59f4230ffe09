using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>The runs, each known as official or as a scenario. Format 1 did not say, so its records are brought up to date as they are read.</summary>
internal sealed class RunHistory(RunStore runs, AnalysisSetup setup)
{
    /// <summary>Newest first.</summary>
    public IAsyncEnumerable<RunState> ListAsync(string? afterId = null, int? pageSize = null) =>
        runs.ListAsync(afterId, pageSize).Select(async (RunState run, CancellationToken _) => await ClassifiedAsync(run));

    public async Task<RunState> GetAsync(string id) => await ClassifiedAsync(await runs.GetAsync(id));

    /// <summary>The official report that stands for a quarter, or for the latest quarter that has one.</summary>
    public async Task<RunState?> LatestReportAsync(Quarter? quarter = null) =>
        (await ReportsAsync()).Where(run => quarter is null || run.Quarter == quarter).MaxBy(run => run.Quarter);

    /// <summary>For each quarter that has been mailed, the official report that stands.</summary>
    public async Task<IReadOnlyList<RunState>> ReportsAsync() =>
        [.. (await ListAsync().Where(run => run.Published is not null).ToListAsync()).OrderByDescending(run => run.Published).DistinctBy(run => run.Quarter)];

    public async Task<RunState> ClassifiedAsync(RunState run)
    {
        if (run.Kind is not null)
        {
            return run;
        }

        RunDefinition definition = await runs.DefinitionAsync(run.Id);
        IReadOnlyList<string> differences = run.Trigger == RunTrigger.Drop ? [] : Scenarios.Differences(definition, await OfficialBeforeAsync(definition));
        bool wentToAll = differences.Count == 0 && definition.Recipients is null;
        return await runs.UpdateAsync(run.Id, stored => stored.Kind is not null ? stored : stored with
        {
            Kind = differences.Count == 0 ? RunKind.Official : RunKind.Scenario,
            Differences = differences.Count == 0 ? null : differences,
            Published = wentToAll && stored.ReportMailings().Any() ? stored.Finished : null,
        });
    }

    /// <summary>What was official when a rerun was asked for is what the automatic run before it used.</summary>
    private async Task<RunDefinition> OfficialBeforeAsync(RunDefinition rerun)
    {
        if (await runs.ListAsync(rerun.Id).FirstOrDefaultAsync(run => run.Trigger == RunTrigger.Drop) is not { } automatic)
        {
            return rerun with { Settings = setup.Settings, TemplateOverrides = setup.Templates.Overrides };
        }

        RunDefinition official = await runs.DefinitionAsync(automatic.Id);
        return official.Quarter == rerun.Quarter ? official : official with { Inputs = rerun.Inputs };
    }
}
