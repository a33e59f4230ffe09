using System.Security.Cryptography;
using Azure.Storage.Blobs;
using Microsoft.Extensions.Logging;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Reports;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>Makes a run's outputs from what was stored, and only then lets readers see the run.</summary>
internal sealed class Publisher(RunStore runs, RunReader reader, Reviewer reviewer, RunContextCache contexts, TimeProvider clock, ILogger<Publisher> log)
{
    public async Task PublishAsync(string runId)
    {
        RunState state = await runs.GetAsync(runId);
        if (!state.IsFinished())
        {
            contexts.Release(runId);
            RunRecord run = await reader.ReadAsync(runId);
            if (run.Results.Count != state.Variants)
            {
                throw new InvalidDataException($"{run.Results.Count} variants are stored, and {state.Variants} were planned.");
            }

            // An empty report must not reach stakeholders as if all were well.
            if (run.Results.All(result => result.Status != VariantStatus.Completed))
            {
                IEnumerable<string> reasons = run.Results.DistinctBy(result => result.Measure).Select(result => $"\n{result.Key}: {result.Reason}");
                throw new InvalidDataException($"Nothing can be computed for {run.Quarter}.{string.Concat(reasons)}");
            }

            string? hash = null;
            await Task.WhenAll(
                WriteReportAsync(run, sections: null),
                runs.File(runId, RunFiles.Results).WriteAsync("text/csv; charset=utf-8", csv => hash = WriteResults(run, csv)),
                runs.File(runId, RunFiles.Workbook).WriteAsync("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", workbook => Workbook.Write(run, workbook)));
            await runs.File(runId, RunFiles.Record).WriteAsync("application/json", json => RunJson.Write(run, json));
            await runs.File(runId, RunFiles.Summary).AddOrGetAsync(await Compute.RunAsync(() => ReportSummary.Of(run)));

            Hold? hold = await reviewer.ReviewAsync(state, run, hash!);
            if (hold is not null)
            {
                await runs.File(runId, RunFiles.Draft).WriteAsync("application/pdf", pdf => PdfReport.WriteDraft(run, pdf));
            }

            await runs.UpdateAsync(runId, stored =>
                stored.IsFinished() ? stored : stored with { Status = RunStatus.Completed, Finished = clock.GetUtcNow(), ResultsSha256 = hash, Hold = hold });
            log.RunCompleted(runId, run.Quarter);
        }

        await runs.DeleteFolderAsync(runId, RunFiles.Blocks);
    }

    /// <summary>Returns the blob of the report with some sections, or with all, having rendered it if there was none.</summary>
    public async Task<BlobClient> WriteReportAsync(RunRecord run, IReadOnlyList<string>? sections)
    {
        BlobClient blob = runs.File(run.Id, sections is null ? RunFiles.Report : RunFiles.Edition(sections));
        if (!await blob.ExistsAsync())
        {
            await blob.WriteAsync("application/pdf", pdf => PdfReport.Write(run, pdf, sections));
        }

        return blob;
    }

    private static string WriteResults(RunRecord run, Stream csv)
    {
        ResultsCsv.Write(run.Results, csv);
        csv.Position = 0;
        return Convert.ToHexStringLower(SHA256.HashData(csv));
    }
}
