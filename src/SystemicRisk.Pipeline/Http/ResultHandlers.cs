using System.Globalization;
using Azure.Storage.Blobs.Models;
using Microsoft.AspNetCore.Http;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Http;

/// <summary>The routes to a completed run's outputs.</summary>
internal sealed class ResultHandlers(RunStore runs, ResultStore results)
{
    public async Task<IResult> FileAsync(HttpRequest request, string name)
    {
        RunState run = await (name == RunFiles.Record ? runs.RequireFiguresAsync(request.Route("id")) : runs.RequireCompletedAsync(request.Route("id")));
        name = name == RunFiles.Report && run.IsDraft() ? RunFiles.Draft : name;
        BlobDownloadStreamingResult file = await runs.File(run.Id, name).DownloadStreamingAsync();
        request.HttpContext.Response.ContentLength = file.Details.ContentLength;
        return Results.Stream(file.Content, file.Details.ContentType, $"{run.Quarter}-{(run.Kind == RunKind.Scenario ? "scenario-" : "")}{name}");
    }

    public async Task<IResult> QueryAsync(HttpRequest request)
    {
        var query = new Query(request, [.. ResultFilter.Parameters, "limit", "after"]);
        var filter = new ResultFilter(query);
        int limit = query.Limit(standard: 10_000, most: 100_000);
        (int firstVariant, int firstRow) = Position(query["after"]);
        RunState run = await runs.RequireFiguresAsync(request.Route("id"));

        List<ResultRowAnswer> page = [];
        foreach ((int index, ResultHead head) in (await results.HeadsAsync(run.Id)).Index().Skip(firstVariant).Where(entry => filter.Matches(entry.Item.Summary)))
        {
            VariantResult result = await results.GetAsync(head);
            for (int at = index == firstVariant ? firstRow : 0; at < result.Rows.Count; at++)
            {
                ResultRow row = result.Rows[at];
                if (!filter.Matches(row))
                {
                    continue;
                }

                if (page.Count == limit)
                {
                    return Answers.Json(new ResultPageAnswer(page, query.NextPage($"{index}.{at}")));
                }

                page.Add(new(result.Measure, result.Variant, row.Period, row.Entity, result.Names.GetValueOrDefault(row.Entity), row.Metric, row.Value));
            }
        }

        return Answers.Json(new ResultPageAnswer(page, Next: null));
    }

    /// <summary>A run's results never change, so a variant's and a row's number mark a place for good.</summary>
    private static (int Variant, int Row) Position(string? after)
    {
        static bool IsCount(string text, out int count) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out count);

        return after?.Split('.') switch
        {
            null => (0, 0),
            [var first, var second] when IsCount(first, out int variant) && IsCount(second, out int row) => (variant, row),
            _ => throw ApiException.BadField("after", "must be as a page's 'next' gave it."),
        };
    }
}
