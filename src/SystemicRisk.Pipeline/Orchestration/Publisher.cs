using System.Security.Cryptography;
using Microsoft.Extensions.Logging;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Reports;

namespace SystemicRisk.Pipeline.Orchestration;

/// <summary>Makes a run's outputs from what was stored, and only then completes the run.</summary>
internal sealed class Publisher(
    RunStore runs, RunHistory history, RunReader reader, DropStore drops, Registrar registrar, MailedPast past, Gatekeeper gate, Holds holds,
    RunContextCache contexts, TimeProvider clock, ILogger<Publisher> log)
{
    public async Task PublishAsync(string runId)
    {
        RunState state = await history.GetAsync(runId);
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

            (state, run) = state is { Kind: RunKind.Scenario, Email: not true } ? await AnswerThenRenderAsync(state, run) : await CompareAndRenderAsync(state, run);
            string? failed = VariantSummary.FailedBenchmark(run.Results.Select(result => new VariantSummary(result.Measure, result.Variant, result.Status, result.Reason)));
            RunState Completed(RunState running) =>
                running with { Status = RunStatus.Completed, Finished = clock.GetUtcNow(), ResultsSha256 = state.ResultsSha256, PrintsAs = state.PrintsAs, FailedBenchmark = failed };

            // The gate is asked again before the mail is composed. It is asked here so that nobody sees a doubtful report without its hold.
            Hold? hold = state.Email == true && await gate.AskAsync(Completed(state)) is Decision.Hold doubted ? await holds.PrepareAsync(state, doubted.Doubts, run) : null;
            await runs.UpdateAsync(runId, stored => stored.IsFinished() ? stored : Completed(stored) with { Hold = hold });
            log.RunCompleted(runId, run.Quarter);
        }

        await runs.DeleteFolderAsync(runId, RunFiles.Blocks);
    }

    /// <summary>Records what only the results show. The first outcome on record stands.</summary>
    public async Task<Findings> FindAsync(RunState state, RunRecord run)
    {
        Ledger ledger = await drops.LedgerAsync();
        IReadOnlyList<RunInput> inputs = (await runs.DefinitionAsync(run.Id)).Inputs;
        Findings restated = await past.CompareAsync(state, await registrar.ReadAsync(), ledger, run);
        IEnumerable<Doubt> ofResults = run.DoubtsOfResults.Select(doubt => InputDoubts.Of(doubt, InputDoubts.KeyOf(doubt, inputs, run.Quarter, ledger)));
        return await runs.File(run.Id, RunFiles.Findings).AddOrGetAsync(restated with { Doubts = [.. ofResults, .. restated.Doubts] });
    }

    /// <summary>Nothing can hold a what-if that is not mailed, so its figures need not wait for its files.</summary>
    private async Task<(RunState, RunRecord)> AnswerThenRenderAsync(RunState state, RunRecord run)
    {
        run = await WithFindingsAsync(state, run);
        await SummarizeAsync(run);
        await runs.UpdateAsync(run.Id, stored => stored.IsFinished() ? stored : stored with { HasAnswered = true });

        var hash = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        await Task.WhenAll(WriteResultsAsync(run, hash), WriteWorkbookAsync(run, Task.FromResult(run)), reader.ReportAsync(run, sections: null));
        return (state with { ResultsSha256 = await hash.Task }, run);
    }

    /// <summary>The report states how it differs from the last one. The long files are written while that is worked out.</summary>
    private async Task<(RunState, RunRecord)> CompareAndRenderAsync(RunState state, RunRecord run)
    {
        var hash = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        Task results = WriteResultsAsync(run, hash);
        async Task<RunRecord> CompareAsync()
        {
            state = state with { ResultsSha256 = await hash.Task };
            state = state with { PrintsAs = await past.PrintsAsAsync(state, await registrar.ReadAsync(), run) };
            return await WithFindingsAsync(state, run);
        }

        Task<RunRecord> compared = CompareAsync();
        async Task RenderAsync() => await Task.WhenAll(reader.ReportAsync(await compared, sections: null), SummarizeAsync(await compared));

        await Task.WhenAll(results, RenderAsync(), WriteWorkbookAsync(run, compared));
        return (state, await compared);
    }

    /// <summary>A retry has read the findings with the run, and renders the same report.</summary>
    private async Task<RunRecord> WithFindingsAsync(RunState state, RunRecord run) =>
        await runs.File(run.Id, RunFiles.Findings).ExistsAsync() ? run : (await FindAsync(state, run)).StatedIn(run);

    private async Task SummarizeAsync(RunRecord run)
    {
        ReportSummary summary = await Compute.RunAsync(() => ReportSummary.Of(run));
        var verdict = new RunVerdict(summary.Vulnerability!.Value, summary.MarketStress!.Value, summary.Verdict);
        await Task.WhenAll(
            runs.File(run.Id, RunFiles.Record).WriteAsync("application/json", json => RunJson.Write(run with { Verdict = verdict }, json)),
            runs.File(run.Id, RunFiles.Summary).AddOrGetAsync(summary));
    }

    /// <summary>The hash is known before the upload begins.</summary>
    private async Task WriteResultsAsync(RunRecord run, TaskCompletionSource<string> hash)
    {
        try
        {
            await runs.File(run.Id, RunFiles.Results).WriteAsync("text/csv; charset=utf-8", csv =>
            {
                ResultsCsv.Write(run.Results, csv);
                csv.Position = 0;
                hash.SetResult(Convert.ToHexStringLower(SHA256.HashData(csv)));
            });
        }
        catch (Exception fault)
        {
            hash.TrySetException(fault);
            throw;
        }
    }

    private Task WriteWorkbookAsync(RunRecord run, Task<RunRecord> withFindings) => runs.File(run.Id, RunFiles.Workbook).WriteAsync(
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", workbook => Workbook.Write(run, run.Results, withFindings, workbook));
}
