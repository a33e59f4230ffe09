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

/// <summary>Makes a run's outputs from what was stored, and only then lets readers see the run.</summary>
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

            string? hash = null;
            await runs.File(runId, RunFiles.Results).WriteAsync("text/csv; charset=utf-8", csv => hash = WriteResults(run, csv));

            state = state with { ResultsSha256 = hash };
            state = state with { PrintsAs = await past.PrintsAsAsync(state, await registrar.ReadAsync(), run) };

            // A retry has read the findings with the run, and renders the same report.
            run = await runs.File(runId, RunFiles.Findings).ExistsAsync() ? run : (await FindAsync(state, run)).StatedIn(run);
            await Task.WhenAll(
                reader.ReportAsync(run, sections: null),
                runs.File(runId, RunFiles.Workbook).WriteAsync("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", workbook => Workbook.Write(run, workbook)));
            ReportSummary summary = await Compute.RunAsync(() => ReportSummary.Of(run));
            var verdict = new RunVerdict(summary.Vulnerability!.Value, summary.MarketStress!.Value, summary.Verdict);
            await runs.File(runId, RunFiles.Record).WriteAsync("application/json", json => RunJson.Write(run with { Verdict = verdict }, json));
            await runs.File(runId, RunFiles.Summary).AddOrGetAsync(summary);

            string? failed = VariantSummary.FailedBenchmark(run.Results.Select(result => new VariantSummary(result.Measure, result.Variant, result.Status, result.Reason)));
            RunState Completed(RunState running) =>
                running with { Status = RunStatus.Completed, Finished = clock.GetUtcNow(), ResultsSha256 = hash, PrintsAs = state.PrintsAs, FailedBenchmark = failed };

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

    private static string WriteResults(RunRecord run, Stream csv)
    {
        ResultsCsv.Write(run.Results, csv);
        csv.Position = 0;
        return Convert.ToHexStringLower(SHA256.HashData(csv));
    }
}
