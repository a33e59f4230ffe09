using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Gate;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>The runs in the present format. A record of an earlier one is brought up to date as it is read.</summary>
internal sealed class RunHistory(RunStore runs, ResultStore results, AnalysisSetup setup)
{
    /// <summary>Newest first.</summary>
    public IAsyncEnumerable<RunState> ListAsync(string? afterId = null, int? pageSize = null) =>
        runs.ListAsync(afterId, pageSize).Select(async (RunState run, CancellationToken _) => await UpgradedAsync(run));

    public async Task<RunState> GetAsync(string id) => await UpgradedAsync(await runs.GetAsync(id));

    public async Task<RunState> UpgradedAsync(RunState run)
    {
        if (run is { Kind: not null, Email: not null })
        {
            return run;
        }

        // Format 1 did not say whether a rerun was a scenario.
        RunDefinition definition = await runs.DefinitionAsync(run.Id);
        IReadOnlyList<string> differences = run.Kind is not null || run.Trigger == RunTrigger.Drop
            ? run.Differences ?? []
            : Scenarios.Differences(definition, await OfficialBeforeAsync(definition));
        string? failed = run.Status == RunStatus.Completed ? VariantSummary.FailedBenchmark(await results.ListAsync(run.Id)) : null;
        return await runs.UpdateAsync(run.Id, stored => stored is { Kind: not null, Email: not null } ? stored : stored with
        {
            Kind = differences.Count == 0 ? RunKind.Official : RunKind.Scenario,
            Differences = differences.Count == 0 ? null : differences,
            Email = definition.Email,
            Recipients = definition.Recipients,
            FailedBenchmark = stored.FailedBenchmark ?? failed,
            Stop = stored.Stop ?? StopOf(stored, failed),
        });
    }

    /// <summary>Formats 1 and 2 show that a completed run's mail was stopped only by the notice of failure that went in its place.</summary>
    private static Stop? StopOf(RunState run, string? failedBenchmark) =>
        run is { Status: RunStatus.Completed, MailNote: { } note } && run.Mailings?.Contains($"failed-{run.Id}") == true && !run.ReportMailings().Any()
            ? new(failedBenchmark is null ? Cause.NotComposed : Cause.BenchmarkFailed, note)
            : null;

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
