using System.Collections.Concurrent;
using Azure;
using Azure.Storage.Blobs.Models;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Explore;

/// <summary>
/// What a screen reads of a completed run. It is made from the run's results when first asked for, and kept in the run's folder,
/// so that no request holds more than a slice of the run, and a run that nobody opens costs nothing.
/// </summary>
internal sealed class RunViews(RunStore runs, RunReader reader, ResultStore results)
{
    private readonly ConcurrentDictionary<string, Lazy<Task<RunContents>>> _slicing = new();

    /// <summary>A run stored in format 1 has no summary, and is read whole once to make one.</summary>
    public async Task<ReportSummary> SummaryAsync(string runId)
    {
        if (await runs.File(runId, RunFiles.Summary).FindAsync<ReportSummary>() is { } stored)
        {
            return stored;
        }

        RunRecord run = await reader.ReadAsync(runId);
        return await runs.File(runId, RunFiles.Summary).AddOrGetAsync(await Compute.RunAsync(() => ReportSummary.Of(run)));
    }

    /// <summary>Requests that come while a run is being sliced wait for the same work.</summary>
    public async Task<RunContents> ContentsAsync(string runId)
    {
        if (await runs.File(runId, RunFiles.Contents).FindAsync<RunContents>() is { } stored)
        {
            return stored;
        }

        Lazy<Task<RunContents>> work = _slicing.GetOrAdd(runId, _ => new(() => SliceAsync(runId)));
        try
        {
            return await work.Value;
        }
        finally
        {
            _slicing.TryRemove(new(runId, work));
        }
    }

    /// <summary>The variants' parts of a slice, in catalog order. Ask for <see cref="ContentsAsync"/> first.</summary>
    public async Task<List<VariantResult>> ReadAsync(string runId, string slice, string? measure = null)
    {
        try
        {
            BlobDownloadResult blob = await runs.File(runId, RunFiles.Slice(slice)).DownloadContentAsync();
            return Slice.Read(blob.Content.ToStream(), name => measure is null || name == measure);
        }
        catch (RequestFailedException missing) when (missing.Status == 404)
        {
            return [];
        }
    }

    /// <summary>An earlier release's templates may no longer load, and its run must still open.</summary>
    private async Task<Templates> WordingAsync(string runId)
    {
        try
        {
            Templates templates = (await runs.DefinitionAsync(runId)).Templates();
            PdfReport.Check(templates);
            return templates;
        }
        catch (Exception refusal) when (refusal is SettingsException or InputException)
        {
            return Templates.Default;
        }
    }

    private async Task<RunContents> SliceAsync(string runId)
    {
        var slicer = new RunSlicer(await SummaryAsync(runId), await WordingAsync(runId));

        // Repo comes last, as it may know firms only by the names that the other measures give them.
        foreach (ResultHead head in (await results.HeadsAsync(runId)).Where(head => head.Summary.Status == VariantStatus.Completed).OrderBy(head => head.Summary.Measure == "repo-fire-sale"))
        {
            VariantResult result = await results.GetAsync(head);
            await Compute.RunAsync(() => slicer.Add(result));
        }

        await Parallel.ForEachAsync(slicer.Slices, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (slice, _) =>
            await runs.File(runId, RunFiles.Slice(slice.Key)).WriteAsync("application/octet-stream", slice.Value.Write));
        FirmIds ids = await runs.File(runId, RunFiles.FirmIds).FindAsync<FirmIds>() ?? FirmIds.None;
        return await runs.File(runId, RunFiles.Contents).AddOrGetAsync(slicer.Contents(ids));
    }
}
