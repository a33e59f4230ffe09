using System.Text.Json.Nodes;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>Puts a run together from its plan and its stored results, and renders what is made from them.</summary>
internal sealed class RunReader(RunStore runs, RunHistory history, ResultStore results)
{
    public async Task<RunRecord> ReadAsync(string runId) => await ReadAsync(runId, await results.GetAllAsync(runId));

    /// <summary>The run with some of its results.</summary>
    public async Task<RunRecord> ReadAsync(string runId, ResultSet stored)
    {
        BlobDownloadResult plan = await runs.File(runId, RunFiles.Plan).DownloadContentAsync();
        RunRecord run = RunJson.Read(plan.Content.ToStream(), stored, (await runs.DefinitionAsync(runId)).Templates());
        RunState state = await history.GetAsync(runId);
        return (await FindingsAsync(runId)).StatedIn(run) with { Scenario = state.Kind == RunKind.Scenario ? new(state.Label, state.Differences!) : null };
    }

    /// <summary>None until the run has its results, or if an earlier release computed it.</summary>
    public async Task<Findings> FindingsAsync(string runId) => await runs.File(runId, RunFiles.Findings).FindAsync<Findings>() ?? Findings.None;

    /// <summary>A run to compare the current one with.</summary>
    public async Task<RunRecord> ReadEarlierAsync(RunState earlier, RunRecord current)
    {
        try
        {
            RunRecord run = await ReadAsync(earlier.Id);
            PdfReport.Check(run.Templates);
            return run;
        }
        catch (Exception refusal) when (refusal is SettingsException or InputException)
        {
            // An earlier release's settings or templates may no longer load. Its numbers are still what was sent.
            return current with { Id = earlier.Id, Version = earlier.Version!, Results = await results.GetAllAsync(earlier.Id) };
        }
    }

    /// <summary>The figures on a run's first page. Format 1 stored no summary, so such a run is read whole, beside the run that is compared with it.</summary>
    public async Task<IReadOnlyList<Headline>> HeadlinesAsync(RunState run, RunState comparedWith)
    {
        if (await runs.File(run.Id, RunFiles.Summary).FindAsync<ReportSummary>() is { } summary)
        {
            return [.. summary.Dashboard.Select(row => row.Headline)];
        }

        RunRecord whole = await ReadEarlierAsync(run, await ReadAsync(comparedWith.Id));
        return await Compute.RunAsync(() => Headlines.Of(whole));
    }

    /// <summary>Returns the blob of the report with some sections, or with all, having rendered it if there was none.</summary>
    public async Task<BlobClient> ReportAsync(RunRecord run, IReadOnlyList<string>? sections)
    {
        BlobClient blob = runs.File(run.Id, sections is null ? RunFiles.Report : RunFiles.Edition(sections));
        if (!await blob.ExistsAsync())
        {
            await blob.WriteAsync("application/pdf", pdf => PdfReport.Write(run, pdf, sections));
        }

        return blob;
    }

    /// <summary>What the checks said of a run's inputs.</summary>
    public async Task<IReadOnlyList<Notice>> InputNoticesAsync(string runId) => (await PlanAsync(runId)).Notices;

    public async Task<bool> IsSyntheticAsync(string runId) => (await PlanAsync(runId)).IsSynthetic;

    /// <summary>It is read without the run's settings, which may no longer load.</summary>
    private async Task<RunRecord> PlanAsync(string runId)
    {
        BlobDownloadResult stored = await runs.File(runId, RunFiles.Plan).DownloadContentAsync();
        JsonNode plan = JsonNode.Parse(stored.Content)!;
        plan["settings"] = new JsonObject();
        return RunJson.Read(BinaryData.FromString(plan.ToJsonString()).ToStream(), ResultSet.Empty);
    }
}
