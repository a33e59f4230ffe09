using Azure.Storage.Blobs.Models;
using Microsoft.Extensions.Logging;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Orchestration;

/// <summary>Plans a run and computes its variants.</summary>
internal sealed class RunSteps(
    RunStore runs, ResultStore results, Reuse reuse, RunContextCache contexts, DropStore drops, Registrar registrar, InputDoubts doubts,
    AnalysisSetup setup, TimeProvider clock, ILogger<RunSteps> log)
{
    /// <summary>Keeps the orchestration's history, and the message that carries the plan, small.</summary>
    private const int MostBlocks = 16;

    public async Task<Stages> PlanAsync(string runId)
    {
        // The version is on record before any result is, so that an attempt under a later one cannot add to them.
        RunState state = await runs.UpdateAsync(runId, run => run.IsFinished() || run.Version is not null ? run : run with { Version = RunRecord.ProductVersion });
        if (!await MayGoOnAsync(state))
        {
            return Stages.None;
        }

        RunContext context = await contexts.GetAsync(runId);
        RunDefinition definition = await runs.DefinitionAsync(runId);
        IReadOnlyList<Variant> variants = Catalog.Select(definition.Only, context.Settings);
        ILookup<bool, Variant> byInputs = variants.ToLookup(variant => variant.Needs.All(need => need.IsMetBy(context.Data)));
        Task<List<Variant>> left = reuse.TakeAsync(runId, context, byInputs[true]);
        await Task.WhenAll(left, WritePlanAsync(definition, context), runs.File(runId, RunFiles.FirmIds).AddOrGetAsync(FirmIds.Of(context.Data.Firms)));
        int reused = byInputs[true].Count() - (await left).Count;
        await runs.UpdateAsync(runId, run => run.Status != RunStatus.Queued ? run : run with
        {
            Status = RunStatus.Running,
            Quarter = context.Quarter,
            Variants = variants.Count,
            Reused = reused,
        });
        log.RunStarted(runId, context.Quarter, variants.Count, reused);

        // A variant that lacks its inputs takes no work, and need not go through the queue.
        await Parallel.ForEachAsync(byInputs[false], async (variant, _) => await results.AddAsync(runId, Runner.Run(context, variant)));

        List<Variant> toCompute = await left;
        var planned = await Compute.RunAsync(() => toCompute.Select(variant => (Variant: variant, Blocks: Blocks(context, variant))).ToList());
        return new Stages(
        [
            .. planned.GroupBy(one => one.Variant.Stage).OrderBy(stage => stage.Key).Select(stage => stage.Select(one => new PlannedVariant(one.Variant.Key, one.Blocks)).ToList()),
        ]);
    }

    public async Task ComputeAsync(VariantStep step)
    {
        RunState run = await runs.GetAsync(step.RunId);
        if (await results.HasAsync(step.RunId, step.Key) || !await MayGoOnAsync(run))
        {
            return;
        }

        if (step.Block is { } block)
        {
            VariantResult part = await RunAsync(step, new Block(block, step.Blocks));
            await runs.File(run.Id, RunFiles.Block(step.Key, block)).WriteAsync("application/octet-stream", part.Write);
        }
        else
        {
            VariantResult result = step.Blocks > 1 ? await JoinBlocksAsync(step) : await RunAsync(step, Block.Whole);
            await results.AddAsync(run.Id, result, await KeyAsync(step));
            log.VariantStored(run.Id, step.Key);
        }
    }

    /// <summary>Gives up a variant, which the rest of the run survives, or a whole run.</summary>
    public async Task FailAsync(Failure failure)
    {
        string cause = Excerpt.Of(failure.Cause);
        if (failure.Key?.Split(':', 2) is [var measure, var variant])
        {
            await results.AddAsync(failure.RunId, VariantResult.Failed(measure, variant, cause));
        }
        else
        {
            await runs.UpdateAsync(failure.RunId, run => run.IsFinished() ? run : run with { Status = RunStatus.Failed, Error = cause, Finished = clock.GetUtcNow() });
        }
    }

    /// <summary>No result may mix two releases. Forgetting the decision to run makes the next sweep take it again, under this one.</summary>
    private async Task<bool> MayGoOnAsync(RunState run)
    {
        if (run.IsFinished() || run.Version == RunRecord.ProductVersion)
        {
            return !run.IsFinished();
        }

        if (await runs.LatestBurstAsync() is { } latest && latest.RunId == run.Id)
        {
            await runs.ReplaceLatestBurstAsync(latest, latest with { Accepted = null, Inputs = null });
        }

        string remedy = run.Trigger == RunTrigger.Drop ? "A new run takes its place, and there is nothing to do." : "Run it again.";
        await FailAsync(new(run.Id, $"It began under release {run.Version} and would have ended under {RunRecord.ProductVersion}. {remedy}"));
        return false;
    }

    private static int Blocks(RunContext context, Variant variant)
    {
        try
        {
            return Math.Min(Runner.Blocks(context, variant), MostBlocks);
        }
        catch (Exception fault) when (!Faults.IsTransient(fault))
        {
            // The variant will meet the same fault when it runs, and fail alone.
            return 1;
        }
    }

    /// <summary>The report states every doubt that there is about its files, and the gate gets the same doubts with their keys.</summary>
    private async Task WritePlanAsync(RunDefinition run, RunContext context)
    {
        Ledger ledger = await drops.LedgerAsync();
        RunState? latest = (await registrar.ReadAsync()).Latest(new(ledger, setup.RequiredSources));
        RunRecord record = RunRecord.From(context, ResultSet.Empty, run.Id);
        List<(Notice Notice, DoubtKey Key)> found =
        [
            .. record.Doubts.Select(doubt => (doubt, InputDoubts.KeyOf(doubt, run.Inputs, context.Quarter, ledger))),
            .. InputDoubts.OfUploads(run.Inputs, context.Quarter, ledger, latest),
        ];

        record = record with { Notices = Notice.Collapse([.. record.Notices, .. found.Select(doubt => doubt.Notice)]) };
        await doubts.StoreAsync(run.Id, found.Select(doubt => InputDoubts.Of(doubt.Notice, doubt.Key)));
        await runs.File(run.Id, RunFiles.Plan).WriteAsync("application/json", plan => RunJson.Write(record, plan));
    }

    private async Task<(Variant, RunContext)> OpenAsync(VariantStep step)
    {
        Variant variant = Catalog.Find(step.Key) ?? throw new InvalidDataException($"The catalog has no variant {step.Key}.");
        return (variant, (await contexts.GetAsync(step.RunId)).WithEarlier(await results.GetAsync(step.RunId, variant.Reads)));
    }

    /// <summary>None where a result that it reads has failed. The same inputs may give that one another time.</summary>
    private async Task<string?> KeyAsync(VariantStep step)
    {
        (Variant variant, RunContext context) = await OpenAsync(step);
        return context.Earlier.Any(read => read.Status == VariantStatus.Failed) ? null : await Compute.RunAsync(() => ResultKeys.Of(context, variant));
    }

    private async Task<VariantResult> RunAsync(VariantStep step, Block block)
    {
        (Variant variant, RunContext context) = await OpenAsync(step);
        try
        {
            return await Compute.RunAsync(() => Runner.Run(context, variant, block));
        }
        catch (Exception fault) when (Faults.IsTransient(fault))
        {
            // The context would remember the fault as the outcome of whatever it was computing for all variants.
            contexts.Clear();
            throw;
        }
    }

    private async Task<VariantResult> JoinBlocksAsync(VariantStep step)
    {
        List<VariantResult> blocks = [];
        for (int block = 0; block < step.Blocks; block++)
        {
            BlobDownloadResult stored = await runs.File(step.RunId, RunFiles.Block(step.Key, block)).DownloadContentAsync();
            blocks.Add(VariantResult.Read(stored.Content.ToStream()));
        }

        return await Compute.RunAsync(() => VariantResult.Combine(blocks));
    }
}
