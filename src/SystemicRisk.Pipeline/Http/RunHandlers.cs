using System.Text.Json.Nodes;
using Azure.Storage.Blobs.Models;
using Microsoft.AspNetCore.Http;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

/// <summary>The routes that tell how runs stand.</summary>
internal sealed class RunHandlers(RunStore runs, RunHistory history, ResultStore results, MailStore mail)
{
    public static object Summary(RunState run) => Summary(run, []);

    private static object Summary(RunState run, List<Delivery> deliveries) => new
    {
        run.Id,
        run.Quarter,
        run.Status,
        run.Trigger,
        run.Kind,
        run.Label,
        run.Differences,
        run.Created,
        run.Finished,
        run.Error,
        hold = View(run.Hold),
        run.Published,
        stuckMail = Stuck(deliveries),
    };

    public async Task<IResult> ListAsync(HttpRequest request)
    {
        var query = new Query(request, "limit", "after");
        int limit = query.Limit(standard: 50, most: 500);
        string? after = query["after"];
        if (after is not null && !RunId.IsWellFormed(after))
        {
            throw ApiException.BadField("after", "must be the id of a run.");
        }

        List<RunState> page = await history.ListAsync(after, pageSize: limit + 1).Take(limit + 1).ToListAsync();
        object[] listed = await Task.WhenAll(page.Take(limit).Select(async run => Summary(run, run.Closed ? [] : await DeliveriesAsync(run))));
        return Answers.Json(new { runs = listed, next = page.Count > limit ? query.NextPage(page[limit - 1].Id) : null });
    }

    public async Task<IResult> LatestAsync(HttpRequest request)
    {
        Quarter? quarter = new Query(request, "quarter").Quarter();
        return await DetailAsync(await history.LatestReportAsync(quarter)
            ?? throw new ApiException(StatusCodes.Status404NotFound, $"No official report has been mailed{(quarter is null ? "" : $" for {quarter}")}."));
    }

    /// <summary>The Functions host takes the first route that fits and not the most exact, so this may be asked for the latest.</summary>
    public async Task<IResult> GetAsync(HttpRequest request) => request.Route("id") == "latest"
        ? await LatestAsync(request)
        : await DetailAsync(await history.ClassifiedAsync(await runs.RequireAsync(request.Route("id"))));

    private static object? View(Hold? hold) => hold is null ? null : new { hold.Status, hold.Since, hold.Reasons, hold.Settled, hold.Note, hold.OvertakenBy };

    /// <summary>The messages whose last attempt failed and that will be tried again; null where there are none.</summary>
    private static object? Stuck(List<Delivery> deliveries) => deliveries.FindAll(delivery => !delivery.IsFinal() && delivery.Detail is not null) is [var first, ..] stuck
        ? new { messages = stuck.Count, cause = first.Detail }
        : null;

    private async Task<List<Delivery>> DeliveriesAsync(RunState run) => await (run.Mailings ?? []).ToAsyncEnumerable().SelectMany(mail.DeliveriesAsync).ToListAsync();

    private async Task<IResult> DetailAsync(RunState run)
    {
        RunDefinition definition = await runs.DefinitionAsync(run.Id);
        IReadOnlyList<VariantSummary> variants = await results.ListAsync(run.Id);
        IEnumerable<object> Ended(VariantStatus status) =>
            variants.Where(variant => variant.Status == status).Select(variant => new { variant.Measure, variant.Variant, variant.Reason });

        List<Delivery> deliveries = await DeliveriesAsync(run);
        return Answers.Json(new
        {
            run.Id,
            run.Quarter,
            run.Status,
            run.Trigger,
            run.Kind,
            run.Label,
            run.Differences,
            run.Created,
            run.Finished,
            run.Error,
            hold = View(run.Hold),
            run.Published,
            stuckMail = Stuck(deliveries),
            run.Version,
            progress = new { done = variants.Count, total = run.Variants },
            definition.Only,
            inputs = definition.Inputs.Select(input => new { input.Id, input.Name, input.Sha256 }),
            notices = await NoticesAsync(run),
            skipped = Ended(VariantStatus.Skipped),
            failed = Ended(VariantStatus.Failed),
            email = new
            {
                done = run.Closed,
                note = run.MailNote,
                definition.Recipients,
                deliveries = deliveries.Select(delivery => new { delivery.Recipient, delivery.Status, delivery.MessageId, delivery.At, delivery.Detail }),
            },
        });
    }

    private async Task<JsonNode> NoticesAsync(RunState run)
    {
        if (run.Status != RunStatus.Completed)
        {
            return new JsonArray();
        }

        BlobDownloadResult record = await runs.File(run.Id, RunFiles.Record).DownloadContentAsync();
        return JsonNode.Parse(record.Content)!["notices"]!;
    }
}
