using System.Text.Json.Nodes;
using Azure.Storage.Blobs.Models;
using SystemicRisk.Analysis;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>Puts a run together from its plan and its stored results.</summary>
internal sealed class RunReader(RunStore runs, RunHistory history, ResultStore results)
{
    public async Task<RunRecord> ReadAsync(string runId)
    {
        ResultSet stored = await results.GetAllAsync(runId);
        BlobDownloadResult plan = await runs.File(runId, RunFiles.Plan).DownloadContentAsync();
        RunRecord run = RunJson.Read(plan.Content.ToStream(), stored, (await runs.DefinitionAsync(runId)).Templates());
        RunState state = await history.GetAsync(runId);
        return run with { Scenario = state.Kind == RunKind.Scenario ? new(state.Label, state.Differences!) : null };
    }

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

    /// <summary>What the checks said of a run's inputs. It is read without the run's settings, which may no longer load.</summary>
    public async Task<IReadOnlyList<Notice>> InputNoticesAsync(string runId)
    {
        BlobDownloadResult stored = await runs.File(runId, RunFiles.Plan).DownloadContentAsync();
        JsonNode plan = JsonNode.Parse(stored.Content)!;
        plan["settings"] = new JsonObject();
        return RunJson.Read(BinaryData.FromString(plan.ToJsonString()).ToStream(), ResultSet.Empty).Notices;
    }
}
