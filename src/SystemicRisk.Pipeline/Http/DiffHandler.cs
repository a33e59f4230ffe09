using System.Text.Json.Nodes;
using Azure.Storage.Blobs.Models;
using Microsoft.AspNetCore.Http;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Http;

/// <summary><c>GET /api/runs/{id}/diff/{other}</c>: what changes on going from the first run to the second.</summary>
internal sealed class DiffHandler(RunStore runs, ResultStore results, RunSummaries summaries)
{
    public async Task<IResult> CompareAsync(HttpRequest request)
    {
        var query = new Query(request, [.. ResultFilter.Parameters, "limit"]);
        var filter = new ResultFilter(query);
        int limit = query.Limit(standard: 1000, most: 100_000);
        Side from = await SideAsync(request.Route("id")), to = await SideAsync(request.Route("other"));

        List<ChangedVariantAnswer> variants = [];
        List<RowChangeAnswer> ofSystem = [], ofOthers = [];
        long total = 0;
        foreach ((ResultHead earlier, ResultHead later) in Differing(from, to).Where(pair => filter.Matches(pair.From.Summary)))
        {
            VariantSummary variant = earlier.Summary;
            VariantResult before = await results.GetAsync(earlier), after = await results.GetAsync(later);
            int changed = 0, added = 0, removed = 0;
            foreach (RowChange row in RunChanges.Rows(before.Rows, after.Rows).Where(row => filter.Matches(new ResultRow(row.Period, row.Entity, row.Metric, 0))))
            {
                _ = row.From is null ? added++ : row.To is null ? removed++ : changed++;
                List<RowChangeAnswer> kept = row.Entity == Entities.System ? ofSystem : ofOthers;
                if (kept.Count < limit)
                {
                    kept.Add(new(variant.Measure, variant.Variant, row.Period, row.Entity, row.Metric, row.From, row.To));
                }
            }

            total += changed + added + removed;
            if (changed + added + removed > 0)
            {
                variants.Add(new(variant.Measure, variant.Variant, changed, added, removed));
            }
        }

        IEnumerable<string> OnlyIn(Side side, Side other) => HeadsOnlyIn(side, other).Select(head => head.Summary).Where(filter.Matches).Select(variant => variant.Key);
        static IEnumerable<InputAnswer> Inputs(Side side, Side other) =>
            RunChanges.InputsOnlyIn(side.Definition, other.Definition).Select(input => new InputAnswer(input.Id, input.Name, input.Sha256));

        return Answers.Json(new DiffAnswer(
            await summaries.OfAsync(from.Run),
            await summaries.OfAsync(to.Run),
            Identical: await AreIdenticalAsync(from, to),
            new(Added: Inputs(to, from), Removed: Inputs(from, to)),
            RunChanges.Settings(from.Settings, to.Settings),
            new(Added: OnlyIn(to, from), Removed: OnlyIn(from, to), variants),
            total,
            ofSystem.Concat(ofOthers).Take(limit)));
    }

    /// <summary>The variants of both runs whose stored results are not the very same.</summary>
    private static IEnumerable<(ResultHead From, ResultHead To)> Differing(Side from, Side to) =>
        from.Heads.Join(to.Heads, head => head.Summary.Key, head => head.Summary.Key, (one, other) => (From: one, To: other)).Where(pair => pair.From.Sha256 != pair.To.Sha256);

    private static IEnumerable<ResultHead> HeadsOnlyIn(Side side, Side other) => side.Heads.ExceptBy(other.Heads.Select(head => head.Summary.Key), head => head.Summary.Key);

    /// <summary>Whether <c>results.csv</c> is the same. A what-if that has yet to write it is compared row by row.</summary>
    private async Task<bool> AreIdenticalAsync(Side from, Side to)
    {
        if (from.Run.ResultsSha256 is { } one && to.Run.ResultsSha256 is { } other)
        {
            return one == other;
        }

        var unmatched = HeadsOnlyIn(from, to).Concat(HeadsOnlyIn(to, from)).ToAsyncEnumerable();
        return !await unmatched.AnyAsync(async (head, _) => (await results.GetAsync(head)).Rows.Count > 0)
            && !await Differing(from, to).ToAsyncEnumerable().AnyAsync(async (pair, _) =>
                RunChanges.Rows((await results.GetAsync(pair.From)).Rows, (await results.GetAsync(pair.To)).Rows).Any());
    }

    private async Task<Side> SideAsync(string id)
    {
        RunState run = await runs.RequireFiguresAsync(id);
        BlobDownloadResult record = await runs.File(id, RunFiles.Record).DownloadContentAsync();
        return new(run, await runs.DefinitionAsync(id), JsonNode.Parse(record.Content)!["settings"], await results.HeadsAsync(id));
    }

    private sealed record Side(RunState Run, RunDefinition Definition, JsonNode? Settings, IReadOnlyList<ResultHead> Heads);
}
