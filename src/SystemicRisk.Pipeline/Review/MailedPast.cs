using Microsoft.Extensions.Options;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Review;

/// <summary>Holds an official run against what the stakeholders were last told: the report that stands for its quarter, or else for the latest before.</summary>
internal sealed class MailedPast(RunStore runs, RunReader reader, ResultStore results, IOptions<PipelineOptions> options)
{
    private const int MostFiles = 4;

    /// <summary>Two runs never change, so they are compared once and the outcome is kept.</summary>
    /// <param name="run">A run that has its results.</param>
    /// <param name="register">All runs.</param>
    /// <param name="ledger">The drops.</param>
    /// <param name="record">The run, where the caller has read it.</param>
    public async Task<Findings> CompareAsync(RunState run, Register register, Ledger ledger, RunRecord? record = null)
    {
        RunState? mailed = run.Kind == RunKind.Official ? register.Published.FirstOrDefault(report => report.Quarter <= run.Quarter) : null;
        if (mailed is null || mailed.Figures() == run.Figures())
        {
            return Findings.None;
        }

        var kept = runs.File(run.Id, RunFiles.ComparedWith(mailed.Id));
        return await kept.FindAsync<Findings>() ?? await kept.AddOrGetAsync(await FindAsync(run, mailed, ledger, record ?? await reader.ReadAsync(run.Id)));
    }

    /// <summary>The value for <see cref="RunState.PrintsAs"/>. The comparison is with the report itself, so small revisions cannot add up unseen.</summary>
    public async Task<string?> PrintsAsAsync(RunState run, Register register, RunRecord record)
    {
        if (run.Kind != RunKind.Official || register.PublishedFor(run.Quarter) is not { } mailed || mailed.Figures() == run.ResultsSha256)
        {
            return null;
        }

        RunRecord earlier = await reader.ReadEarlierAsync(mailed, record);
        return await Compute.RunAsync(() => PrintedFigures.AreSame(earlier, record)) ? mailed.Figures() : null;
    }

    private async Task<Findings> FindAsync(RunState run, RunState mailed, Ledger ledger, RunRecord record)
    {
        IReadOnlyList<Headline> headlines = await reader.HeadlinesAsync(mailed, run);
        ResultSet earlier = await results.GetAsync(mailed.Id, headlines.Select(headline => $"{headline.Measure}:{headline.Variant}").Distinct());
        double share = options.Value.HoldRevisionShare;
        var restated = await Compute.RunAsync(() => Restatements.Of(record, new(mailed.Quarter!.Value, headlines, earlier), share));

        (RunDefinition now, RunDefinition before) = (await runs.DefinitionAsync(run.Id), await runs.DefinitionAsync(mailed.Id));
        List<RunInput> changed = [.. RunChanges.InputsOnlyIn(now, before), .. RunChanges.InputsOnlyIn(before, now)];
        string Advice(string variant)
        {
            IReadOnlyList<InputKind> sources = Catalog.Find(variant)?.Sources ?? [];
            bool CouldBeTheCause(RunInput input) =>
                ledger.Find(input.Id)?.Drop.Quarters.Any(held => sources.Contains(held.Key) && held.Value is [var first, ..] && first <= mailed.Quarter) != false;

            List<string> files = [.. changed.Where(CouldBeTheCause).Select(input => Spelling.Clip(input.Name)).Distinct().Take(MostFiles)];
            return files.Count == 0
                ? "No file that it rests on has changed, so look at the settings, the links between firms and the release."
                : $"The cause may be in {string.Join(", ", files)}. Correct the file, or declare a change of vendor or model under the setting checks.breaks.";
        }

        var key = new DoubtKey(Check.LargeRevision, run.Quarter, [], [run.ResultsSha256!, mailed.ResultsSha256!]);
        string how = $"That was run {mailed.Id}, and any change of over {100 * share:0.#}% is held.";
        return new(
            [.. restated.Select(one => new Finding(one.Notice.Topic, one.Notice.Text, one.Variant))],
            [.. restated.Where(one => one.Notice.IsDoubt).Select(one => new Doubt(key, $"{one.Notice.Text} {how} {Advice(one.Variant)}"))]);
    }
}
