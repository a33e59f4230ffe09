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
        Side from = await SideAsync(request.Route("id"), filter), to = await SideAsync(request.Route("other"), filter);

        List<ChangedVariantAnswer> variants = [];
        List<RowChangeAnswer> ofSystem = [], ofOthers = [];
        long total = 0;
        foreach (VariantSummary variant in from.Variants.IntersectBy(to.Variants.Select(other => other.Key), own => own.Key))
        {
            VariantResult before = await results.GetAsync(from.Run.Id, variant.Key), after = await results.GetAsync(to.Run.Id, variant.Key);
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

        static IEnumerable<string> OnlyIn(Side side, Side other) => side.Variants.Select(own => own.Key).Except(other.Variants.Select(theirs => theirs.Key));
        static IEnumerable<InputAnswer> Inputs(Side side, Side other) =>
            RunChanges.InputsOnlyIn(side.Definition, other.Definition).Select(input => new InputAnswer(input.Id, input.Name, input.Sha256));

        return Answers.Json(new DiffAnswer(
            await summaries.OfAsync(from.Run),
            await summaries.OfAsync(to.Run),
            Identical: from.Run.ResultsSha256 == to.Run.ResultsSha256,
            new(Added: Inputs(to, from), Removed: Inputs(from, to)),
            RunChanges.Settings(from.Settings, to.Settings),
            new(Added: OnlyIn(to, from), Removed: OnlyIn(from, to), variants),
            total,
            ofSystem.Concat(ofOthers).Take(limit)));
    }

    private async Task<Side> SideAsync(string id, ResultFilter filter)
    {
        RunState run = await runs.RequireCompletedAsync(id);
        BlobDownloadResult record = await runs.File(id, RunFiles.Record).DownloadContentAsync();
        return new(run, await runs.DefinitionAsync(id), JsonNode.Parse(record.Content)!["settings"], [.. (await results.ListAsync(id)).Where(filter.Matches)]);
    }

    private sealed record Side(RunState Run, RunDefinition Definition, JsonNode? Settings, IReadOnlyList<VariantSummary> Variants);
}
