using System.Text.Json.Nodes;
using Azure.Storage.Blobs.Models;
using Microsoft.AspNetCore.Http;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

/// <summary>The routes that tell how runs stand.</summary>
internal sealed class RunHandlers(RunStore runs, Registrar registrar, RunSummaries summaries, ResultStore results, MailStore mail, DropStore drops, AnalysisSetup setup)
{
    public async Task<IResult> ListAsync(HttpRequest request)
    {
        var query = new Query(request, "limit", "after", "quarter");
        Quarter? quarter = query.Quarter();
        int limit = query.Limit(standard: 50, most: 500);
        string? after = query["after"];
        if (after is not null && !RunId.IsWellFormed(after))
        {
            throw ApiException.BadField("after", "must be the id of a run.");
        }

        Register register = await registrar.ReadAsync();
        bool IsAfter(RunState run) => after is null || string.CompareOrdinal(RunId.RowKey(run.Id), RunId.RowKey(after)) > 0;
        List<RunState> page = [.. register.Runs.Where(run => IsAfter(run) && (quarter is null || run.Quarter == quarter)).Take(limit + 1)];
        RunSummaryAnswer[] listed = await Task.WhenAll(page.Take(limit).Select(async run => RunSummaries.Of(run, register.StandingOf(run), run.Closed ? [] : await DeliveriesAsync(run))));
        return Answers.Json(new RunPageAnswer(listed, page.Count > limit ? query.NextPage(page[limit - 1].Id) : null, register.ToShow(quarter)?.Id));
    }

    public async Task<IResult> LatestAsync(HttpRequest request)
    {
        Quarter? quarter = new Query(request, "quarter").Quarter();
        Register register = await registrar.ReadAsync();
        return await DetailAsync((quarter is null ? register.Latest(new(await drops.LedgerAsync(), setup.RequiredSources)) : register.PublishedFor(quarter))
            ?? throw new ApiException(StatusCodes.Status404NotFound, $"No official report has been mailed{(quarter is null ? "" : $" for {quarter}")}."));
    }

    /// <summary>The Functions host takes the first route that fits and not the most exact, so this may be asked for the latest.</summary>
    public async Task<IResult> GetAsync(HttpRequest request) => request.Route("id") == "latest"
        ? await LatestAsync(request)
        : await DetailAsync(await runs.RequireAsync(request.Route("id")));

    private static DeliveryAnswer View(Delivery delivery) =>
        new(MailingIds.Read(delivery.MailingId).Kind, delivery.Recipient, delivery.Status, delivery.MessageId, delivery.At, delivery.Detail, delivery.NextAttempt);

    private Task<List<Delivery>> DeliveriesAsync(RunState run) => mail.DeliveriesAsync(run.Mailings ?? []);

    private async Task<IResult> DetailAsync(RunState run)
    {
        RunDefinition definition = await runs.DefinitionAsync(run.Id);
        IReadOnlyList<VariantSummary> variants = await results.ListAsync(run.Id);
        IEnumerable<EndedVariantAnswer> Ended(VariantStatus status) =>
            variants.Where(variant => variant.Status == status).Select(variant => new EndedVariantAnswer(variant.Measure, variant.Variant, variant.Reason));

        List<Delivery> deliveries = await DeliveriesAsync(run);
        JsonNode? record = await RecordAsync(run);
        RunSummaryAnswer summary = await summaries.OfAsync(run, deliveries);
        var email = new MailAnswer(run.Closed, run.Stop?.Text ?? run.MailNote, definition.Recipients, deliveries.Select(View));
        return Answers.Json(new RunAnswer(summary, new(variants.Count, run.Variants, run.Reused), email)
        {
            Version = run.Version,
            RevisedBy = summary.Standing == Standing.Revised ? (await registrar.ReadAsync()).PublishedFor(run.Quarter)?.Id : null,
            Only = definition.Only,
            Inputs = definition.Inputs.Select(input => new InputAnswer(input.Id, input.Name, input.Sha256)),
            Verdict = record?["verdict"],
            Notices = record?["notices"] ?? new JsonArray(),
            Skipped = Ended(VariantStatus.Skipped),
            Failed = Ended(VariantStatus.Failed),
        });
    }

    /// <summary>Its <c>run.json</c>; null until it has its figures.</summary>
    private async Task<JsonNode?> RecordAsync(RunState run)
    {
        if (!run.HasFigures())
        {
            return null;
        }

        BlobDownloadResult record = await runs.File(run.Id, RunFiles.Record).DownloadContentAsync();
        return JsonNode.Parse(record.Content);
    }
}
